import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex } from '../testing/bytes.ts';
import { packetRows, transferRows } from '../testing/digests.ts';
import { openBytes } from '../testing/traces.ts';
import { recordBusyHost } from '../synth/host/busy-host.ts';
import { usbmonCapture } from '../synth/host/usbmon-synth.ts';
import { fuzzRuns } from '../testing/fuzz.ts';
import { scratchFolder } from '../testing/scratch.ts';
import { pcapngOf } from './host/testing/pcapng-of.ts';
import { readOrRefuse } from './testing/read-or-refuse.ts';
import { LONGEST_LINE } from './text/line-reader.ts';
import { lecroyText, PACKETS, saleaeCsv, tdcFile, tdcStream, totalPhaseCsv } from './vendor/testing/exports.ts';

const TEXTS = { 'Total Phase CSV': totalPhaseCsv(), Saleae: saleaeCsv(), LeCroy: lecroyText() };
const FILES = [
  ...Object.entries(TEXTS).map(([name, text]) => [name, Buffer.from(text)] as const),
  ['.tdc', tdcFile()] as const,
];

const read = (content: Uint8Array, folder: string) =>
  readOrRefuse(content, folder, (trace) => ({ packets: packetRows(trace), transfers: transferRows(trace) }));

const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0xff, 0x0a, 0x2c, 0x39))), {
  minLength: 1,
  maxLength: 6,
});

function mutated(original: Uint8Array, changes: [number, number][]) {
  const bytes = Buffer.from(original);
  for (const [at, value] of changes) bytes[at % bytes.length] = value;
  return bytes;
}

describe.each(FILES)('%s', (_, file) => {
  test('cut anywhere, it gives a true first part', async () => {
    const folder = scratchFolder();
    const whole = (await read(file, folder))?.packets.map(({ what }) => what) ?? [];
    expect(whole).toHaveLength(PACKETS.length);
    const property = fc.asyncProperty(fc.nat(file.length), async (length) => {
      const packets = (await read(file.subarray(0, length), folder))?.packets.map(({ what }) => what) ?? [];
      expect(packets).toEqual(whole.slice(0, packets.length));
      expect(packets.length).toBeGreaterThanOrEqual((whole.length * length) / file.length - 5);
    });
    await fc.assert(property, fuzzRuns(60));
  });

  test('a cut inside the last packet is reported with an offset', async () => {
    const trace = await openBytes(file.subarray(0, -12));
    expect(trace.facts.isDamaged).toBe(true);
    expect(trace.facts.warnings[0]).toMatch(/damaged at offset \d+/);
  });

  test('compressed and cut, it keeps what was unpacked', async () => {
    const trace = await openBytes(gzipSync(file, { level: 0 }).subarray(0, -100));
    expect(trace.packets.count).toBeGreaterThanOrEqual(9);
    expect(trace.facts.isDamaged).toBe(true);
  });

  test('mutated, it is read or plainly refused', async () => {
    const folder = scratchFolder();
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => void (await read(mutated(file, changes), folder))),
      fuzzRuns(60),
    );
  });
});

test.each(Object.entries(TEXTS))('%s: an endless line ends the reading at its limit', async (_, text) => {
  const trace = await openBytes(text + 'x'.repeat(2 * LONGEST_LINE));
  expect(trace.packets.count).toBe(PACKETS.length);
  expect(trace.facts.warnings[0]).toContain('longer than the limit');
});

test.each([
  ['Saleae', '1.001,ACK,,'],
  ['Total Phase CSV', '1,FS,99,0:02.000.000,,4 B,,00,00,IN txn,01 02'],
  ['Total Phase CSV', '1,FS,99,0:02.000.000,,,,00,00,[6 IN-'],
  ['LeCroy', '_______|'],
  ['LeCroy', '_______|_____'],
  ['LeCroy', `_______|${'_'.repeat(71)}C`],
  ['LeCroy', 'Transaction(5) F(S) IN(0x96)'],
])('%s cut after %j keeps every packet, and gives the offset', async (name, rest) => {
  const trace = await openBytes(TEXTS[name] + rest);
  expect(trace.packets.count).toBe(PACKETS.length);
  expect(trace.facts.warnings).toEqual([expect.stringContaining(`damaged at offset ${TEXTS[name].length}:`)]);
});

