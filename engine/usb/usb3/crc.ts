/** The CRCs of header packets and payloads. Like those of USB 2 they shift right; results are in wire order. */
import { bitsAt, CRC32_BYTES } from '../../trace/usb3-fields.ts';
import { hasValidCrc5 } from '../crc.ts';

function tableOf(polynomial: number, slices: number): Int32Array {
  const table = new Int32Array(slices * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let slice = 0; slice < slices; slice++) {
      for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ polynomial : crc >>> 1;
      table[slice * 256 + byte] = crc;
    }
  }
  return table;
}

const CRC16_TABLE = tableOf(0xd008, 1);
const CRC32_TABLE = tableOf(0xedb88320, 4);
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

const wordAt = (bytes: Uint8Array, at: number): number => bytes[at] | (bytes[at + 1] << 8);

/** Of a link command word or a link control word. */
export const hasSoundWord = (bytes: Uint8Array, at: number): boolean => hasValidCrc5(wordAt(bytes, at));

export function hasSoundHeaderCrc(bytes: Uint8Array, start: number): boolean {
  return headerCrc16(bytes, start) === wordAt(bytes, start + HEADER_WORD_BYTES);
}

export function hasSoundControlWord(header: Uint8Array, start: number): boolean {
  return hasSoundWord(header, start + HEADER_WORD_BYTES + 2);
}

/** `end` is after the CRC. */
export function hasSoundPayloadCrc(bytes: Uint8Array, start: number, end: number): boolean {
  const crcStart = end - CRC32_BYTES;
  return crcStart >= start && payloadCrc32(bytes, start, crcStart) === bitsAt(bytes.subarray(crcStart, end), 0, 32);
}
