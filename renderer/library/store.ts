import { create } from 'zustand';
import type { Library } from '../../electron/library/contract.ts';
import { invoke, listen } from '../ipc.ts';
import { updateSettings, useSettings } from '../settings/store.ts';
import { setShown } from '../shell/layout.ts';

export const useLibrary = create<Library & { isLoaded: boolean }>(() => ({
  scripts: [],
  problems: [],
  isLoaded: false,
}));

export function connectLibrary(): void {
  listen('library.changed', (library) => useLibrary.setState({ ...library, isLoaded: true }));
  void invoke('library.list');
}

/** Without a folder, it asks for one. */
export async function addScriptFolder(given?: string): Promise<void> {
  const folder = given ?? (await invoke('settings.browse', { title: 'Add Script Folder', kind: 'folder' }));
  if (folder === undefined) return;
  setShown('runDialog', true);
  await updateSettings({ scriptFolders: [...new Set([...useSettings.getState().scriptFolders, folder])] });
}

export function removeScriptFolder(folder: string): Promise<void> {
  return updateSettings({ scriptFolders: useSettings.getState().scriptFolders.filter((one) => one !== folder) });
}
