import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/**
 * Several commands may build at once, and none of them may run half a file.
 * @param {string} path @param {string | Uint8Array} contents @param {number} [mode]
 */
export function writeAtomically(path, contents, mode) {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, contents, { mode });
  renameSync(temporary, path);
}