test.each(Object.entries(TEXTS))('%s: zeros over whole rows end the reading at their line', async (_, text) => {
  const lineEnd = text.indexOf('\n', text.length / 2);
  const trace = await openBytes(Buffer.from(text).fill(0, lineEnd, text.indexOf('\n', lineEnd + 100)));
  expect(trace.packets.count).toBeGreaterThan(3);
  expect(trace.facts.warnings[0]).toMatch(`offset ${text.lastIndexOf('\n', lineEnd - 1) + 1}: line`);
  expect(trace.facts.warnings[0]).toContain('bytes that are not text');
});

test.each([
  ['Saleae', saleaeCsv().replace('ACK,,,,,\n', 'ACK,,,,,')],
  ['Total Phase', totalPhaseCsv().replace('Data\n', 'Data,Summary\n').replace('D2\n', 'D2,')],
])('%s: a row that runs into the next ends the reading', async (_, text) => {
  const trace = await openBytes(text);
  expect(trace.packets.count).toBe(2);
  expect(trace.facts.warnings[0]).toMatch(/the row has \d+ cells, but the header has/);
});

test('a spreadsheet error in place of a time ends the reading there', async () => {
  const trace = await openBytes(saleaeCsv().replace(/^1\.000160+/m, '#VALUE!'));
  expect(trace.packets.count).toBe(3);
  expect(trace.facts.warnings[0]).toMatch(/line 5: .* is not a time/);
});

test('a corrupt row in the middle is named by line and offset', async () => {
  const text = totalPhaseCsv().replace('E1 00 10', 'E1 0G 10');
  const trace = await openBytes(text);
  expect(trace.packets.count).toBe(6);
  expect(trace.facts.warnings[0]).toContain(`offset ${text.indexOf('2,FS,6,')}: line 10: "E1 0G 10"`);
});

test('mutated .tdc records behind sound checksums are read or plainly refused', async () => {
  const folder = scratchFolder();
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => void (await read(tdcFile(mutated(tdcStream(), changes)), folder))),
    fuzzRuns(100),
  );
});

describe('host-side records', () => {
  test('mutated usbmon is read or plainly refused', async () => {
    const folder = scratchFolder();
    const file = usbmonCapture((synth) => recordBusyHost(synth, 10));
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => void (await read(mutated(file, changes), folder))),
      fuzzRuns(60),
    );
  });

  test.each([
    [
      189,
      `0100000000000000 43 00 81 02 0100 2d 00 ${'00'.repeat(16)} 02000000 12000000 00000000 01000000 00000000 00000000 02000000 00000000 beef`,
    ],
    [
      249,
      '3300 0100000000000000 00000000 0a00 01 0100 0200 81 00 02000000 00000000 01000000 00000000 00000000 02000000 00000000 beef',
    ],
    [
      266,
      `0001 20 01 02000000 00000000 01000000 0100000000000000 00001014 02 07 83 01 1c000000 02000000 ${'00'.repeat(20)} beef`,
    ],
  ])('link type %i never yields more payload than its records hold', async (linkType, text) => {
    const folder = scratchFolder();
    const record = fromHex(text);
    const transfersOf = async (records: Uint8Array[]) => {
      return (await read(pcapngOf(linkType, records), folder))?.transfers ?? [];
    };
    expect(await transfersOf([record])).toMatchObject([{ type: 'Isochronous', payload: 'beef' }]);
    const property = fc.asyncProperty(
      fc.array(fc.tuple(edits, fc.nat(2 * record.length)), { minLength: 30, maxLength: 30 }),
      async (records) => {
        const transfers = await transfersOf(
          records.map(([changes, length]) => mutated(record, changes).subarray(0, length)),
        );
        expect(transfers.filter(({ payload }) => payload.length > 2 * record.length)).toEqual([]);
      },
    );
    await fc.assert(property, fuzzRuns(25));
  });
});
