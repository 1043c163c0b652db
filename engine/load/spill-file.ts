import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CaptureError } from '../capture/format.ts';
import { causeOf } from '../common/errors.ts';
import { writeAll, WriteBuffer } from '../common/write-buffer.ts';

const BUFFER_BYTES = 1024 * 1024;

const openFiles = new Set<SpillFile>();

function removeAll(): void {
  for (const file of openFiles) file.remove();
}

/** Holds the bytes of a capture that cannot be read in place: a compressed, piped or text one. */
export class SpillFile {
  readonly path: string;
  private readonly folder: string;
  private readonly descriptor: number;
  private readonly buffer = new WriteBuffer(BUFFER_BYTES, (bytes) => this.write(bytes));
  private length = 0;

  constructor() {
    try {
      this.folder = mkdtempSync(join(tmpdir(), `busproof-${process.pid}-`));
      this.path = join(this.folder, 'bytes');
      this.descriptor = openSync(this.path, 'w');
    } catch (error) {
      throw spillError(error);
    }
    if (openFiles.size === 0) process.on('exit', removeAll);
    openFiles.add(this);
  }

  /** Returns where the bytes start. */
  append(bytes: Uint8Array): number {
    this.buffer.write(bytes);
    this.length += bytes.length;
    return this.length - bytes.length;
  }

  flush(): void {
    this.buffer.flush();
  }

  remove(): void {
    if (!openFiles.delete(this)) return;
    if (openFiles.size === 0) process.off('exit', removeAll);
    closeSync(this.descriptor);
    try {
      rmSync(this.folder, { recursive: true, force: true });
    } catch {
      // Windows refuses while a worker still reads the file; it is in the temporary folder, and may stay.
    }
  }

  private write(bytes: Uint8Array): void {
    try {
      writeAll(this.descriptor, bytes);
    } catch (error) {
      throw spillError(error);
    }
  }
}

function spillError(error: unknown): CaptureError {
  return new CaptureError(`This capture needs room in the temporary folder ${tmpdir()}: ${causeOf(error)}.`);
}
