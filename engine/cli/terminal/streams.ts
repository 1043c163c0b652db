import { fstatSync, writeFileSync } from 'node:fs';
import { causeOf, codeOf } from '../../common/errors.ts';
import { printable } from '../../report/printable.ts';

const STDOUT = 1;

/** Standard output, with back-pressure, and with a full disk or a closed pipe as an error that cannot be missed. */
class StandardOutput {
  isUsed = false;
  failure: Error | undefined;
  private lastWrite: Promise<void> = Promise.resolve();
  /** Node's own stream does not notice when a file takes only part of a write. */
  private readonly isFile = fstatSync(STDOUT).isFile();

  constructor() {
    // Each write's callback gets the error.
    process.stdout.on('error', () => {});
  }

  get isBacklogged(): boolean {
    return process.stdout.writableNeedDrain;
  }

  /** Settles when the system has taken the data. */
  async write(data: string | Uint8Array): Promise<void> {
    this.post(data);
    await this.lastWrite;
    if (this.failure) throw this.failure;
  }

  /** For short texts. A failure shows in `failure` after `flushed`. */
  post(data: string | Uint8Array): void {
    if (this.failure) return;
    this.isUsed = true;
    this.lastWrite = new Promise<void>((resolve, reject) => {
      if (this.isFile) resolve(writeFileSync(STDOUT, data));
      else process.stdout.write(data, (error) => (error ? reject(error) : resolve()));
    }).catch((cause) => {
      this.failure ??= new Error(`Cannot write to standard output: ${causeOf(cause)}.`, { cause });
    });
  }

  flushed(): Promise<void> {
    return this.lastWrite;
  }
}

export const stdout = new StandardOutput();

// With standard error gone there is nowhere left to complain, and the exit status still tells.
process.stderr.on('error', () => {});

/** The reader has gone away, as `head` does. That deserves no message. */
export function isClosedPipe(failure: Error): boolean {
  return codeOf(failure.cause) === 'EPIPE';
}

export function complain(message: string): void {
  process.stderr.write(`busproof: ${printable(message)}\n`);
}
