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
