import { nativeTheme } from 'electron';
import { chooseFiles } from '../file-dialogs.ts';
import { handle } from '../ipc/router.ts';
import { changeSettings, onSettingsChanged, settings, windowState } from './stores.ts';

export function registerSettingsHandlers(): void {
  nativeTheme.themeSource = settings().value.theme;
  onSettingsChanged(({ theme }) => theme && (nativeTheme.themeSource = theme));

  handle('settings.load', () => ({
    settings: settings().value,
    layout: settings().value.rememberLayout ? windowState().value.layout : {},
    problems: [settings().problem, windowState().problem].filter((problem) => problem !== undefined),
  }));
  handle('settings.update', changeSettings);
  handle('settings.remember', ({ key, value }) => {
    windowState().updateIfPossible({ layout: { ...windowState().value.layout, [key]: value } });
  });
  handle('settings.browse', async ({ title, kind }) => {
    const [path] = await chooseFiles({
      title,
      properties: kind === 'file' ? ['openFile'] : ['openDirectory', 'createDirectory'],
    });
    return path;
  });
}
