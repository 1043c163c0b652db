import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ensureDependencies } from '../dependencies.mjs';
import { ROOT } from '../root.mjs';

const FOLDER = join(ROOT, 'build', 'package');

/** Installs this folder's own packages on first use, and gives the `require` that finds them. */
export function packagingTools() {
  ensureDependencies(FOLDER);
  return createRequire(import.meta.url);
}
