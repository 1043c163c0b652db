import { unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { causeOf } from '../../engine/common/errors.ts';
import { emit, handle } from '../ipc/router.ts';
import { chooseSourcePath, isShipped, refuseShipped } from '../library/script-files.ts';
import { mainWindow } from '../shell/window.ts';
import { registerDebugHandlers } from './debug-handlers.ts';
import { Drafts } from './drafts.ts';
import { registerLanguageHandlers } from './language-handlers.ts';
import { readSource, saveSource } from './source-files.ts';

const WATCH_INTERVAL_MS = 700;

let watched: string[] = [];

export function registerEditorHandlers(): void {
  handle('editor.read', async (path) => {
    const source = await readSource(path);
    return source && { ...source, isShipped: isShipped(source.path) };
  });
  handle('editor.save', ({ overwrite, ...draft }) => {
    refuseShipped(draft.path);
    return saveSource(draft, overwrite);
  });
  handle('editor.choosePath', (current) => chooseSourcePath({ title: 'Save As', defaultPath: current }));
  handle('editor.watch', watch);
  handle('editor.paste', () => mainWindow()?.webContents.paste());

  const drafts = new Drafts(join(app.getPath('userData'), 'recovery'));
  handle('editor.keepDraft', (draft) =>
    drafts.keep(draft).catch((error: Error) => {
      throw new Error(`Unsaved text cannot be kept against a crash (${causeOf(error.cause)}). Save often.`);
    }),
  );
  handle('editor.dropDraft', (path) => drafts.drop(path));
  handle('editor.recover', () => drafts.recover());

  registerLanguageHandlers();
  registerDebugHandlers();
}

/** By polling, which also follows a file that is replaced or comes back, and works on network drives. */
function watch(paths: string[]): void {
  for (const path of watched) if (!paths.includes(path)) unwatchFile(path);
  for (const path of paths) {
    if (watched.includes(path)) continue;
    watchFile(path, { interval: WATCH_INTERVAL_MS, persistent: false }, () => emit('editor.changedOnDisk', path));
  }
  watched = paths;
}
