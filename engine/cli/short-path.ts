import { statSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';

/** Relative to the current folder where the file lies within it. */
export function shortPath(path: string): string {
  const inside = relative(process.cwd(), path);
  return inside === '' || inside.startsWith('..') || isAbsolute(inside) ? path : inside;
}

/** Absolute paths. A mistyped folder is an error, since ignoring it could pick up a stock include in its place. */
export function existingFolders(paths: string[] = []): string[] {
  return paths.map((path) => {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`There is no folder ${path}.`);
    return resolve(path);
  });
}

export function existingPaths(paths: string[] = []): string[] {
  return paths.map((path) => {
    if (!statSync(path, { throwIfNoEntry: false })) throw new Error(`There is no file ${path}.`);
    return resolve(path);
  });
}
