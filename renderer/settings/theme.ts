import { create } from 'zustand';
import { useSettings } from './store.ts';

/** The theme in effect, for what CSS does not reach: canvases and the editor. */
export const useTheme = create<'light' | 'dark'>(() => 'light');

export function followTheme(): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const { theme } = useSettings.getState();
    const inEffect = theme === 'system' ? (systemIsDark.matches ? 'dark' : 'light') : theme;
    document.documentElement.dataset.theme = inEffect;
    useTheme.setState(inEffect, true);
  };
  systemIsDark.addEventListener('change', apply);
  useSettings.subscribe(apply);
  apply();
}
