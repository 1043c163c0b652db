/** The little that is public of real SuperSpeed traffic. Nothing here comes from our synthesizer or our scrambler. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openTrace } from '../../load/open-trace.ts';
import { capturePath, hasCaptures } from '../../testing/captures.ts';
import { openBytes, openCapture } from '../../testing/traces.ts';
import { setupOfTransfer } from '../../trace/setup.ts';
import { PacketError } from '../../trace/vocabulary.ts';
import { payloadCrc32 } from '../../usb/usb3/crc.ts';
import { eventRows, faultyRows, summaries } from '../../usb/usb3/testing/links.ts';
import { keyAt } from './scrambler.ts';

const bytesOf = (hex: string) => [...Buffer.from(hex.replaceAll(' ', ''), 'hex')];
const vectors = () => JSON.parse(readFileSync(capturePath('usb3-link/vectors.json'), 'utf8'));
const k = (hex: string) => bytesOf(hex).map((byte) => byte | 0x100);
const idle = Array(8).fill(0);

function recordedSymbols(): number[] {
  return vectors().packets.flatMap(({ header, payload, crc32 }) => [
    ...idle,
    ...k('fbfbfbf7'),
    ...bytesOf(header),
    ...(payload ? [...k('5c5c5cf7'), ...bytesOf(payload + crc32), ...k('fdfdfdf7')] : []),
  ]);
}

function csvOf(symbols: number[]) {
  const row = (symbol: number, at: number) =>
    `${at * 2},tx,${(symbol & 0xff).toString(16).padStart(2, '0')},${symbol >> 8}`;
  return ['time_ns,channel,data,datak', ...symbols.map(row), ''].join('\n');
}

const DECODED = [
  'LMP Port Capability, Downstream',
  'DP ADDR 0, ENDP 0, SeqN 0, Setup, 8 bytes',
  'DP ADDR 25, ENDP 0, SeqN 0, 1 byte',
];

describe.skipIf(!hasCaptures)('recorded vectors', () => {
  it('has the published key stream', () => {
    const keys = bytesOf(vectors().scramblerKeyStream);
    expect(keys.map((_, position) => keyAt(position))).toEqual(keys);
  });

  it('has the CRC-32 of a recorded payload', () => {
    const [{ payload, crc32 }] = vectors().payloads;
    expect(payloadCrc32(Uint8Array.from(bytesOf(payload)))).toBe(Buffer.from(bytesOf(crc32)).readUInt32LE());
  });

  it('decodes the recorded packets, with every CRC right', async () => {
    const trace = await openBytes(csvOf(recordedSymbols()));
    expect(summaries(trace)).toEqual(DECODED);
    expect(faultyRows(trace)).toEqual([]);
    expect(setupOfTransfer(trace, 0)).toMatchObject({ bRequest: 5, wValue: 30 });
  });

  it.each([0, 77])('decodes them scrambled with the published key stream, %i symbols after a COM', async (skipped) => {
    const keys = bytesOf(vectors().scramblerKeyStream);
    const scrambled = recordedSymbols().map((symbol, at) => (symbol > 0xff ? symbol : symbol ^ keys[at + skipped]));
    const trace = await openBytes(csvOf(scrambled));
    expect(summaries(trace)).toEqual(DECODED);
    expect(faultyRows(trace)).toEqual([]);
  });

  it.each([
    [17, PacketError.Usb3Crc16],
    [26, PacketError.Usb3Crc5],
    [65, PacketError.Usb3Crc32],
  ])('finds a flipped bit in symbol %i', async (at, error) => {
    const symbols = recordedSymbols();
    symbols[at] ^= 1;
    expect(faultyRows(await openBytes(csvOf(symbols))).map(({ errors }) => errors)).toEqual([error]);
  });

  it('finds the Polling bursts of a real host through the chatter of the idle flag', async () => {
    const trace = await openCapture('usb3-link/polling-lfps.vcd');
    expect(eventRows(trace).map(({ time, summary }) => [time, summary])).toEqual([
      [300, 'LFPS Polling, 980 ns'],
      [10_300, 'LFPS Polling, 970 ns'],
      [20_310, 'LFPS Polling, 1 µs'],
      [30_340, 'LFPS Polling, 1 µs'],
      [40_370, 'LFPS Unknown, 585 ns, cut off by the recording'],
    ]);
    expect(trace.facts.warnings).toEqual([expect.stringContaining('taken to be 100 MHz')]);
  });

  it('takes the sample rate from the user', async () => {
    const trace = await openTrace(capturePath('usb3-link/polling-lfps.vcd'), { signals: { clock_mhz: '125' } });
    expect([summaries(trace)[0], trace.facts.warnings]).toEqual(['LFPS Polling, 784 ns', []]);
    trace.close();
  });
});
