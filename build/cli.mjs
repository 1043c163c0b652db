// `npm run -s cli -- ARGS`: the command line, straight from a checkout.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bundle } from './bundle.mjs';
import { returnToUsersFolder, runMain } from './commands.mjs';
import { DIST } from './root.mjs';

await runMain(async () => {
  await bundle(['engine']);
  returnToUsersFolder('cli');
  process.argv[1] = join(DIST, 'cli.js');
  createRequire(import.meta.url)(process.argv[1]);
});
