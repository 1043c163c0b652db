// `npm run -s cli -- ARGS`: the command line, straight from a checkout.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bundle } from './bundle.mjs';
import { DIST } from './root.mjs';

await bundle(['engine']);
// npm runs scripts in the package's folder, but the user's paths are relative to where they typed the command.
if (process.env.npm_lifecycle_event === 'cli' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
process.argv[1] = join(DIST, 'cli.js');
createRequire(import.meta.url)(process.argv[1]);
