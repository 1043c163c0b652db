import { List, Raw, type Value } from '../values/value.ts';

const NO_BYTES = new Uint8Array();

/** The source and position that GetNBits, NextNBits and PeekNBits share. Bit 0 is the top bit of byte 0. */
export class BitCursor {
  offset = 0;
  littleEndian = false;
  private bytes: Uint8Array = NO_BYTES;
  /** Set if the source is a list, which is read where it lies so that positioning costs nothing. */
  private list: List | null = null;
  /** -1 while there is no source. */
  private bitLength = -1;

  /** `charge` is passed each wide field that had to be copied. */
  constructor(private readonly charge: (copy: Value) => Value) {}

  get(source: Value, offset: Value, count: Value): Value {
    this.list = source instanceof List ? source : null;
    this.bitLength = source instanceof List || source instanceof Raw ? source.length * 8 : -1;
    if (source instanceof Raw) this.bytes = source.data;
    else if (typeof source === 'number') {
      this.bytes = Uint8Array.of(source, source >> 8, source >> 16, source >> 24);
      this.bitLength = 32;
    }
    if (typeof offset === 'number' && offset >= 0) this.offset = offset;
    else this.bitLength = -1;
    return this.next(count);
  }

  /** A read that fails leaves the cursor where it was. */
  next(count: Value): Value {
    const { offset } = this;
    if (count !== 8 || (offset & 7) !== 0 || offset >= this.bitLength || this.list !== null)
      return this.nextField(count);
    this.offset = offset + 8;
    return this.bytes[offset >> 3];
  }

  private nextField(count: Value): Value {
    const value = this.peek(count);
    if (value !== null) this.offset += count as number;
    return value;
  }

  peek(count: Value): Value {
    if (typeof count !== 'number' || count < 0 || this.offset + count > this.bitLength) return null;
    if (this.list !== null && !this.holdsIntegers(this.list, count)) return null;
    if (count > 32) return this.sequence(count);
    const value = this.integer(this.offset, count);
    if (!this.littleEndian || count <= 8 || count % 8 !== 0) return value;
    const swapped = (value << 24) | ((value & 0xff00) << 8) | ((value >>> 8) & 0xff00) | (value >>> 24);
    return (swapped >>> (32 - count)) | 0;
  }

  /** A list may hold the null of a byte that a capture lacks, which must not read as zero. */
  private holdsIntegers(list: List, count: number): boolean {
    for (let index = this.offset >>> 3; index * 8 < this.offset + count; index++) {
      if (typeof list.at(index) !== 'number') return false;
    }
    return true;
  }

  private byte(index: number): number {
    return this.list === null ? this.bytes[index] : (this.list.at(index) as number) & 0xff;
  }

  private integer(offset: number, count: number): number {
    let value = 0;
    for (let bit = offset, end = offset + count; bit < end;) {
      const available = 8 - (bit & 7);
      const taken = Math.min(available, end - bit);
      value = (value << taken) | ((this.byte(bit >>> 3) >> (available - taken)) & ((1 << taken) - 1));
      bit += taken;
    }
    return value;
  }

  /** A last byte that is not full has its bits at the top. */
  private sequence(count: number): Value {
    const { offset } = this;
    if (this.list === null && ((offset | count) & 7) === 0) {
      return new Raw(this.bytes.subarray(offset / 8, (offset + count) / 8));
    }
    const bytes = new Uint8Array(Math.ceil(count / 8));
    for (let index = 0; index < bytes.length; index++) {
      const bits = Math.min(8, count - index * 8);
      bytes[index] = this.integer(offset + index * 8, bits) << (8 - bits);
    }
    return this.charge(this.list === null ? new Raw(bytes) : List.of(Array.from(bytes)));
  }
}
