/** Files reach the app from the command line, a second start, the Finder, a drop, a dialog and scripts. */
import { resolve } from 'node:path';
import { app } from 'electron';
import { emit } from '../ipc/router.ts';
import type { FileToOpen } from './contract.ts';
import { bringWindowForward } from './window.ts';

/** Holds files until the page listens. */
let waiting: FileToOpen[] | undefined = [];

export function openFiles(paths: string[]): void {
  const files = paths.map((path): FileToOpen => ({ path, kind: isSource(path) ? 'script' : 'trace' }));
  if (waiting) waiting.push(...files);
  else emit('shell.open', files);
}

export function openWaitingFiles(): void {
  const files = waiting;
  waiting = undefined;
  if (files?.length) emit('shell.open', files);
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

function isSource(path: string): boolean {
  return /\.(pevs|vse|inc|dec)$/i.test(path);
}
