// `npm run e2e -- ARGS`: Playwright alone.
import { join } from 'node:path';
import { runInTerminal, runMain } from './commands.mjs';
import { ROOT } from './root.mjs';
import { withDisplay } from './runtime/display.mjs';

const playwright = join(ROOT, 'node_modules', '@playwright', 'test', 'cli.js');
await runMain(() => runInTerminal(...withDisplay(process.execPath, [playwright, 'test', ...process.argv.slice(2)])));
