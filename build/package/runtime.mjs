import { dirname, resolve } from 'node:path';
import { runQuietly, SetupError } from '../commands.mjs';
import { ensureElectron } from '../runtime/electron.mjs';
import { FALLBACK_VERSION } from '../runtime/fallback.mjs';

/**
 * Tells electron-builder which Electron to package. A folder build copies the one that `npm start` uses. An installer
 * never does: without `electronDist`, electron-builder downloads the official one for its target.
 * @param {'folder' | 'installers'} kind
 */
export function runtimeFor(kind) {
  const executable = resolve(ensureElectron());
  // Asking the runtime also recognises a copy of the fallback that ELECTRON_OVERRIDE_DIST_PATH names.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const electronVersion = runQuietly(executable, ['--print', 'process.versions.electron'], { env }).trim();
  if (kind === 'folder') {
    const electronDist = process.platform === 'darwin' ? resolve(executable, '../../../..') : dirname(executable);
    return { electronDist, electronVersion };
  }
  if (electronVersion === FALLBACK_VERSION) {
    throw new SetupError(
      `Installers are never built from the fallback runtime (Electron ${FALLBACK_VERSION}). Build them where the ` +
        'official Electron can be downloaded. `npm run package -- --dir` makes a folder for testing.',
    );
  }
  return {};
}
