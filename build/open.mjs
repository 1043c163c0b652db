// The launcher behind `busproof open` and `npm start`. An installed package has it too, so it imports no dependency.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runInTerminal, SetupError } from './commands.mjs';
import { ROOT } from './root.mjs';
import { hasDisplay } from './runtime/display.mjs';
import { electronSwitches, ensureElectron } from './runtime/electron.mjs';
import { ensureSystemPackages, FOR_WINDOW } from './system-packages.mjs';

/**
 * @param {string[]} args traces, scripts and Electron's own switches
 * @returns {Promise<number>} the app's exit status
 */
export async function openApp(args) {
  if (!hasDisplay()) {
    throw new SetupError('There is no display (DISPLAY is not set). `busproof run TRACE` works without one.');
  }
  if (existsSync(join(ROOT, 'electron', 'main.ts'))) await (await import('./bundle.mjs')).bundle(['engine', 'app']);
  ensureSystemPackages(FOR_WINDOW);
  // Terminals inside Electron-based editors set this, and it would make the runtime a plain Node.
  const { ELECTRON_RUN_AS_NODE: _unwanted, ...env } = process.env;
  return runInTerminal(ensureElectron(), [...electronSwitches(), ROOT, ...args], { env });
}
