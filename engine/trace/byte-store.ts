import { closeSync, openSync, readSync } from 'node:fs';
import { type FileStamp, holdsStampedBytes } from './file-stamp.ts';

const PAGE_BYTES = 32 * 1024;
const CACHED_PAGES = 512;

/** Where a trace's bytes are: in the capture itself, or in a spill file. */
export interface ByteSource {
  path: string;
  /** Absent for a spill file, which only we write. */
  stamp?: FileStamp;
}

class SourceChangedError extends Error {
  constructor(path: string) {
    super(`${path} changed on disk after it was opened. Open it again.`);
    this.name = 'SourceChangedError';
  }
}

/** Reads packet and payload bytes through a page cache of fixed size. Each thread has its own. */
export class ByteStore {
  private descriptor: number | undefined;
  private readonly pages = new Map<number, Uint8Array>();
  private lastPageNumber = -1;
  private lastPage: Uint8Array = new Uint8Array(0);

  /** `beforeMiss` lets the writer of a spill file flush what a read is about to need. */
  constructor(
    readonly source: ByteSource,
    private readonly beforeMiss?: () => void,
  ) {}

  /** The result may be a view of a cache page: it stays valid, and must not be written to. */
  read(offset: number, length: number): Uint8Array {
    if (length === 0) return new Uint8Array(0);
    const start = offset % PAGE_BYTES;
    if (start + length <= PAGE_BYTES) return this.page(offset, start + length).subarray(start, start + length);
    const bytes = new Uint8Array(length);
    this.copy(offset, length, bytes, 0);
    return bytes;
  }

  copy(offset: number, length: number, target: Uint8Array, targetStart: number): void {
    for (let done = 0; done < length;) {
      const start = (offset + done) % PAGE_BYTES;
      const end = Math.min(PAGE_BYTES, start + length - done);
      target.set(this.page(offset + done, end).subarray(start, end), targetStart + done);
      done += end - start;
    }
  }

  /** Holds the file open from now on, so that renaming or deleting it does no harm. */
  open(): number {
    try {
      return (this.descriptor ??= openSync(this.source.path, 'r'));
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ENOENT' ? new SourceChangedError(this.source.path) : error;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.pages.clear();
    this.lastPageNumber = -1;
  }

  private page(offset: number, bytesNeeded: number): Uint8Array {
    const number = Math.floor(offset / PAGE_BYTES);
    if (number === this.lastPageNumber && this.lastPage.length >= bytesNeeded) return this.lastPage;
    let page = this.pages.get(number);
    if (page === undefined || page.length < bytesNeeded) page = this.load(number, bytesNeeded);
    // A Map keeps insertion order, so setting the key anew makes it the most recently used.
    this.pages.delete(number);
    this.pages.set(number, page);
    if (this.pages.size > CACHED_PAGES) this.pages.delete(this.pages.keys().next().value as number);
    this.lastPageNumber = number;
    return (this.lastPage = page);
  }

  private load(number: number, bytesNeeded: number): Uint8Array {
    this.beforeMiss?.();
    const descriptor = this.open();
    const { stamp, path } = this.source;
    if (stamp && !holdsStampedBytes(descriptor, stamp)) throw new SourceChangedError(path);
    const page = new Uint8Array(Buffer.allocUnsafeSlow(PAGE_BYTES).buffer);
    const length = readSync(descriptor, page, 0, PAGE_BYTES, number * PAGE_BYTES);
    if (length < bytesNeeded) throw new SourceChangedError(path);
    return page.subarray(0, length);
  }
}
