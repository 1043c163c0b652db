import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFile, scratchFolder } from '../../engine/testing/scratch.ts';
import { unsavedInRun } from './unsaved-in-run.ts';

it('names the unsaved files that a run reads, as its unsaved text includes them, and no others', () => {
  const folder = scratchFolder();
  const texts = {
    'a.pevs': '%include "b.pevs"',
    'b.pevs': '%include "c.inc"',
    'c.inc': '',
    'unused.inc': '',
    'other.pevs': '',
  };
  const unsaved = Object.fromEntries(
    Object.entries(texts).map(([name, text]) => [scratchFile(name, '', folder), text]),
  );
  expect(unsavedInRun(Object.keys(unsaved)[0], unsaved, []).map((path) => basename(path))).toEqual([
    'a.pevs',
    'b.pevs',
    'c.inc',
  ]);
});
