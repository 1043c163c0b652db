import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runNpm, runQuietly, SetupError } from '../commands.mjs';
import { ROOT } from '../root.mjs';
import { writeAtomically } from '../write-atomically.mjs';
import { cacheFolder } from './cache-folder.mjs';

const VERSIONS = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).devDependencies.electron;
const IN_CHECKOUT = join(ROOT, 'node_modules', 'electron');
// An installed package has no development dependencies, so it keeps the `electron` package in the cache.
const CACHE_PROJECT = join(cacheFolder(), `electron-${VERSIONS.replace('^', '')}`);
const PACKAGE = existsSync(IN_CHECKOUT) ? IN_CHECKOUT : join(CACHE_PROJECT, 'node_modules', 'electron');

/** @returns {string | undefined} the official executable, if it has been downloaded */
export function findOfficial() {
  const pointer = join(PACKAGE, 'path.txt');
  const executable = existsSync(pointer) ? join(PACKAGE, 'dist', readFileSync(pointer, 'utf8')) : undefined;
  return executable && existsSync(executable) ? executable : undefined;
}

export function downloadOfficial() {
  if (!existsSync(PACKAGE)) {
    writeAtomically(join(CACHE_PROJECT, 'package.json'), JSON.stringify({ dependencies: { electron: VERSIONS } }));
    runNpm(['install', '--no-audit', '--no-fund'], CACHE_PROJECT);
  }
  // The installer requires an ES module, which Node does without a flag only from 20.19 and 22.12.
  const flags = process.features.require_module ? [] : ['--experimental-require-module'];
  if (!flags.every((flag) => process.allowedNodeEnvironmentFlags.has(flag))) {
    throw new SetupError(`Electron's installer does not run on Node ${process.versions.node}. Use 20.17 or later.`);
  }
  runQuietly(process.execPath, [...flags, join(PACKAGE, 'install.js')]);
}
