import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder of package.json, in a checkout and in an installed package alike. */
export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const DIST = join(ROOT, 'dist');
