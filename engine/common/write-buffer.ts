import { writeSync } from 'node:fs';
import { codeOf } from './errors.ts';

const PIPE_WAIT_MS = 2;

/** Must be done with the bytes when it returns, and throw if it cannot keep them all. */
export type Output = (bytes: Uint8Array) => void;

/** Gathers small writes into large ones. */
export class WriteBuffer {
  private readonly buffer: Uint8Array;
  private used = 0;

  constructor(
    capacity: number,
    private readonly output: Output,
  ) {
    this.buffer = Buffer.allocUnsafe(capacity);
  }

  write(bytes: Uint8Array): void {
    const { buffer } = this;
    if (this.used + bytes.length > buffer.length) this.flush();
    if (bytes.length > buffer.length) return this.output(bytes);
    buffer.set(bytes, this.used);
    this.used += bytes.length;
  }

  /** What fails to be written is not tried again. */
  flush(): void {
    const pending = this.buffer.subarray(0, this.used);
    this.used = 0;
    this.output(pending);
  }
}

/** A nearly full disk takes only part of a write, and a full pipe none of it for a while. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_WAIT_MS);
    }
  }
}
