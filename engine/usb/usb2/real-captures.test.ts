import { describe, expect, test } from 'vitest';
import { indexes } from '../../testing/bytes.ts';
import { capturesIn, hasCaptures } from '../../testing/captures.ts';
import { openCapture } from '../../testing/traces.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { BusCondition, Level, PacketKind, Speed } from '../../trace/vocabulary.ts';
import { exchangeLines, transferLines } from '../testing/summaries.ts';

const open = (name) => openCapture(`usb2-wire/${name}`);

const conditionsOf = (trace) =>
  indexes(trace.packets.count)
    .filter((packet) => trace.packets.chunkOf(packet).kind[packet & ROW_MASK] === PacketKind.BusCondition)
    .map((packet) => BusCondition[trace.packets.chunkOf(packet).fields[packet & ROW_MASK]]);

describe.skipIf(!hasCaptures)('real wire captures', () => {
  test.each([
    ['mouse.pcap', Speed.Low, true],
    ['emf2022-badge.pcap', Speed.Full, true],
    ['iso-ambiguous.pcap', Speed.Full, false],
    ['ksolti-core-enum.pcap', Speed.Full, false],
    ['hackrf-dfu-enum.pcap', Speed.High, true],
    ['address-reuse.pcap', Speed.High, false],
    ['bad-descriptor-length.pcap', Speed.High, false],
  ])('infers the speed of %s, and whether its times are real', async (name, speed, hasUnrealTimes) => {
    const trace = await open(name);
    expect(trace.devices.map((device) => device.speed)).toContain(speed);
    expect(trace.facts).toMatchObject({ isSpeedInferred: true, hasUnrealTimes });
  });

  test.each(capturesIn('usb2-wire'))('sees no toggle error in %s', async (name) => {
    expect(exchangeLines(await openCapture(name)).filter((line) => line.includes('!Toggle'))).toEqual([]);
  });

  test('keeps apart two devices that get the same address', async () => {
    const { devices } = await open('address-reuse.pcap');
    expect(devices.map(({ address, vendorId }) => [address, vendorId])).toEqual([
      [1, 0x05ac],
      [1, 0x2ca3],
    ]);
  });

  test('places a low-speed device behind its hub', async () => {
    const trace = await open('split-enum.pcap');
    expect(trace.devices[0]).toMatchObject({ address: 14, speed: Speed.Low, behind: { hubAddress: 12, port: 2 } });
    expect(exchangeLines(trace, Level.Split).slice(0, 2)).toEqual(['Setup 0.0 Ack', 'In 0.0']);
  });

  test('a keep-alive does not divide a transaction', async () => {
    const trace = await open('ls-keepalive-divided-transaction.pcapng');
    expect(exchangeLines(trace).filter((line) => line.includes('Incomplete'))).toEqual([]);
    expect(conditionsOf(trace)).toEqual(expect.arrayContaining(['Reset', 'KeepAlive']));
  });

  test("reads usb-sniffer's reset and chirps, and ends a read where its command says", async () => {
    const trace = await open('usb_hs_flash_drive.pcapng');
    expect(conditionsOf(trace)).toEqual(expect.arrayContaining(['Reset', 'ChirpK', 'ChirpJ']));
    expect(trace.facts).toMatchObject({ hasFoldedFrames: true, isSpeedInferred: false });
    expect(transferLines(trace)).toEqual(expect.arrayContaining(['Bulk In 26.1 Completed 512 bytes']));
  });

  test('takes data that never has a handshake for isochronous', async () => {
    const lines = transferLines(await open('iso-ambiguous.pcap'));
    expect(lines.length).toBeGreaterThan(20);
    expect(lines.filter((line) => !line.startsWith('Isochronous'))).toEqual([]);
  });

  test('a damaged token stays visible and invents no device', async () => {
    const trace = await open('bad-crcs.pcap');
    expect(exchangeLines(trace).filter((line) => line.includes('!Crc5'))).toHaveLength(2);
    expect(trace.devices.map(({ address }) => address)).toEqual([7]);
  });
});
