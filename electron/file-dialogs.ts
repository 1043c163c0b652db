import { dialog, type OpenDialogOptions, type SaveDialogOptions } from 'electron';
import { mainWindow } from './shell/window.ts';

/** Empty when the user cancels. */
export async function chooseFiles(options: OpenDialogOptions): Promise<string[]> {
  const window = mainWindow();
  if (!window) return [];
  const { canceled, filePaths } = await dialog.showOpenDialog(window, { properties: ['openFile'], ...options });
  return canceled ? [] : filePaths;
}

export async function chooseSavePath(options: SaveDialogOptions): Promise<string | undefined> {
  const window = mainWindow();
  if (!window) return undefined;
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    properties: ['createDirectory', 'showOverwriteConfirmation'],
    ...options,
  });
  return canceled ? undefined : filePath;
}
