/** Keeps the window's script list equal to what is on disk. */
import { type FSWatcher, watch } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../../engine/common/errors.ts';
import { isScriptFile } from '../../engine/vse/script-library.ts';
import { emit } from '../ipc/router.ts';
import { askWorker } from '../one-off-worker.ts';
import { settings, windowState } from '../settings/stores.ts';
import type { Library } from './contract.ts';
import type { Scan, ScanRequest } from './scan.ts';

/** An editor's save is several changes in quick succession. */
const SETTLE_MS = 150;
/** These are not in the list, but open traces take its change as the sign to read their decoders again. */
const DECODER_SOURCE = /\.(dec|inc)$/i;

let watchers: FSWatcher[] = [];
let timer: NodeJS.Timeout | undefined;
let lastScan: Promise<unknown> = Promise.resolve();

/** Scans follow one another, so that an older list never replaces a newer one. */
export function refreshLibrary(): Promise<Library> {
  const scan = lastScan.then(scanAndWatch);
  lastScan = scan.catch((error: unknown) => emit('shell.problem', `Scripts cannot be listed: ${messageOf(error)}`));
  return scan;
}

export function refreshLibrarySoon(): void {
  clearTimeout(timer);
  timer = setTimeout(refreshLibrary, SETTLE_MS);
}

async function scanAndWatch(): Promise<Library> {
  const { openedScripts } = windowState().value;
  const request: ScanRequest = { userFolders: settings().value.scriptFolders, openedScripts };
  const { foldersToWatch, ...library } = await askWorker<Scan>('library-worker', request);
  for (const watcher of watchers) watcher.close();
  watchers = [...new Set([...foldersToWatch, ...openedScripts.map((path) => dirname(path))])].flatMap(watchFolder);
  emit('library.changed', library);
  return library;
}

function watchFolder(folder: string): FSWatcher[] {
  try {
    const watcher = watch(folder, { persistent: false }, (change, name) => {
      // A log that grows in the folder is of no interest, but anything that comes or goes may be a folder of scripts.
      if (change === 'rename' || !name || isScriptFile(name) || DECODER_SOURCE.test(name)) refreshLibrarySoon();
    });
    return [watcher.on('error', () => watcher.close())];
  } catch {
    // Some file systems cannot be watched. The list is also refreshed whenever the window gets the focus.
    return [];
  }
}
