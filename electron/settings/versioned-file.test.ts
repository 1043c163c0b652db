import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, scratchFolder } from '../../engine/testing/scratch.ts';
import { storedSettings } from './contract.ts';
import { VersionedFile } from './versioned-file.ts';

const open = (path: string) => new VersionedFile(path, 1, storedSettings);

test('starts from the defaults, and keeps a change', () => {
  const path = join(scratchFolder(), 'new', 'settings.json');
  open(path).update({ theme: 'dark' });
  expect(open(path)).toMatchObject({ problem: undefined, value: { theme: 'dark', saveLogs: false } });
});

test('keeps keys that it does not know', () => {
  const path = scratchFile('settings.json', '\uFEFF{ "version": 1, "later": 5 }');
  open(path).update({ theme: 'dark' });
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ version: 1, later: 5, theme: 'dark' });
});

test.each(['{ "version": 2 }', '{ "version": 1, "theme": 5 }', '{ "version', 'null', ''])(
  '%j is reported and never overwritten',
  (content) => {
    const path = scratchFile('settings.json', content);
    const file = open(path);
    file.update({ theme: 'dark' });
    expect(file).toMatchObject({ problem: expect.stringContaining('was not loaded'), value: { theme: 'dark' } });
    expect(readFileSync(path, 'utf8')).toBe(content);
  },
);
