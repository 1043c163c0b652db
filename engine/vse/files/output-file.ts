import { closeSync, constants, mkdirSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { ScriptError } from '../../csl/runtime/script-error.ts';
import { FileRefused } from './write-policy.ts';

const BUFFER_BYTES = 64 * 1024;

const DISK_FULL = new Set(['ENOSPC', 'EDQUOT']);
const REASONS = new Map([
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'the file is too large for this disk'],
  ['EACCES', 'permission denied'],
  ['EPERM', 'permission denied'],
  ['EROFS', 'the disk is read-only'],
  ['EBUSY', 'another program is using it'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['EEXIST', 'a part of the path is not a folder'],
  ['ENAMETOOLONG', 'the name is too long'],
]);

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';
const reasonOf = (error: unknown): string => REASONS.get(codeOf(error)) ?? (error as Error).message;

/** A buffered file. Once it is open, any failure is a run-time error, so that a file is never silently short. */
export class OutputFile {
  /** Writes what has been held back until the file is closed. */
  beforeClose: (() => void) | undefined;
  private readonly descriptor: number;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private used = 0;

  /** `path` has no links. `count` is told of every write, and may throw. */
  constructor(
    readonly path: string,
    append: boolean,
    private readonly count: (bytes: number) => void,
  ) {
    const { O_WRONLY, O_CREAT, O_APPEND, O_TRUNC, O_NOFOLLOW = 0 } = constants;
    try {
      mkdirSync(dirname(path), { recursive: true });
      this.descriptor = openSync(path, O_WRONLY | O_CREAT | O_NOFOLLOW | (append ? O_APPEND : O_TRUNC));
    } catch (error) {
      throw DISK_FULL.has(codeOf(error)) ? this.failure(error) : new FileRefused(reasonOf(error));
    }
  }

  write(bytes: Uint8Array): void {
    this.count(bytes.length);
    if (this.used + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length > BUFFER_BYTES) return this.writeThrough(bytes);
    this.buffer.set(bytes, this.used);
    this.used += bytes.length;
  }

  flush(): void {
    const pending = this.buffer.subarray(0, this.used);
    this.used = 0;
    this.writeThrough(pending);
  }

  close(): void {
    try {
      this.beforeClose?.();
      this.flush();
    } finally {
      this.guarded(() => closeSync(this.descriptor));
    }
  }

  private writeThrough(bytes: Uint8Array): void {
    this.guarded(() => {
      for (let done = 0; done < bytes.length;) done += writeSync(this.descriptor, bytes, done);
    });
  }

  private guarded(act: () => void): void {
    try {
      act();
    } catch (error) {
      throw this.failure(error);
    }
  }

  private failure(error: unknown): ScriptError {
    return new ScriptError(`Cannot write ${this.path}: ${reasonOf(error)}. The file is incomplete.`, 'write-failed');
  }
}
