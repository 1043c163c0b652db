import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from './root.mjs';

/**
 * To prepare a git dependency, npm runs `npm install` in a temporary clone. Under `--global` that inner run is global
 * too, and replaces the package's folder with a link to the clone, which npm then deletes with all that it unpacked
 * there. This puts the folder back in time.
 */
export function undoLinkToTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !basename(ROOT).startsWith('git-clone')) return;
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'busproof');
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(ROOT)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}
