import { fstatSync, readSync } from 'node:fs';

const END_BYTES = 4096;

/** A file as it was when it was indexed. */
export interface FileStamp {
  size: number;
  modifiedMs: number;
  /** Its first and last bytes, which tell a file that has grown from a new one under the same name. */
  ends: Uint8Array;
}

export function stampOf(descriptor: number): FileStamp {
  const { size, mtimeMs } = fstatSync(descriptor);
  return { size, modifiedMs: mtimeMs, ends: endsOf(descriptor, size) };
}

/** A capture that is still being recorded only grows, which leaves the stamped bytes as they were. */
export function holdsStampedBytes(descriptor: number, stamp: FileStamp): boolean {
  const { size, mtimeMs } = fstatSync(descriptor);
  if (size <= stamp.size) return size === stamp.size && mtimeMs === stamp.modifiedMs;
  return Buffer.compare(endsOf(descriptor, stamp.size), stamp.ends) === 0;
}

function endsOf(descriptor: number, size: number): Uint8Array {
  const length = Math.min(END_BYTES, size);
  const ends = new Uint8Array(2 * length);
  readSync(descriptor, ends, 0, length, 0);
  readSync(descriptor, ends, length, length, size - length);
  return ends;
}
