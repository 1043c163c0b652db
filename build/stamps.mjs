/** Remembers which files a build step read and wrote, so that it reruns only when one of them changes. */
import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DIST, ROOT } from './root.mjs';
import { writeAtomically } from './write-atomically.mjs';

/** @param {string} step */
export function isFresh(step) {
  try {
    const files = JSON.parse(readFileSync(recordOf(step), 'utf8'));
    return Object.entries(files).every(([file, stamp]) => stampOf(file) === stamp);
  } catch {
    return false;
  }
}

/** @param {string} step @param {string[]} files relative to the checkout */
export function recordStamps(step, files) {
  writeAtomically(recordOf(step), JSON.stringify(Object.fromEntries(files.map((file) => [file, stampOf(file)]))));
}

/** @param {string} step */
function recordOf(step) {
  return join(DIST, '.stamps', `${step}.json`);
}

/** @param {string} file */
function stampOf(file) {
  const stats = statSync(resolve(ROOT, file), { throwIfNoEntry: false });
  return stats ? `${stats.size}@${stats.mtimeMs}` : 'missing';
}
