import { dialog, type OpenDialogOptions, type SaveDialogOptions } from 'electron';
import { isSameFile } from '../engine/common/file-identity.ts';
import { mainWindow } from './shell/window.ts';
import { openTracePaths } from './trace/open-traces.ts';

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
  if (canceled || !filePath) return undefined;
  if (openTracePaths().some((trace) => isSameFile(trace, filePath))) {
    throw new Error(`${filePath} is an open trace, and was left as it is. Choose another name.`);
  }
  return filePath;
}
