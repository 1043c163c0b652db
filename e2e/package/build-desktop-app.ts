import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runQuietly } from '../../build/commands.mjs';
import { ROOT } from '../../build/root.mjs';

const EXECUTABLES = ['busproof-desktop', 'Busproof.exe', 'Busproof.app/Contents/MacOS/Busproof'];

/** Builds outside the checkout, where the app cannot fall back on a file that it should have brought. */
export default function buildDesktopApp() {
  const out = realpathSync(mkdtempSync(join(tmpdir(), 'busproof-desktop-')));
  runQuietly(process.execPath, [join(ROOT, 'build', 'package', 'package.mjs'), '--dir', '--out', out]);
  const executable = readdirSync(out)
    .flatMap((folder) => EXECUTABLES.map((name) => join(out, folder, name)))
    .find((path) => existsSync(path));
  if (!executable) throw new Error(`The build left no executable in ${out}.`);
  process.env.BUSPROOF_PACKAGED_APP = executable;
  return () => rmSync(out, { recursive: true, force: true, maxRetries: 5 });
}
