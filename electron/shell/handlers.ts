import { app, clipboard, shell } from 'electron';
import { version } from '../../package.json';
import { chooseFiles } from '../file-dialogs.ts';
import { emit, handle } from '../ipc/router.ts';
import { windowState } from '../settings/stores.ts';
import { setMenu } from './menu.ts';
import { openFiles, openFirstFiles } from './open-files.ts';
import { copyOfSample, listSamples } from './samples.ts';

const MOST_RECENT_TRACES = 10;

export function registerShellHandlers(): void {
  handle('shell.ready', openFirstFiles);
  handle('shell.setMenu', setMenu);
  handle('shell.openFiles', openFiles);
  handle('shell.chooseFiles', async () => {
    // No filter: a capture is recognised by its content, whatever it is called.
    openFiles(await chooseFiles({ title: 'Open Trace or Script', properties: ['openFile', 'multiSelections'] }));
  });
  handle('shell.samples', listSamples);
  handle('shell.openSample', async (fileName) => openFiles([await copyOfSample(fileName)]));
  handle('shell.recentTraces', () => windowState().value.recentTraces);
  handle('shell.addRecent', (path) => {
    app.addRecentDocument(path);
    setRecent([...new Set([path, ...windowState().value.recentTraces])].slice(0, MOST_RECENT_TRACES));
  });
  handle('shell.clearRecent', () => {
    app.clearRecentDocuments();
    setRecent([]);
  });
  handle('shell.copyText', (text) => clipboard.writeText(text));
  handle('shell.showInFolder', (path) => shell.showItemInFolder(path));
  handle('shell.versions', () => ({ busproof: version, electron: process.versions.electron }));
}

function setRecent(recentTraces: string[]): void {
  windowState().updateIfPossible({ recentTraces });
  emit('shell.recentChanged', recentTraces);
}
