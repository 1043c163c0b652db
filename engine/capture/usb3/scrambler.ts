/** The Gen 1 scrambler: x^16 + x^5 + x^4 + x^3 + 1, seeded with all ones by every COM. */

/** The key stream repeats after this many bytes. */
export const KEY_PERIOD = 0xffff;

const FEEDBACK = 0x0039;

function keyStream(): Uint8Array {
  const stream = new Uint8Array(KEY_PERIOD);
  let register = 0xffff;
  for (let bit = 0; bit < KEY_PERIOD * 8; bit++) {
    const key = register >>> 15;
    stream[bit >> 3] |= key << (bit & 7);
    register = ((register << 1) & 0xffff) ^ (key ? FEEDBACK : 0);
  }
  return stream;
}

let stream: Uint8Array | undefined;
let positions: Uint16Array | undefined;

/** The key of the symbol that comes `position` symbols after a COM, not counting SKP. */
export function keyAt(position: number): number {
  return (stream ??= keyStream())[position % KEY_PERIOD];
}

/** Where two bytes stand in the key stream. Every pair but 00 00 stands there exactly once. */
export function positionOfKeys(first: number, second: number): number {
  if (!positions) {
    positions = new Uint16Array(0x10000);
    for (let position = 0; position < KEY_PERIOD; position++) {
      positions[keyAt(position) | (keyAt(position + 1) << 8)] = position;
    }
  }
  return positions[first | (second << 8)];
}
