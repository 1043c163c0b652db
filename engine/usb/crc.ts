/** USB's CRCs shift right, start with all ones and are inverted at the end. Results are in wire order. */

const CRC5_POLYNOMIAL = 0x14;
const CRC16_POLYNOMIAL = 0xa001;

export function crc5(value: number, bitCount: number): number {
  let crc = 0x1f;
  for (let bit = 0; bit < bitCount; bit++)
    crc = (crc ^ (value >>> bit)) & 1 ? (crc >>> 1) ^ CRC5_POLYNOMIAL : crc >>> 1;
  return crc ^ 0x1f;
}

const CRC5_OF_11_BITS = Uint8Array.from({ length: 0x800 }, (_, value) => crc5(value, 11));

/** The 16-bit word of a token, SOF, LPM packet or USB 3 link command: 11 bits and their CRC-5. */
export function withCrc5(elevenBits: number): number {
  return elevenBits | (CRC5_OF_11_BITS[elevenBits] << 11);
}

export function hasValidCrc5(word: number): boolean {
  return CRC5_OF_11_BITS[word & 0x7ff] === word >>> 11;
}

/** Fills slices of 256. Slice `n` gives the effect of a byte with `n` more after it, so several bytes take one step. */
export function crcTable<Table extends Uint16Array | Int32Array>(table: Table, polynomial: number): Table {
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let at = byte; at < table.length; at += 256) {
      for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ polynomial : crc >>> 1;
      table[at] = crc;
    }
  }
  return table;
}

const SLICES = crcTable(new Uint16Array(8 * 256), CRC16_POLYNOMIAL);

/** The CRC of a USB 2 data packet's payload. */
export function crc16(bytes: Uint8Array, start = 0, end: number = bytes.length): number {
  const slices = SLICES;
  let crc = 0xffff;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    crc =
      slices[0x700 + ((crc ^ bytes[at]) & 0xff)] ^
      slices[0x600 + ((crc >>> 8) ^ bytes[at + 1])] ^
      slices[0x500 + bytes[at + 2]] ^
      slices[0x400 + bytes[at + 3]] ^
      slices[0x300 + bytes[at + 4]] ^
      slices[0x200 + bytes[at + 5]] ^
      slices[0x100 + bytes[at + 6]] ^
      slices[bytes[at + 7]];
  }
  for (; at < end; at++) crc = (crc >>> 8) ^ slices[(crc ^ bytes[at]) & 0xff];
  return crc ^ 0xffff;
}
