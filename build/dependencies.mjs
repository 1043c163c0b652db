import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { announce, runNpm, SetupError } from './commands.mjs';
import { ROOT } from './root.mjs';

const OLDEST_NODE = 20;

/** Installs the locked packages unless exactly those are there. It imports none of them, so it runs on a fresh clone. */
export function ensureDependencies(project = ROOT) {
  if (Number.parseInt(process.versions.node) < OLDEST_NODE) {
    throw new SetupError(`Node ${OLDEST_NODE} or later is needed, and this is ${process.version}.`);
  }
  if (areInstalled(project)) return;
  announce('installing dependencies');
  runNpm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], project);
}

/** @param {string} project */
function areInstalled(project) {
  // npm writes this list last, so an install that was interrupted has none.
  const installedList = join(project, 'node_modules', '.package-lock.json');
  if (!existsSync(installedList)) return false;
  const installed = packagesIn(installedList);
  return Object.entries(packagesIn(join(project, 'package-lock.json'))).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/** @param {string} lockFile @returns {Record<string, { version: string, optional?: boolean }>} */
function packagesIn(lockFile) {
  return JSON.parse(readFileSync(lockFile, 'utf8')).packages;
}

/**
 * Starts a package's program through Node, which needs no shell on Windows.
 * @param {string} name @param {string} program @param {string[]} args @returns {[string, string[]]}
 */
export function tool(name, program, args) {
  const folder = join(ROOT, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return [process.execPath, [join(folder, typeof bin === 'string' ? bin : bin[program]), ...args]];
}
