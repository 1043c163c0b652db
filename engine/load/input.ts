import { type FileHandle, open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { CaptureError } from '../capture/format.ts';
import { causeOf, codeOf } from '../common/errors.ts';
import type { ByteSource } from '../trace/byte-store.ts';
import { type FileStamp, holdsStampedBytes, stampOf } from '../trace/file-stamp.ts';

const STANDARD_INPUT = '-';
const PIECE_BYTES = 1024 * 1024;
/** While the decoders still run unoptimised, small pieces let a window get its first rows between them. */
const EARLY_PIECE_BYTES = 32 * 1024;

/** A file or pipe, read once from start to end. */
export interface Input {
  /** A piece is valid until the next one is asked for. */
  pieces: AsyncIterable<Uint8Array>;
  /** Absent for a pipe, which cannot be read again. */
  source: ByteSource | undefined;
  close(): Promise<void>;
}

export const nameOfInput = (path: string): string => (path === STANDARD_INPUT ? 'Standard input' : path);

export async function openInput(path: string): Promise<Input> {
  if (path === STANDARD_INPUT) {
    if (process.stdin.isTTY) throw new CaptureError('The trace "-" is standard input: pipe a capture into it.');
    return { pieces: process.stdin, source: undefined, close: async () => {} };
  }
  const file = await open(path, 'r').catch((error: unknown) => Promise.reject(readError(path, error)));
  const stats = await file.stat();
  if (stats.isDirectory()) {
    await file.close();
    throw readError(path, { code: 'EISDIR' });
  }
  const stamp = stats.isFile() ? stampOf(file.fd) : undefined;
  return {
    pieces: readPieces(path, file, stamp),
    source: stamp && { path: resolve(path), stamp },
    close: () => file.close(),
  };
}

/** Reads the next piece while the last one is being decoded. */
async function* readPieces(path: string, file: FileHandle, stamp: FileStamp | undefined): AsyncGenerator<Uint8Array> {
  // A capture that is still being recorded is read as far as it went when it was opened.
  const size = stamp?.size ?? Infinity;
  const buffers = [0, 1].map(() => new Uint8Array(Math.min(PIECE_BYTES, size)));
  let total = 0;
  const read = async (buffer: Uint8Array): Promise<Uint8Array | CaptureError> => {
    try {
      const wanted = Math.min(total < 2 * PIECE_BYTES ? EARLY_PIECE_BYTES : PIECE_BYTES, size - total);
      const { bytesRead } = await file.read(buffer, 0, wanted, null);
      total += bytesRead;
      return buffer.subarray(0, bytesRead);
    } catch (error) {
      return readError(path, error);
    }
  };
  let next = read(buffers[0]);
  for (let turn = 1; ; turn ^= 1) {
    const piece = await next;
    if (piece instanceof CaptureError) throw piece;
    if (piece.length === 0) break;
    next = read(buffers[turn]);
    yield piece;
  }
  if (stamp && (total < size || !holdsStampedBytes(file.fd, stamp)))
    throw new CaptureError(`${path} changed while it was being read. Open it again.`);
}

function readError(path: string, error: unknown): CaptureError {
  switch (codeOf(error)) {
    case 'ENOENT':
    case 'ENOTDIR':
      return new CaptureError(`${path} does not exist.`);
    case 'EISDIR':
      return new CaptureError(`${path} is a folder, not a capture file.`);
    default:
      return new CaptureError(`${path} cannot be read: ${causeOf(error)}.`);
  }
}
