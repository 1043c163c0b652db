import { app, clipboard, shell } from 'electron';
import { version } from '../../package.json';
import { chooseFiles } from '../file-dialogs.ts';
import { handle } from '../ipc/router.ts';
import { windowState } from '../settings/stores.ts';
import { setMenu } from './menu.ts';
import { openFiles, openWaitingFiles } from './open-files.ts';

const MOST_RECENT_TRACES = 10;

export function registerShellHandlers(): void {
  handle('shell.ready', openWaitingFiles);
  handle('shell.setMenu', setMenu);
  handle('shell.openFiles', openFiles);
  handle('shell.chooseFiles', async () => {
    // No filter: a capture is recognised by its content, whatever it is called.
    openFiles(await chooseFiles({ title: 'Open Trace or Script', properties: ['openFile', 'multiSelections'] }));
  });
  handle('shell.recentTraces', () => windowState().value.recentTraces);
  handle('shell.addRecent', (path) => {
    app.addRecentDocument(path);
    return setRecent([...new Set([path, ...windowState().value.recentTraces])].slice(0, MOST_RECENT_TRACES));
  });
  handle('shell.clearRecent', () => {
    app.clearRecentDocuments();
    return setRecent([]);
  });
  handle('shell.copyText', (text) => clipboard.writeText(text));
  handle('shell.showInFolder', (path) => shell.showItemInFolder(path));
  handle('shell.versions', () => ({ busproof: version, electron: process.versions.electron }));
}

function setRecent(recentTraces: string[]): string[] {
  windowState().updateIfPossible({ recentTraces });
  return recentTraces;
}
