import { closeSync, constants, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, codeOf } from '../../common/errors.ts';
import { writeAll, WriteBuffer } from '../../common/write-buffer.ts';
import { ScriptError } from '../../csl/runtime/script-error.ts';
import { FileRefused } from './write-policy.ts';

const BUFFER_BYTES = 64 * 1024;

const DISK_FULL = new Set(['ENOSPC', 'EDQUOT']);

/** A buffered file. Once it is open, any failure is a run-time error, so that a file is never silently short. */
export class OutputFile {
  /** Writes what has been held back until the file is closed. */
  beforeClose: (() => void) | undefined;
  private readonly descriptor: number;
  private readonly buffer = new WriteBuffer(BUFFER_BYTES, (bytes) =>
    this.guarded(() => writeAll(this.descriptor, bytes)),
  );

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
      throw DISK_FULL.has(codeOf(error)) ? this.failure(error) : new FileRefused(causeOf(error));
    }
  }

  write(bytes: Uint8Array): void {
    this.count(bytes.length);
    this.buffer.write(bytes);
  }

  flush(): void {
    this.buffer.flush();
  }

  close(): void {
    try {
      this.beforeClose?.();
      this.flush();
    } finally {
      this.guarded(() => closeSync(this.descriptor));
    }
  }

  private guarded(act: () => void): void {
    try {
      act();
    } catch (error) {
      throw this.failure(error);
    }
  }

  private failure(error: unknown): ScriptError {
    return new ScriptError(`Cannot write ${this.path}: ${causeOf(error)}. The file is incomplete.`, 'write-failed');
  }
}
