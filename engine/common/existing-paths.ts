import { statSync } from 'node:fs';
import { resolve } from 'node:path';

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
