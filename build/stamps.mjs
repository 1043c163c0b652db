import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeAtomically } from './write-atomically.mjs';

/** Remembers which files a build step read and wrote, so that it reruns only when one of them changes. */
export class Stamps {
  /** @param {string} root the folder that file names are relative to */
  constructor(root) {
    this.root = root;
  }

  /** @param {string} step */
  isFresh(step) {
    try {
      const files = JSON.parse(readFileSync(this.#path(step), 'utf8'));
      return Object.entries(files).every(([file, stamp]) => this.#stamp(file) === stamp);
    } catch {
      return false;
    }
  }

  /** @param {string} step @param {string[]} files */
  record(step, files) {
    const stamps = Object.fromEntries(files.map((file) => [file, this.#stamp(file)]));
    writeAtomically(this.#path(step), JSON.stringify(stamps));
  }

  /** @param {string} step */
  #path(step) {
    return join(this.root, 'dist', '.stamps', `${step}.json`);
  }

  /** @param {string} file */
  #stamp(file) {
    const stats = statSync(resolve(this.root, file), { throwIfNoEntry: false });
    return stats ? `${stats.size}@${stats.mtimeMs}` : 'missing';
  }
}
