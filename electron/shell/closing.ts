/** Lets the page ask about unsaved work before its window closes. */
import { app, type BrowserWindow, dialog } from 'electron';
import { emit, handle } from '../ipc/router.ts';

let isGuarded = false;

export function guardClosing(window: BrowserWindow): void {
  handle('shell.guardClosing', (isWanted) => void (isGuarded = isWanted));
  handle('shell.close', () => {
    isGuarded = false;
    window.close();
  });
  window.on('close', (event) => {
    if (!isGuarded) return;
    event.preventDefault();
    emit('shell.closeRequested', undefined);
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    isGuarded = false;
    if (reason !== 'clean-exit') void offerRestart(reason);
  });
}

async function offerRestart(reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox({
    type: 'error',
    message: `The Busproof window has stopped working (${reason}).`,
    buttons: ['Restart', 'Quit'],
    cancelId: 1,
  });
  if (response === 0) app.relaunch();
  app.quit();
}
