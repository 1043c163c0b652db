import { copyFile, mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { loadScript } from '../../engine/csl/syntax/load-script.ts';
import { scriptResolver } from '../../engine/vse/run/load-program.ts';

/** The files that a script includes, directly or not. */
export function includesOf(file: string, includeFolders: string[]): string[] {
  return [...new Set(loadScript({ file, resolver: scriptResolver({ includeFolders }) }).includes.values())];
}

/** Gives a copy of a script those includes that were found only because they lay beside the original. */
export async function bringIncludesAlong(original: string, copy: string): Promise<void> {
  const resolver = scriptResolver({});
  for (const [{ path: name }, found] of loadScript({ file: original, resolver }).includes) {
    const parts = name.text.split(/[\\/]/);
    if (parts.includes('..') || resolver.find(name.text, copy, copy) !== undefined) continue;
    const destination = join(dirname(copy), ...parts);
    await mkdir(dirname(destination), { recursive: true });
    await copyFile(found, destination);
  }
}
