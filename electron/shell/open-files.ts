/** Files reach the app from the command line, a second start, the Finder, a drop, a dialog and scripts. */
import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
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
export async function openFirstFiles(lastOpen: string[]): Promise<void> {
  const given = (waiting ?? []).map(({ path }) => path);
  waiting = undefined;
  const paths = given.length > 0 ? given : lastOpen.filter((path) => existsSync(path));
  if (paths.length === 0 && app.commandLine.hasSwitch('sample')) paths.push(await copyOfSample());
  openFiles(paths);
}

/** @returns false if Busproof is already running, in which case that instance has been given the files. */
export function claimSingleInstance(): boolean {
  // Started as `electron FOLDER`, the first plain argument is the app itself.
  const plain = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
  const paths = plain.slice(process.defaultApp ? 1 : 0).map((path) => resolve(path));
  if (!app.requestSingleInstanceLock({ paths })) return false;

  openFiles(paths);
  app.on('second-instance', (_event, _argv, _folder, data) => {
    openFiles((data as { paths?: string[] } | null)?.paths ?? []);
    bringWindowForward();
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openFiles([path]);
  });
  return true;
}

function kindOf(path: string): FileToOpen['kind'] {
  if (existsSync(path) && statSync(path).isDirectory()) return 'folder';
  return isSourceFile(path) ? 'script' : 'trace';
}
