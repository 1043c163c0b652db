import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { app } from 'electron';
import { messageOf } from '../../engine/common/errors.ts';
import { isScriptFile } from '../../engine/vse/script-library.ts';
import { handle } from '../ipc/router.ts';
import type { SourcePlace } from '../output/contract.ts';
import { onSettingsChanged, settings, windowState } from '../settings/stores.ts';
import { isSourceFile } from './contract.ts';
import { editorCommands } from './editor-command.ts';
import { includesOf } from './includes.ts';
import { createScript, isShipped } from './script-files.ts';
import { refreshLibrary, refreshLibrarySoon } from './watched-library.ts';

export function registerLibraryHandlers(): void {
  handle('library.list', refreshLibrary);
  handle('library.add', (paths) => changeOpened((opened) => [...new Set([...opened, ...paths.filter(isScriptFile)])]));
  handle('library.remove', (paths) => changeOpened((opened) => opened.filter((path) => !paths.includes(path))));
  handle('library.create', ({ copyOf }) => createScript(copyOf));
  handle('library.shippedAmong', (paths) => paths.filter(isShipped));
  handle('library.includesOf', (paths) => {
    const includes = new Set(paths.flatMap((path) => includesOf(path, settings().value.scriptFolders)));
    return [...includes].filter((path) => isSourceFile(path) && !isShipped(path));
  });
  handle('library.editExternally', editExternally);

  onSettingsChanged((changed) => changed.scriptFolders && refreshLibrarySoon());
  app.on('browser-window-focus', refreshLibrarySoon);
}

async function changeOpened(change: (opened: string[]) => string[]): Promise<void> {
  windowState().updateIfPossible({ openedScripts: change(windowState().value.openedScripts) });
  await refreshLibrary();
}

async function editExternally(places: SourcePlace[]): Promise<void> {
  if (places.some(({ file }) => isShipped(file))) throw new Error('A shipped script cannot be edited. Edit a copy.');
  for (const [program, ...args] of editorCommands(places, settings().value, process.platform)) {
    const editor = spawn(program, args, { detached: true, stdio: 'ignore' });
    editor.unref();
    await once(editor, 'spawn').catch((error: unknown) => {
      throw new Error(`The editor ${program} did not start (${messageOf(error)}). Choose one in Settings.`);
    });
  }
}
