import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { loadScript } from '../../engine/csl/syntax/load-script.ts';
import { scriptResolver } from '../../engine/vse/run/load-program.ts';
import { writeWholeFile } from '../write-file.ts';

/** The files that a script includes, directly or not. */
export function includesOf(file: string, includeFolders: string[]): string[] {
  return [...new Set(loadScript({ file, resolver: scriptResolver({ includeFolders }) }).includes.values())];
}

/** Copies a script. Includes that would not be found from its new place are put beside it, unless they are there. */
export async function copyWithIncludes(original: string, copy: string): Promise<void> {
  const resolver = scriptResolver({});
  const lost = [...loadScript({ file: original, resolver }).includes]
    .map(([{ path }, file]) => ({ name: path.text, file }))
    .filter(({ name }) => resolver.find(name, copy, copy) === undefined);

  const copyFile = async (from: string, to: string): Promise<void> => {
    // Latin-1 carries every byte through unchanged, whatever the file's own encoding is.
    let text = await readFile(from, 'latin1');
    for (const { name, file } of lost) text = text.replaceAll(`"${name}"`, () => `"${basename(file)}"`);
    await writeWholeFile(to, Buffer.from(text, 'latin1'));
  };
  await copyFile(original, copy);
  for (const { file } of lost) {
    const beside = join(dirname(copy), basename(file));
    if (!existsSync(beside)) await copyFile(file, beside);
  }
}
