import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, scratchFolder } from '../testing/scratch.ts';
import { listScripts, resolveScripts } from './script-library.ts';
import { stockFolder } from './stock-folder.ts';

function library(): string {
  const folder = scratchFolder();
  scratchFile('Stalls.VSE', Buffer.from('\ufeffset DecoderDesc = "Caf\u00e9 " + "\\"one\\"";', 'utf16le'), folder);
  scratchFile('a/twin.pevs', '# set DecoderDesc = "no";', folder);
  scratchFile('b/twin.pevs', 'set DecoderDesc = "Broken"; F( {', folder);
  scratchFile('b/helper.inc', '', folder);
  return folder;
}

test("the user's scripts are listed with their descriptions, before the shipped ones", () => {
  const entries = listScripts([library()]).map(({ group, name, description }) => [group, name, description]);
  expect(entries.slice(0, 3)).toEqual([
    ['', 'Stalls', 'Café "one"'],
    ['a', 'twin', ''],
    ['b', 'twin', 'Broken'],
  ]);
  expect(entries).toContainEqual(['examples', 'stalls', expect.stringContaining('STALL')]);
});

test('a script is found by file, folder or name', () => {
  const folder = library();
  const twin = join(folder, 'b', 'twin.pevs');
  for (const wanted of [twin, join(folder, 'b'), 'b/twin', 'B\\twin.pevs', 'b']) {
    expect(resolveScripts(wanted, [folder])).toEqual([twin]);
  }
  expect(resolveScripts('stalls', [folder])).toEqual([join(folder, 'Stalls.VSE')]);
  expect(resolveScripts('stalls')).toEqual([join(stockFolder(), 'examples', 'stalls.pevs')]);
});

test('a name that fits no script, or two, is refused', () => {
  expect(() => resolveScripts('twin', [library()])).toThrow('could be a/twin.pevs or b/twin.pevs');
  expect(() => resolveScripts('nothing')).toThrow('no script file, folder or library script');
  expect(() => resolveScripts(scratchFolder())).toThrow('holds no .pevs or .vse script');
});
