// `npm test` runs every step; `npm test -- STEP ARGS` runs one, as in `npm test -- unit engine/csl`.
import { announce, runInTerminal, runMain, SetupError } from './commands.mjs';
import { ensureDependencies, tool } from './dependencies.mjs';
import { ROOT } from './root.mjs';
import { hasDisplay, withDisplay } from './runtime/display.mjs';
import { ensureSystemPackages, FOR_VIRTUAL_DISPLAY, FOR_WINDOW } from './system-packages.mjs';

/** @type {Record<string, (args: string[]) => Promise<number>>} */
const STEPS = {
  lint: (args) => run(tool('oxlint', 'oxlint', ['--deny-warnings', ...args])),
  format: (args) => run(tool('prettier', 'prettier', args.length > 0 ? args : ['--check', '.'])),
  types: (args) => run(tool('typescript', 'tsc', args)),
  unit: (args) => run(tool('vitest', 'vitest', ['run', ...args])),
  e2e: runPlaywright,
  package: (args) => runPlaywright(['--config', 'e2e/package', ...args]),
};

/** @param {string[]} args */
function runPlaywright(args) {
  ensureSystemPackages([...FOR_WINDOW, ...(hasDisplay() ? [] : FOR_VIRTUAL_DISPLAY)]);
  return run(withDisplay(...tool('@playwright/test', 'playwright', ['test', ...args])));
}

/** @param {[string, string[]]} commandLine */
function run([command, args]) {
  return runInTerminal(command, args, { cwd: ROOT });
}

/** A failed step does not hide what the later ones would find. */
async function runEveryStep() {
  const failed = [];
  for (const [name, step] of Object.entries(STEPS)) {
    announce(`step ${name}`);
    if ((await step([])) !== 0) failed.push(name);
  }
  announce(failed.length > 0 ? `FAILED: ${failed.join(', ')}` : `passed: ${Object.keys(STEPS).join(', ')}`);
  return failed.length > 0 ? 1 : 0;
}

await runMain(() => {
  const [name, ...args] = process.argv.slice(2);
  if (name !== undefined && !Object.hasOwn(STEPS, name)) {
    throw new SetupError(`There is no step called ${name}. The steps are ${Object.keys(STEPS).join(', ')}.`);
  }
  ensureDependencies();
  return name === undefined ? runEveryStep() : STEPS[name](args);
});
