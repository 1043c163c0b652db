import { createGunzip } from 'node:zlib';
import { CaptureDamage, CaptureError } from '../capture/format.ts';

/** Captures shrink by 3 to 100 times. Beyond both of these limits, a file is made to fill the disk. */
export const GZIP_LIMITS = { bytes: 1024 ** 3, ratio: 500 };
const OUTPUT_PIECE_BYTES = 256 * 1024;

/** zlib drops the output of the step in which it meets damage, so a step is a small part of what came before it. */
const stepBytesAfter = (packed: number): number => Math.max(64, Math.min(16 * 1024, Math.floor(packed / 64)));

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** Gives all that can be expanded, and then throws `CaptureDamage` if the stream is cut or corrupt. */
export async function* gunzip(
  pieces: AsyncIterable<Uint8Array>,
  limits: typeof GZIP_LIMITS = GZIP_LIMITS,
): AsyncGenerator<Uint8Array> {
  const zlib = createGunzip({ chunkSize: OUTPUT_PIECE_BYTES });
  const ready: Uint8Array[] = [];
  let packed = 0;
  let expanded = 0;
  let failure: NodeJS.ErrnoException | undefined;
  let wake = (): void => {};
  zlib.on('data', (piece: Uint8Array) => {
    ready.push(piece);
    expanded += piece.length;
  });
  zlib.on('error', (error) => (failure = error));
  zlib.on('close', () => wake());
  const step = (start: () => void): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
      if (zlib.destroyed) resolve();
      else start();
    });

  try {
    for await (const piece of pieces) {
      for (let at = 0; at < piece.length && !zlib.destroyed;) {
        const part = piece.subarray(at, at + stepBytesAfter(packed));
        at += part.length;
        await step(() => zlib.write(part, () => wake()));
        packed += part.length;
        if (expanded > limits.bytes && expanded > packed * limits.ratio) {
          throw new CaptureError(
            `This gzip file expands to more than ${limits.ratio} times its size, which is above the limit. ` +
              'If it is a capture, unpack it first.',
          );
        }
        yield* ready.splice(0);
      }
      if (zlib.destroyed) break;
    }
    await step(() => zlib.end());
    yield* ready.splice(0);
  } finally {
    zlib.destroy();
  }
  if (!failure) return;
  const cause =
    failure.code === 'Z_BUF_ERROR'
      ? 'ends early'
      : `is corrupt (${failure.message}), and what it gave before may be wrong too`;
  throw new CaptureDamage(expanded, `the gzip stream ${cause}`);
}
