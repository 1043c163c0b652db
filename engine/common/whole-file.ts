import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { orUndefined } from './errors.ts';
import { writeAll } from './write-buffer.ts';

/** A file that takes its name only once it is whole, so that a failure leaves what was there before. */
export class WholeFile {
  readonly descriptor: number;
  private isOpen = true;
  /** Absent for a pipe or a device, which is written directly. */
  private readonly move: { from: string; to: string } | undefined;

  constructor(path: string) {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      this.descriptor = openSync(path, 'w');
      return;
    }
    const to = existing ? realpathSync(path) : path;
    // Renaming would replace even a read-only file.
    if (existing) closeSync(openSync(to, 'r+'));
    this.move = { from: join(dirname(to), `.busproof-${randomUUID()}.part`), to };
    this.descriptor = openSync(this.move.from, 'wx', existing?.mode);
    if (!existing) return;
    // Some file systems have no permissions or owners, and most users may not give a file away.
    orUndefined(() => fchmodSync(this.descriptor, existing.mode));
    orUndefined(() => fchownSync(this.descriptor, existing.uid, existing.gid));
  }

  write(bytes: Uint8Array): void {
    writeAll(this.descriptor, bytes);
  }

  commit(): void {
    // Network and thinly provisioned disks report lack of space only now.
    if (this.move) fsyncSync(this.descriptor);
    this.close();
    if (this.move) renameSync(this.move.from, this.move.to);
  }

  discard(): void {
    this.close();
    if (this.move) rmSync(this.move.from, { force: true });
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.descriptor);
  }
}

/** Writes all of the text or none of it, and makes the file's folder. */
export function writeWholeText(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const file = new WholeFile(path);
  try {
    file.write(Buffer.from(text));
    file.commit();
  } catch (error) {
    file.discard();
    throw error;
  }
}
