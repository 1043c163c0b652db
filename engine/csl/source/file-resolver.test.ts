import path from 'node:path';
import { expect, it } from 'vitest';
import { scratchFile, scratchFolder } from '../../testing/scratch.ts';
import { compileScript } from '../compile.ts';
import { LIMITS } from '../syntax/limits.ts';
import { CATALOGUE } from '../testing/run.ts';
import { fileResolver } from './file-resolver.ts';

/** Compiles the first file, and gives the files loaded or else the first message. */
function load(files: Record<string, string>, unsaved: Record<string, string> = {}) {
  const root = scratchFolder();
  const [file] = Object.entries(files).map(([name, text]) => scratchFile(name, text, root));
  const resolver = fileResolver({
    searchFolders: [path.join(root, 'search')],
    stockFolder: path.join(root, 'stock'),
    buffers: new Map(Object.entries(unsaved).map(([name, text]) => [path.join(root, name), text])),
  });
  const { program, diagnostics } = compileScript({ file, resolver, catalogue: CATALOGUE });
  return (
    program?.files.slice(1).map((each) => path.relative(root, each).replaceAll('\\', '/')) ?? diagnostics[0].message
  );
}

it('follows backslashes and any letter case through folders with spaces and accents', () => {
  const script = '%include "..\\MES OUTILS É\\tools.INC"\n%include "../mes outils é/Tools.inc"';
  expect(
    load({ 'a/s.pevs': script, 'mes outils é/Tools.inc': '%include "new.inc"', 'mes outils é/new.inc': '' }),
  ).toEqual(['mes outils é/Tools.inc', 'mes outils é/new.inc']);
});

it("prefers the user's copy of an include, even when a stock file asks for it", () => {
  const stock = { 'stock/A.inc': '%include "B.inc"\n%include "C.inc"', 'stock/B.inc': '', 'stock/C.inc': '' };
  const own = { 'my/s.pevs': '%include "A.inc"', 'my/b.inc': '', 'search/B.inc': '', 'search/C.inc': '' };
  expect(load({ ...own, ...stock })).toEqual(['stock/A.inc', 'my/b.inc', 'search/C.inc']);
});

it("finds includes in a copy of the vendor's tree, and the end of another computer's path", () => {
  const script = '%include "A.inc"\n%include "B.inc"\n%include "Q:\\Users\\me\\lib\\C.inc"';
  const found = ['Scripts/VFScripts/A.inc', 'Scripts/Shared/B.inc', 'Scripts/VFScripts/Mine/lib/C.inc'];
  expect(
    load({ 'Scripts/VFScripts/Mine/s.vse': script, ...Object.fromEntries(found.map((name) => [name, ''])) }),
  ).toEqual(found);
});

it('reads unsaved text in place of a file', () => {
  expect(load({ 's.pevs': 'broken' }, { 's.pevs': '%include "new.inc"', 'new.inc': '' })).toEqual(['new.inc']);
});

it('says why a file cannot be read', () => {
  const folder = scratchFolder();
  const message = (file: string) =>
    compileScript({ file, resolver: fileResolver(), catalogue: CATALOGUE }).diagnostics[0].message;
  expect(message(folder)).toContain('it is a folder');
  expect(message(path.join(folder, 'none.pevs'))).toContain('no such file');
  expect(load({ 's.pevs': ' '.repeat(LIMITS.fileSize + 1) })).toContain('limit of 4 MiB');
});
