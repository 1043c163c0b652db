/** The largest record or block that a pcap or pcapng file may hold. */
export const MOST_RECORD_BYTES = 128 * 1024 * 1024;

/** Joins pushed pieces, so that a reader always sees its next block whole. */
export class BlockStream {
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  /** The unread part of `bytes`; the reader advances `position`. */
  position = 0;
  end = 0;
  /** Where `bytes[0]` stands in the input. */
  baseOffset = 0;

  append(piece: Uint8Array): void {
    const unread = this.bytes.subarray(this.position, this.end);
    const length = unread.length + piece.length;
    if (length > this.bytes.length) {
      this.bytes = new Uint8Array(2 * length);
      this.view = new DataView(this.bytes.buffer);
      this.bytes.set(unread);
    } else if (this.position > 0) {
      this.bytes.copyWithin(0, this.position, this.end);
    }
    this.bytes.set(piece, unread.length);
    this.baseOffset += this.position;
    this.position = 0;
    this.end = length;
  }

  get available(): number {
    return this.end - this.position;
  }

  get offset(): number {
    return this.baseOffset + this.position;
  }
}
