import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, scratchFolder } from '../../engine/testing/scratch.ts';
import { scanLibrary } from './scan.ts';

test('a missing folder is reported, and the rest is listed, each script once', () => {
  const folder = scratchFolder();
  const own = scratchFile('bus/own.VSE', '', folder);
  const loose = scratchFile('loose.pevs', '');
  const { scripts, problems, foldersToWatch } = scanLibrary({
    userFolders: [join(folder, 'gone'), folder],
    openedScripts: [own, loose, join(folder, 'deleted.pevs')],
  });
  expect(problems).toEqual([`The script folder ${join(folder, 'gone')} is missing.`]);
  expect(scripts.filter(({ origin }) => origin !== 'shipped').map(({ path }) => path)).toEqual([loose, own]);
  expect(foldersToWatch).toEqual([folder, join(folder, 'bus')]);
});

test.skipIf(process.platform === 'win32')(
  'an opened script that can no longer be reached costs only its own row',
  () => {
    const loop = join(scratchFolder(), 'loop.pevs');
    symlinkSync(loop, loop);
    const loose = scratchFile('loose.pevs', '');
    const { scripts } = scanLibrary({ userFolders: [], openedScripts: [loop, loose] });
    expect(scripts.filter(({ origin }) => origin === 'opened').map(({ path }) => path)).toEqual([loose]);
  },
);
