/** The CRCs of header packets and payloads. Like those of USB 2 they shift right; results are in wire order. */
import { uint16 } from '../../common/bits.ts';
import { bitsAt, CRC32_BYTES } from '../../trace/usb3-fields.ts';
import { crcTable, hasValidCrc5 } from '../crc.ts';

const CRC16_TABLE = crcTable(new Int32Array(256), 0xd008);
const CRC32_TABLE = crcTable(new Int32Array(4 * 256), 0xedb88320);
const HEADER_WORD_BYTES = 12;

/** Of the three double words that begin at `start`. */
export function headerCrc16(bytes: Uint8Array, start = 0): number {
  let crc = 0xffff;
  for (let at = start; at < start + HEADER_WORD_BYTES; at++) crc = (crc >>> 8) ^ CRC16_TABLE[(crc ^ bytes[at]) & 0xff];
  return crc ^ 0xffff;
}

export function payloadCrc32(bytes: Uint8Array, start = 0, end: number = bytes.length): number {
  const table = CRC32_TABLE;
  let crc = -1;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    crc =
      table[0x300 + ((crc ^ bytes[at]) & 0xff)] ^
      table[0x200 + (((crc >>> 8) ^ bytes[at + 1]) & 0xff)] ^
      table[0x100 + (((crc >>> 16) ^ bytes[at + 2]) & 0xff)] ^
      table[(crc >>> 24) ^ bytes[at + 3]];
  }
  for (; at < end; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 0xff];
  return ~crc >>> 0;
}

/** Of a link command word or a link control word. */
export const hasSoundWord = (bytes: Uint8Array, at: number): boolean => hasValidCrc5(uint16(bytes, at));

export function hasSoundHeaderCrc(bytes: Uint8Array, start: number): boolean {
  return headerCrc16(bytes, start) === uint16(bytes, start + HEADER_WORD_BYTES);
}

export function hasSoundControlWord(header: Uint8Array, start: number): boolean {
  return hasSoundWord(header, start + HEADER_WORD_BYTES + 2);
}

/** `end` is after the CRC. */
export function hasSoundPayloadCrc(bytes: Uint8Array, start: number, end: number): boolean {
  const crcStart = end - CRC32_BYTES;
  return crcStart >= start && payloadCrc32(bytes, start, crcStart) === bitsAt(bytes.subarray(crcStart, end), 0, 32);
}
