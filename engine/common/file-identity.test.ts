import { linkSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile } from '../testing/scratch.ts';
import { isSameFile, isSameInode, statsOf } from './file-identity.ts';

test('a file is the same through any link, but not as a copy', () => {
  const path = scratchFile('a', 'text');
  symlinkSync(path, `${path}.soft`);
  linkSync(path, `${path}.hard`);
  const others = [`${path}.soft`, `${path}.hard`, scratchFile('b', 'text', dirname(path)), `${path}.none`];
  expect(others.map((other) => isSameFile(path, other))).toEqual([true, true, false, false]);
});

test('files of a system without inode numbers are not all taken for one', () => {
  const stats = Object.assign(statsOf(scratchFile('a', ''))!, { ino: 0n });
  expect(isSameInode(stats, stats)).toBe(false);
});
