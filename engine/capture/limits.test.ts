import { expect, test } from 'vitest';
import { usbmonCapture } from '../synth/host/usbmon-synth.ts';
import { indexes } from '../testing/bytes.ts';
import { transferRows } from '../testing/digests.ts';
import { openBytes } from '../testing/traces.ts';
import { Pid, TransferFlag, TransferType } from '../trace/vocabulary.ts';
import { MOST_FRAMES } from './host/host-record.ts';
import { MOST_RECORD_BYTES } from './pcap/block-stream.ts';
import { atMicroseconds, pcapFile, pcapngBlocks } from './pcap/testing/files.ts';
import { saleaeCsv, totalPhaseCsv } from './vendor/testing/exports.ts';
import { LONGEST_PACKET } from './vendor/wire-packets.ts';

const ACK = Uint8Array.of(Pid.Ack);
const { section, link, packet } = pcapngBlocks(true);
const pcapng = Buffer.concat([section(), link(288), packet(0, 0n, ACK)]);
const words = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);
const tooLong = MOST_RECORD_BYTES + 4;
const babble = (byte: string) =>
  Array(LONGEST_PACKET + 1)
    .fill(byte)
    .join(' ');

test.each([
  ['a pcap record', [pcapFile([atMicroseconds(1, ACK)]), words(1, 0, tooLong, tooLong)], 'above the limit'],
  ['a pcapng block', [pcapng, words(6, tooLong, 0)], 'above the limit'],
  ['the links of a section', [pcapng, ...indexes(256).map(() => link(288))], 'more than 256 USB links'],
  ['a Saleae packet', [saleaeCsv(), `2,DATA0,,,,${babble('0x00')},0x0000\n`], 'longer than the limit'],
  [
    'a Total Phase packet',
    [totalPhaseCsv(), `2,FS,99,0:02.000.000,,,,00,00,DATA0 packet,${babble('C3')}\n`],
    'longer than the limit',
  ],
])('%s beyond the limit ends the reading, and what came before is kept', async (_, parts, cause) => {
  const trace = await openBytes(Buffer.concat(parts.map((part) => Buffer.from(part))));
  expect(trace.packets.count).toBeGreaterThan(0);
  expect(trace.facts).toMatchObject({ isDamaged: true, warnings: [expect.stringContaining(cause)] });
});

test.each([
  ['$scope module a $end\n', 256, 'nest over 256 deep'],
  ['$var w 1 ! a $end\n', 1_000_000, 'over 1000000 signals'],
])('a VCD file with too many of %j is refused', async (line, most, cause) => {
  await expect(openBytes(line.repeat(most + 1))).rejects.toThrow(cause);
});

test('isochronous frames beyond the limit count as missing data', async () => {
  const frames = indexes(MOST_FRAMES + 1).map((offset) => ({ status: 0, offset, length: 1 }));
  const data = new Uint8Array(frames.length);
  const request = { address: 2, endpointAddress: 0x81, type: TransferType.Isochronous, frames, data };
  const [{ length, payload, flags }] = transferRows(await openBytes(usbmonCapture((synth) => synth.transfer(request))));
  expect([length, payload.length / 2]).toEqual([frames.length, MOST_FRAMES]);
  expect(flags & TransferFlag.DataMissing).not.toBe(0);
});

test('warnings beyond the limit are summed up in one', async () => {
  const foreign = indexes(150).flatMap((at) => [link(1000 + at), packet(at + 1, 0n, ACK)]);
  const { warnings } = (await openBytes(Buffer.concat([pcapng, ...foreign]))).facts;
  expect(warnings.slice(100)).toEqual(['Further warnings about this capture are not listed.']);
});
