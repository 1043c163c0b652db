import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, scratchFolder } from '../../engine/testing/scratch.ts';
import { checkScript } from '../../engine/vse/check-script.ts';
import { listScripts } from '../../engine/vse/script-library.ts';
import { copyWithIncludes } from './includes.ts';

async function copyOf(original: string, folder = scratchFolder()) {
  const copy = join(folder, basename(original));
  await copyWithIncludes(original, copy);
  return copy;
}

test('a copy gets the includes that lay beside the original, and no stock include', async () => {
  const [from, to] = [scratchFolder(), scratchFolder()];
  scratchFile('near.inc', '%include "VSTools.inc"', from);
  await copyOf(scratchFile('a.pevs', '%include "near.inc"', from), to);
  expect(readdirSync(to).sort()).toEqual(['a.pevs', 'near.inc']);
});

test('a copy of any shipped script compiles in a folder of its own', async () => {
  for (const { path } of listScripts()) {
    expect(
      checkScript(await copyOf(path)).filter(({ severity }) => severity === 'error'),
      path,
    ).toEqual([]);
  }
});
