import { isAbsolute, relative, sep } from 'node:path';

/** Relative to the current folder where the file lies within it. */
export function shortPath(path: string): string {
  const inside = relative(process.cwd(), path);
  return inside === '' || inside.split(sep)[0] === '..' || isAbsolute(inside) ? path : inside;
}
