import { app, Menu } from 'electron';
import { startRouter } from './ipc/router.ts';
import { registerSettingsHandlers } from './settings/handlers.ts';
import { registerShellHandlers } from './shell/handlers.ts';
import { claimSingleInstance } from './shell/open-files.ts';
import { confinePages, servePage } from './shell/page.ts';
import { createWindow } from './shell/window.ts';

function start(): void {
  servePage();
  startRouter();
  registerSettingsHandlers();
  registerShellHandlers();
  createWindow();
}

app.setName('Busproof');
if (claimSingleInstance()) {
  confinePages();
  Menu.setApplicationMenu(null);
  app.on('window-all-closed', () => app.quit());
  void app.whenReady().then(start);
} else {
  app.quit();
}
