import { describe, expect, test } from 'vitest';
import { encodeUsbmon } from '../host/usbmon-encoder.ts';
import { dataPacket, handshakePacket, sofPacket, tokenPacket } from '../../synth/usb2/packets.ts';
import { indexes } from '../../testing/bytes.ts';
import { openBytes } from '../../testing/traces.ts';
import { timeOf } from '../../trace/times.ts';
import { Level, Pid, Speed, TransferType } from '../../trace/vocabulary.ts';
import { exchangeLines } from '../../usb/testing/summaries.ts';
import { pcapFile, pcapngBlocks } from './testing/files.ts';

const SOF = sofPacket(1);
const NAME_RESOLUTION = 4;
const TIME_RESOLUTION = 9;

describe.each([true, false])('little-endian: %s', (isLittleEndian) => {
  const { block, option, section, link, packet } = pcapngBlocks(isLittleEndian);

  test.each([
    [0xa1b2c3d4, 7000],
    [0xa1b23c4d, 7],
  ])('pcap with magic %i keeps exact times over years', async (magic, nanoseconds) => {
    const records = [
      { seconds: 1_700_000_000, fraction: 5, bytes: SOF },
      { seconds: 1_900_000_000, fraction: 12, bytes: SOF },
    ];
    const trace = await openBytes(pcapFile(records, { isLittleEndian, magic }));
    expect(timeOf(trace, Level.Packet, 1)).toEqual({ seconds: 200_000_000, nanoseconds });
  });

  test.each([
    [3, 1_500n, { seconds: 1, nanoseconds: 500_000_000 }],
    [9, 86_400_000_000_001n, { seconds: 86_400, nanoseconds: 1 }],
    [12, 2_000_000_003_000n, { seconds: 2, nanoseconds: 3 }],
    [0x80 | 10, 1_536n, { seconds: 1, nanoseconds: 500_000_000 }],
  ])('pcapng with time resolution %i', async (resolution, ticks, time) => {
    const start = resolution === 9 ? 1_700_000_000_999_999_999n : 0n;
    const header = [section(), link(294, option(TIME_RESOLUTION, Uint8Array.of(resolution)))];
    const trace = await openBytes(Buffer.concat([...header, packet(0, start, SOF), packet(0, start + ticks, SOF)]));
    expect(timeOf(trace, Level.Packet, 1)).toEqual(time);
  });

  test('interleaved interfaces are separate buses, each at its own speed', async () => {
    const packets = [tokenPacket(Pid.In, 1, 1), dataPacket(Pid.Data0, [1]), handshakePacket(Pid.Ack)];
    const blocks = packets.flatMap((bytes) => [
      packet(0, 0n, bytes),
      block(NAME_RESOLUTION, SOF),
      packet(1, 0n, bytes),
    ]);
    const trace = await openBytes(Buffer.concat([section(), link(293), link(295), ...blocks]));
    expect(exchangeLines(trace)).toEqual(['In 1.1 Ack', 'In 1.1 Ack']);
    expect(trace.devices.map(({ bus, speed }) => [bus, speed])).toEqual([
      [0, Speed.Low],
      [1, Speed.High],
    ]);
  });

  test('a second section may have the other byte order', async () => {
    const other = pcapngBlocks(!isLittleEndian);
    const first = [section(), link(294), packet(0, 0n, SOF)];
    const trace = await openBytes(
      Buffer.concat([...first, other.section(), other.link(294), other.packet(0, 5n, SOF)]),
    );
    expect(timeOf(trace, Level.Packet, 1)).toEqual({ seconds: 0, nanoseconds: 5000 });
  });
});

const { block, option, section, link, packet } = pcapngBlocks(true);

test('an interface that is not USB is left out, with a warning', async () => {
  const trace = await openBytes(Buffer.concat([section(), link(1), link(294), packet(0, 0n, SOF), packet(1, 0n, SOF)]));
  expect(trace.packets.count).toBe(1);
  expect(trace.facts.warnings).toEqual([expect.stringContaining('link type 1')]);
});

test('a file without USB is named as such even when it is cut', async () => {
  const file = Buffer.concat([section(), link(1), packet(0, 0n, SOF)]);
  await expect(openBytes(file.subarray(0, -3))).rejects.toThrow('Ethernet traffic');
});

test.each([
  ['a block of unknown type', block(0x16, SOF), 'offset 104 was left out: its block type 0x00000016 is unknown'],
  ['a record that is no bus note', packet(1, 0n, SOF), 'offset 132 was left out'],
  ['a packet cut short', packet(0, 0n, SOF).fill(2, 20, 21), 'offset 132, has 2 bytes in the file and had 3'],
  ['dropped records', block(5, Buffer.alloc(12), option(5, Buffer.alloc(8).fill(3, 0, 1))), 'dropped records'],
])('pcapng warns of %s, and reads on', async (_, odd, warning) => {
  const trace = await openBytes(
    Buffer.concat([section(), link(294), link(252), packet(0, 0n, SOF), odd, packet(0, 9n, SOF)]),
  );
  expect(timeOf(trace, Level.Packet, trace.packets.count - 1).nanoseconds).toBe(9000);
  expect(trace.facts.warnings).toEqual([expect.stringContaining(warning)]);
});

describe('the lengths of a host-side pcap record', () => {
  const RECORD_BYTES = 16 + 68;
  const [CAPTURED, ORIGINAL] = [8, 12];
  const request = { bus: 1, address: 2, endpointAddress: 2, type: TransferType.Bulk, length: 4, data: Buffer.alloc(4) };
  const offsetOf = (record: number) => 24 + record * RECORD_BYTES;

  function openWith(record: number, fields: number[], value: number) {
    const time = { seconds: 1_700_000_000, nanoseconds: 0 };
    const records = indexes(1000).map((id) => ({
      ...time,
      fraction: id,
      bytes: encodeUsbmon({ ...request, time, id }),
    }));
    const file = pcapFile(records, { linkType: 220 });
    for (const field of fields) file.writeUInt32LE(value, offsetOf(record) + field);
    return openBytes(file);
  }

  test.each([
    ['too short', [CAPTURED], 66],
    ['too long', [CAPTURED], 100],
    ['just long enough to swallow the next record', [CAPTURED], 68 + RECORD_BYTES],
    ['beyond the snapshot length', [CAPTURED, ORIGINAL], 70_000],
  ])('end the reading at that record when %s', async (_, fields, value) => {
    const trace = await openWith(5, fields, value);
    expect(trace.transfers.count).toBe(5);
    expect(trace.facts.warnings).toEqual([expect.stringContaining(`damaged at offset ${offsetOf(5)}:`)]);
  });

  // Record 389 straddles two pieces of the input, and 999 is the last.
  test.each(
    [5, 389, 999].flatMap((record) => [
      [record, 64],
      [record, 9000],
    ]),
  )('may disagree, as record %i does with %i', async (record, value) => {
    const trace = await openWith(record, [ORIGINAL], value);
    expect([trace.transfers.count, trace.facts.warnings]).toEqual([1000, []]);
  });
});

test('a time that goes backwards keeps the order of the file', async () => {
  const trace = await openBytes(Buffer.concat([section(), link(294), packet(0, 10n, SOF), packet(0, 9n, SOF)]));
  expect(timeOf(trace, Level.Packet, 1)).toEqual({ seconds: -1, nanoseconds: 999_999_000 });
});

test('an export from a newer Busproof is refused by name', async () => {
  const file = Buffer.concat([section(option(4, Buffer.from('Busproof trace format 99'))), link(294)]);
  await expect(openBytes(file)).rejects.toThrow('needs a newer Busproof');
});
