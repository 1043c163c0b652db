import { limitExceeded } from '../runtime/script-error.ts';
import { LIMITS } from '../syntax/limits.ts';

/** Immutable bytes. The array given to the constructor is not copied, and is never written to. */
export class Raw {
  /** The variable or list that holds the only reference to this value and its bytes. See store.ts. */
  owner: object | null = null;
  /** Whether `data` is ours and its bytes past `length` are free. Only the longest value on an array has room. */
  private hasRoom = false;
  // Declared only, for the same reason as the fields of `List`.
  /** May be longer than `length`. */
  declare readonly data: Uint8Array;
  declare readonly length: number;

  constructor(data: Uint8Array, length = data.length) {
    this.data = data;
    this.length = length;
  }

  /** Exactly the value's bytes, for reading only. */
  get bytes(): Uint8Array {
    return this.length === this.data.length ? this.data : this.data.subarray(0, this.length);
  }

  /** With `start` and `direct`, this lets compiled code index a raw just as it does a `List`. */
  get items(): Uint8Array {
    return this.data;
  }

  get start(): number {
    return 0;
  }

  get direct(): number {
    return this.length;
  }

  /** Null outside the bytes. */
  at(index: number): number | null {
    return index >>> 0 < this.length ? this.data[index] : null;
  }

  concat(other: Raw): Raw {
    const joined = this.extended(other.length);
    joined.data.set(other.bytes, this.length);
    return joined;
  }

  /** A longer value, whose new bytes the caller fills in. Repeated use takes linear time. */
  extended(count: number): Raw {
    const length = this.length + count;
    if (length > LIMITS.rawLength) throw limitExceeded('A raw value', LIMITS.rawLength, 'bytes');
    let { data } = this;
    if (!this.hasRoom || length > data.length) {
      data = new Uint8Array(this.hasRoom ? Math.min(length * 2, LIMITS.rawLength) : length);
      data.set(this.bytes);
    }
    this.hasRoom = false;
    const longer = new Raw(data, length);
    longer.hasRoom = true;
    return longer;
  }
}
