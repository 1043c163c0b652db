import type { Usb3Unit } from './usb3-record.ts';

/** An event of one direction of the link, on its way from symbols to a record. Times are in nanoseconds. */
export interface LinkEvent {
  unit: Usb3Unit;
  start: number;
  end: number;
  /** `Usb3Flag` bits. */
  flags: number;
  count: number;
  bytes: Uint8Array;
}

/** An event as the framer finds it. `LogicalIdle` stands for any data symbols between packets. */
export interface FramedEvent extends LinkEvent {
  /** The scrambler position of its first byte. Undefined where its bytes are never scrambled. */
  keyPosition: number | undefined;
}

export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** The bytes of a `Symbols` event. */
export function storeSymbols(symbols: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(symbols.length * 2);
  for (let at = 0; at < symbols.length; at++) {
    bytes[at * 2] = symbols[at];
    bytes[at * 2 + 1] = symbols[at] >> 8;
  }
  return bytes;
}
