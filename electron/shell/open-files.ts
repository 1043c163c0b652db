/** Files reach the app from the command line, a second start, the Finder, a drop and a dialog. */
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from 'electron';
import { emit } from '../ipc/router.ts';
import { isSourceFile } from '../library/contract.ts';
import type { FileToOpen } from './contract.ts';
import { copyOfSample } from './samples.ts';
import { bringWindowForward } from './window.ts';

/** Holds files until the page listens. */
let waiting: FileToOpen[] | undefined = [];

export function openFiles(paths: string[]): void {
  const files = paths.map((path): FileToOpen => ({ path, kind: kindOf(path) }));
  if (waiting) waiting.push(...files);
  else emit('shell.open', files);
}

/** Opens what the app was started on, else what was open last time, else the sample if `--sample` asks for it. */
export async function openFirstFiles(lastOpen: string[]): Promise<{ startsOnSample: boolean }> {
  const given = (waiting ?? []).map(({ path }) => path);
  waiting = undefined;
  const paths = given.length > 0 ? given : lastOpen.filter((path) => existsSync(path));
  const startsOnSample = paths.length === 0 && app.commandLine.hasSwitch('sample');
  openFiles(startsOnSample ? [await copyOfSample()] : paths);
  return { startsOnSample };
}

/** @returns false if Busproof is already running, in which case that instance has been given the files. */
export function claimSingleInstance(): boolean {
  if (!app.requestSingleInstanceLock()) return false;

  openFiles(pathsIn(process.argv, process.cwd()));
  // The lock can also carry data, but on Linux that arrives as null for some file names.
  app.on('second-instance', (_event, argv, folder) => {
    openFiles(pathsIn(argv, folder));
    bringWindowForward();
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openFiles([path]);
    bringWindowForward();
  });
  return true;
}

function pathsIn(argv: string[], folder: string): string[] {
  const plain = argv.slice(1).filter((argument) => !argument.startsWith('-'));
  const paths = plain.map((argument) => resolve(folder, withoutFileScheme(argument)));
  // Started as `electron FOLDER`, the first is the app itself. A second start may be another installation's.
  return paths.length > 0 && existsSync(join(paths[0], 'dist', 'main.js')) ? paths.slice(1) : paths;
}

/** Linux file managers pass `file:` URLs. */
function withoutFileScheme(argument: string): string {
  try {
    return fileURLToPath(argument);
  } catch {
    return argument;
  }
}

function kindOf(path: string): FileToOpen['kind'] {
  if (existsSync(path) && statSync(path).isDirectory()) return 'folder';
  return isSourceFile(path) ? 'script' : 'trace';
}
