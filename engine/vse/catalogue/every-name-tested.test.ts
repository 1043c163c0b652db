import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../build/root.mjs';
import { isLongMode } from '../../testing/fuzz.ts';
import { scratchFile } from '../../testing/scratch.ts';
import { WORKING_NAMES } from '../testing/names.ts';

const COMMAND = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'engine/vse/testing/mutation.config.ts'];

test('every function, constant and member is named in a test', () => {
  const text = ['engine/vse', 'engine/csl/runtime', 'vfscripts']
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(ROOT, folder, name)))
    .filter((path) => path.endsWith('.test.ts'))
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n');
  const words = new Set(text.match(/\w+/g));
  expect([...WORKING_NAMES].filter((name) => !words.has(name.replace(/^in\.|\(\)$/, '')))).toEqual([]);
});

test.runIf(isLongMode)('breaking any of them makes some test fail', async ({ signal }) => {
  const file = scratchFile('noticed.txt', '');
  const options = { cwd: ROOT, env: { ...process.env, BUSPROOF_FUZZ: '', NOTICED_NAMES_FILE: file }, signal };
  // Tests that fail as they are will be reported by the ordinary run.
  await new Promise((done) => execFile(process.execPath, COMMAND, options, done));
  const noticed = new Set(readFileSync(file, 'utf8').split('\n'));
  expect([...WORKING_NAMES].filter((name) => !noticed.has(name))).toEqual([]);
});
