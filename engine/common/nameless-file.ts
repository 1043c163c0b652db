import { openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A temporary file that loses its name at once, so that the system removes it however the process ends. */
export function openNamelessFile(): number {
  // Loading node:crypto for a name would slow every start; `wx` refuses a file that exists.
  const path = join(tmpdir(), `busproof-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}
