import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let found: string | undefined;

/** The shipped `vfscripts` folder. It lies above this file, both in the source tree and beside the bundles. */
export function stockFolder(): string {
  if (found !== undefined) return found;
  const start = dirname(fileURLToPath(import.meta.url));
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    const candidate = join(folder, 'vfscripts');
    if (existsSync(join(candidate, 'VSTools.inc'))) return (found = candidate);
  }
  throw new Error(`The installation is incomplete: there is no vfscripts folder above ${start}.`);
}
