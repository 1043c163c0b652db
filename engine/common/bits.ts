export function int32(bytes: Uint8Array, at: number, isLittleEndian = true): number {
  return isLittleEndian
    ? bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)
    : bytes[at + 3] | (bytes[at + 2] << 8) | (bytes[at + 1] << 16) | (bytes[at] << 24);
}

export function uint16(bytes: Uint8Array, at: number, isLittleEndian = true): number {
  return isLittleEndian ? bytes[at] | (bytes[at + 1] << 8) : bytes[at + 1] | (bytes[at] << 8);
}

export function reversedBits(value: number, bitCount: number): number {
  let result = 0;
  for (let bit = 0; bit < bitCount; bit++) result = (result << 1) | ((value >> bit) & 1);
  return result;
}

/** Bytes past the end count as 0. Exact up to 2^53. */
export function littleEndian(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let byte = size - 1; byte >= 0; byte--) value = value * 256 + (bytes[at + byte] ?? 0);
  return value;
}

export function bigEndian(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let byte = 0; byte < size; byte++) value = value * 256 + (bytes[at + byte] ?? 0);
  return value;
}
