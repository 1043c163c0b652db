// `npm run package -- ARGS`: the desktop app as installers, or with --dir as a folder. See docs/install.md.
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { bundleAfresh } from '../bundle.mjs';
import { returnToUsersFolder, runMain, SetupError } from '../commands.mjs';
import { ensureDependencies } from '../dependencies.mjs';
import { ROOT } from '../root.mjs';
import { CONFIGURATION } from './configuration.mjs';
import { runtimeFor } from './runtime.mjs';
import { packagingTools } from './tools.mjs';

const USAGE = 'Usage: npm run package -- [--dir | --x64 --arm64] [--out FOLDER]';

function readOptions() {
  const flag = /** @type {const} */ ({ type: 'boolean' });
  try {
    const { values } = parseArgs({ options: { dir: flag, x64: flag, arm64: flag, out: { type: 'string' } } });
    if (values.dir && (values.x64 || values.arm64)) throw new Error('--dir builds for this machine only.');
    return values;
  } catch (error) {
    throw new SetupError(`${/** @type {Error} */ (error).message}\n${USAGE}`);
  }
}

await runMain(async () => {
  returnToUsersFolder('package');
  const { out = join(ROOT, 'release'), ...targets } = readOptions();
  ensureDependencies();
  const runtime = runtimeFor(targets.dir ? 'folder' : 'installers');
  await bundleAfresh();
  const config = { ...CONFIGURATION, ...runtime, directories: { output: resolve(out) } };
  await packagingTools()('electron-builder').build({ ...targets, projectDir: ROOT, publish: 'never', config });
});
