import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFile, scratchFolder } from '../engine/testing/scratch.ts';
import { writeWholeFile } from './write-file.ts';

async function* pieces(failure?: Error) {
  yield* ['one ', 'twö'];
  if (failure) throw failure;
}

test('writes pieces in order, in a new folder and under the longest name', async () => {
  const path = join(scratchFolder(), 'new', 'n'.repeat(255));
  await writeWholeFile(path, pieces());
  expect(readFileSync(path, 'utf8')).toBe('one twö');
});

test('a failure half-way leaves the old file, and nothing else', async () => {
  const path = scratchFile('a.log', 'old');
  await expect(writeWholeFile(path, pieces(new Error('no room')))).rejects.toThrow(`${path} was not saved: no room`);
  expect([readFileSync(path, 'utf8'), readdirSync(dirname(path))]).toEqual(['old', ['a.log']]);
});

describe.skipIf(process.platform === 'win32')('what has the name already', () => {
  test('keeps its links and permissions', async () => {
    const path = scratchFile('a.log', 'old');
    chmodSync(path, 0o666);
    symlinkSync(path, `${path}.link`);
    await writeWholeFile(`${path}.link`, 'new');
    expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', 0o666]);
  });

  test('is left alone unless it is a regular file', async () => {
    const path = join(scratchFolder(), 'pipe');
    execFileSync('mkfifo', [path]);
    await expect(writeWholeFile(path, 'new')).rejects.toThrow('not a regular file');
    expect(lstatSync(path).isFIFO()).toBe(true);
  });
});
