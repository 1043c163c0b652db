import { describe, expect, test } from 'vitest';
import { dataPacket, handshakePacket, sofPacket, tokenPacket } from '../../synth/usb2/packets.ts';
import { openBytes } from '../../testing/traces.ts';
import { timeOf } from '../../trace/times.ts';
import { Level, Pid, Speed } from '../../trace/vocabulary.ts';
import { exchangeLines } from '../../usb/testing/summaries.ts';
import { pcapFile, pcapngBlocks } from './testing/files.ts';

const SOF = sofPacket(1);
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
    const blocks = packets.flatMap((bytes) => [packet(0, 0n, bytes), block(0x99, SOF), packet(1, 0n, bytes)]);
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

const { option, section, link, packet } = pcapngBlocks(true);

test('an interface that is not USB is left out, with a warning', async () => {
  const trace = await openBytes(Buffer.concat([section(), link(1), link(294), packet(0, 0n, SOF), packet(1, 0n, SOF)]));
  expect(trace.packets.count).toBe(1);
  expect(trace.facts.warnings).toEqual([expect.stringContaining('link type 1')]);
});

test('a time that goes backwards keeps the order of the file', async () => {
  const trace = await openBytes(Buffer.concat([section(), link(294), packet(0, 10n, SOF), packet(0, 9n, SOF)]));
  expect(timeOf(trace, Level.Packet, 1)).toEqual({ seconds: -1, nanoseconds: 999_999_000 });
});

test('an export from a newer Busproof is refused by name', async () => {
  const file = Buffer.concat([section(option(4, Buffer.from('Busproof trace format 99'))), link(294)]);
  await expect(openBytes(file)).rejects.toThrow('needs a newer Busproof');
});
