import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFile } from '../../testing/scratch.ts';
import { WORKING_NAMES } from '../testing/names.ts';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const COMMAND = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'engine/vse/testing/mutation.config.ts'];

test('breaking any function, constant or member makes some test fail', { timeout: 900_000 }, async ({ signal }) => {
  const file = scratchFile('noticed.txt', '');
  const options = { cwd: ROOT, env: { ...process.env, NOTICED_NAMES_FILE: file }, signal };
  // Tests that fail as they are will be reported by the ordinary run.
  await new Promise((done) => execFile(process.execPath, COMMAND, options, done));
  const noticed = new Set(readFileSync(file, 'utf8').split('\n'));
  expect([...WORKING_NAMES].filter((name) => !noticed.has(name))).toEqual([]);
});
