import { create } from 'zustand';
import type { Settings } from '../../electron/settings/contract.ts';
import { invoke } from '../ipc.ts';
import { showToast } from '../ui/toasts.tsx';
import { restoreLayout } from './remembered.ts';

/** Filled by `loadPreferences` before anything is drawn. */
export const useSettings = create<Settings>(() => ({}) as Settings);

export async function loadPreferences(): Promise<void> {
  const { settings, layout, problems } = await invoke('settings.load');
  useSettings.setState(settings);
  restoreLayout(layout);
  for (const problem of problems) showToast(problem, 'error');
}

export function updateSettings(changes: Partial<Settings>): Promise<void> {
  useSettings.setState(changes);
  return invoke('settings.update', changes);
}
