import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ExportError } from './export-types.ts';

export const STANDARD_OUTPUT = '-';

const BUFFER_BYTES = 256 * 1024;
const PIPE_WAIT_MS = 2;

const CAUSES: Record<string, string | undefined> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large for this disk',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  EBUSY: 'another program has it open',
  EPIPE: 'the program reading it has ended',
};

/** A file that takes its name only once it is whole, so that a failed export leaves what was there before. */
export class OutputFile {
  bytesWritten = 0;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private used = 0;
  private descriptor = 1;
  private isOpen = false;
  /** Absent for a pipe or a device, which is written directly. */
  private move: { from: string; to: string } | undefined;

  constructor(private readonly path: string) {
    if (path !== STANDARD_OUTPUT) this.attempt(() => this.open());
  }

  write(bytes: Uint8Array): void {
    if (this.used + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length > BUFFER_BYTES) return this.writeThrough(bytes);
    this.buffer.set(bytes, this.used);
    this.used += bytes.length;
  }

  commit(): void {
    this.flush();
    this.attempt(() => {
      // Network and thinly provisioned disks report lack of space only now.
      if (this.move) fsyncSync(this.descriptor);
      this.close();
      if (this.move) renameSync(this.move.from, this.move.to);
    });
  }

  discard(): void {
    this.close();
    if (this.move) rmSync(this.move.from, { force: true });
  }

  private open(): void {
    const existing = statSync(this.path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      this.descriptor = openSync(this.path, 'w');
    } else {
      const to = existing ? realpathSync(this.path) : this.path;
      // Renaming would replace even a read-only file.
      if (existing) closeSync(openSync(to, 'r+'));
      this.move = { from: join(dirname(to), `.busproof-${randomUUID()}.part`), to };
      this.descriptor = openSync(this.move.from, 'wx', existing?.mode);
    }
    this.isOpen = true;
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.descriptor);
  }

  private flush(): void {
    this.writeThrough(this.buffer.subarray(0, this.used));
    this.used = 0;
  }

  private writeThrough(bytes: Uint8Array): void {
    this.attempt(() => {
      for (let done = 0; done < bytes.length;) done += writeSome(this.descriptor, bytes.subarray(done));
    });
    this.bytesWritten += bytes.length;
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      const name = this.path === STANDARD_OUTPUT ? 'standard output' : this.path;
      throw new ExportError(`Cannot write ${name}: ${CAUSES[code] ?? message}.`, { cause: error });
    }
  }
}

/** Waits a moment when a pipe is full. */
function writeSome(descriptor: number, bytes: Uint8Array): number {
  try {
    return writeSync(descriptor, bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_WAIT_MS);
    return 0;
  }
}
