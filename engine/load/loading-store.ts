import { type ByteSource, ByteStore } from '../trace/byte-store.ts';
import { SpillFile } from './spill-file.ts';

/** The decoders read setup bytes and descriptors up to a round behind the reader, which is mostly less than this. */
const RECENT_BYTES = 4 * 1024 * 1024;

/** The byte store of the thread that loads a trace. It owns the spill file, and keeps the latest input at hand. */
export class LoadingStore extends ByteStore {
  readonly spill: SpillFile | undefined;
  /** A ring: the byte at `offset` stands at `offset % RECENT_BYTES`. */
  private recent: Uint8Array | undefined;
  private recentEnd = 0;

  /** Without a `source` to read again, the bytes go to a spill file. */
  constructor(source: ByteSource | undefined) {
    const spill = source ? undefined : new SpillFile();
    super(source ?? { path: spill!.path }, () => spill?.flush());
    this.spill = spill;
  }

  /** Takes the next piece of an input whose bytes are kept as they are. */
  append(piece: Uint8Array): void {
    this.spill?.append(piece);
    this.recent ??= new Uint8Array(RECENT_BYTES);
    for (let done = 0; done < piece.length;) {
      const start = this.recentEnd % RECENT_BYTES;
      const part = piece.subarray(done, done + RECENT_BYTES - start);
      this.recent.set(part, start);
      this.recentEnd += part.length;
      done += part.length;
    }
  }

  /** From here on, other threads can read every byte. */
  finishLoading(): void {
    this.spill?.flush();
    this.recent = undefined;
  }

  override read(offset: number, length: number): Uint8Array {
    return this.recentView(offset, length)?.slice() ?? super.read(offset, length);
  }

  override copy(offset: number, length: number, target: Uint8Array, targetStart: number): void {
    const view = this.recentView(offset, length);
    if (view) target.set(view, targetStart);
    else super.copy(offset, length, target, targetStart);
  }

  override close(): void {
    super.close();
    this.spill?.remove();
  }

  private recentView(offset: number, length: number): Uint8Array | undefined {
    const start = offset % RECENT_BYTES;
    const isHeld = offset >= this.recentEnd - RECENT_BYTES && offset + length <= this.recentEnd;
    return isHeld && start + length <= RECENT_BYTES ? this.recent?.subarray(start, start + length) : undefined;
  }
}
