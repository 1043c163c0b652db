import { app, Menu } from 'electron';
import { registerEditorHandlers } from './editor/handlers.ts';
import { startRouter } from './ipc/router.ts';
import { registerLibraryHandlers } from './library/handlers.ts';
import { registerOutputHandlers } from './output/handlers.ts';
import { registerRunHandlers } from './runs/handlers.ts';
import { registerSettingsHandlers } from './settings/handlers.ts';
import { guardClosing } from './shell/closing.ts';
import { registerShellHandlers } from './shell/handlers.ts';
import { claimSingleInstance } from './shell/open-files.ts';
import { confinePages, servePage } from './shell/page.ts';
import { createWindow } from './shell/window.ts';
import { registerTraceHandlers } from './trace/handlers.ts';

function start(): void {
  servePage();
  startRouter();
  registerSettingsHandlers();
  registerShellHandlers();
  registerTraceHandlers();
  registerLibraryHandlers();
  registerRunHandlers();
  registerOutputHandlers();
  registerEditorHandlers();
  guardClosing(createWindow());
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
