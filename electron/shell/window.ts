import { join } from 'node:path';
import { app, BrowserWindow, nativeTheme, type Rectangle, screen } from 'electron';
import { settings, windowState } from '../settings/stores.ts';
import { PAGE_URL } from './page.ts';

const ICON = join(__dirname, 'icon.png');

let current: BrowserWindow | undefined;

export function mainWindow(): BrowserWindow | undefined {
  return current?.isDestroyed() ? undefined : current;
}

export function createWindow(): BrowserWindow {
  const remembered = settings().value.rememberLayout ? windowState().value.window : undefined;
  const window = new BrowserWindow({
    title: 'Busproof',
    icon: ICON,
    width: 1280,
    height: 800,
    ...(remembered && isOnScreen(remembered.bounds) ? remembered.bounds : {}),
    minWidth: 800,
    minHeight: 500,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d21' : '#ffffff',
    webPreferences: {
      preload: join(__dirname, 'preload.js'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  // macOS shows the icon of the bundle, which is Electron's own unless the app is packaged.
  if (process.defaultApp) app.dock?.setIcon(ICON);
  if (remembered?.isMaximized) window.maximize();
  window.on('close', () => {
    windowState().updateIfPossible({ window: { bounds: window.getNormalBounds(), isMaximized: window.isMaximized() } });
  });
  current = window;
  void window.loadURL(PAGE_URL);
  return window;
}

export function bringWindowForward(): void {
  if (mainWindow()?.isMinimized()) mainWindow()?.restore();
  mainWindow()?.focus();
}

/** The monitor that the window was last on may be gone. */
function isOnScreen({ x, y, width }: Rectangle): boolean {
  const middle = x + width / 2;
  return screen.getAllDisplays().some(({ bounds }) => {
    return middle > bounds.x && middle < bounds.x + bounds.width && y >= bounds.y && y < bounds.y + bounds.height - 50;
  });
}
