/** pcap and pcapng files in the variants that our own writer never produces. */

function numbers(isLittleEndian: boolean, ...fields: [bytes: 2 | 4 | 8, value: number | bigint][]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const digits = BigInt.asUintN(8 * bytes, BigInt(value)).toString(16);
      const bigEndian = Buffer.from(digits.padStart(2 * bytes, '0'), 'hex');
      return isLittleEndian ? bigEndian.reverse() : bigEndian;
    }),
  );
}

export interface PcapRecord {
  seconds: number;
  fraction: number;
  bytes: Uint8Array;
}

export function pcapFile(records: PcapRecord[], { isLittleEndian = true, magic = 0xa1b2c3d4, linkType = 288 } = {}) {
  const header = numbers(isLittleEndian, [4, magic], [2, 2], [2, 4], [8, 0], [4, 0xffff], [4, linkType]);
  return Buffer.concat([header, ...pcapRecords(records, isLittleEndian)]);
}

export function pcapRecords(records: PcapRecord[], isLittleEndian: boolean): Uint8Array[] {
  return records.flatMap(({ seconds, fraction, bytes }) => {
    const header = Buffer.allocUnsafe(16);
    [seconds, fraction, bytes.length, bytes.length].forEach((value, field) => header.writeUInt32LE(value, 4 * field));
    return [isLittleEndian ? header : header.swap32(), bytes];
  });
}

export const atMicroseconds = (microseconds: number, bytes: ArrayLike<number>): PcapRecord => ({
  seconds: Math.floor(microseconds / 1e6),
  fraction: microseconds % 1e6,
  bytes: Uint8Array.from(bytes),
});

export function pcapngBlocks(isLittleEndian: boolean) {
  const padded = (bytes: Uint8Array) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);
  const fields = numbers.bind(null, isLittleEndian);
  const block = (type: number, ...parts: Uint8Array[]) => {
    const body = Buffer.concat(parts.map(padded));
    return Buffer.concat([fields([4, type], [4, body.length + 12]), body, fields([4, body.length + 12])]);
  };
  const option = (code: number, value: Uint8Array) =>
    Buffer.concat([fields([2, code], [2, value.length]), padded(value)]);
  return {
    block,
    option,
    section: (...options: Uint8Array[]) =>
      block(0x0a0d0d0a, fields([4, 0x1a2b3c4d], [2, 1], [2, 0], [8, -1]), ...options),
    link: (linkType: number, ...options: Uint8Array[]) => block(1, fields([2, linkType], [2, 0], [4, 0]), ...options),
    packet: (link: number, ticks: bigint, bytes: Uint8Array) =>
      block(6, fields([4, link], [4, ticks >> 32n], [4, ticks], [4, bytes.length], [4, bytes.length]), bytes),
  };
}
