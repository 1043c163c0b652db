// `npm start -- ARGS`: sets everything up and opens the app, on a sample if there is nothing else to show.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.mjs';
import { announce, returnToUsersFolder, runInTerminal, runMain } from './commands.mjs';
import { openApp } from './open.mjs';
import { DIST } from './root.mjs';
import { hasDisplay } from './runtime/display.mjs';
import { SAMPLES_FOLDER } from './samples.mjs';

const A_SCRIPT_FAILED = 1;

/** @param {string[]} args */
async function runWithoutWindow(args) {
  await bundle(['engine']);
  const given = args.filter((argument) => !argument.startsWith('-'));
  const [sample] = JSON.parse(readFileSync(join(SAMPLES_FOLDER, 'index.json'), 'utf8'));
  announce(
    `there is no display, so the standard checks run here on ${given.join(', ') || `the sample "${sample.title}"`}`,
  );
  const traces = given.length > 0 ? given : [join(SAMPLES_FOLDER, sample.fileName)];
  const status = await runInTerminal(process.execPath, [join(DIST, 'cli.js'), 'run', ...traces]);
  // The sample has a fault on purpose, and finding it is a success.
  return given.length === 0 && status === A_SCRIPT_FAILED ? 0 : status;
}

returnToUsersFolder('start');
const args = process.argv.slice(2);
await runMain(() => (hasDisplay() ? openApp(['--sample', ...args]) : runWithoutWindow(args)));
