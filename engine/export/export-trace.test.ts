import { existsSync, linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DEVICE_DESCRIPTOR, totalPhaseCsv } from '../capture/vendor/testing/exports.ts';
import { TraceFileWriter } from '../capture/write/trace-file-writer.ts';
import { usbmonCapture } from '../synth/host/usbmon-synth.ts';
import { fromHex, hex } from '../testing/bytes.ts';
import { packetRows } from '../testing/digests.ts';
import { scratchFile, scratchFolder } from '../testing/scratch.ts';
import { openBytes } from '../testing/traces.ts';
import type { Trace } from '../trace/trace.ts';
import { Level, TransferType } from '../trace/vocabulary.ts';
import { mixedTrace } from '../vse/testing/traces.ts';
import { exportTrace } from './export-trace.ts';
import type { ExportOptions } from './export-types.ts';
import { csvText } from './row-formats.ts';

const wireTrace = () => openBytes(totalPhaseCsv());

const hostTrace = () =>
  openBytes(
    usbmonCapture((synth) => {
      const bulk = { address: 2, endpointAddress: 0x81, type: TransferType.Bulk };
      synth.transfer({ ...bulk, data: fromHex('0102') });
      synth.transfer({ ...bulk, endpointAddress: 0x01, data: fromHex('ee') });
      synth.transfer({ ...bulk, bus: 2, data: fromHex('ff') });
      synth.transfer({ ...bulk, data: fromHex('030405'), captured: 1 });
    }),
  );

async function exported(trace: Trace, name: string, options?: ExportOptions) {
  const path = join(scratchFolder(), name);
  const result = await exportTrace(trace, path, options);
  const content = readFileSync(path);
  expect(result.bytes).toBe(content.length);
  return { ...result, content, lines: content.toString().split('\n').slice(0, -1) };
}

describe('rows', () => {
  test('CSV has a heading and the rows that the filter keeps', async () => {
    const { lines } = await exported(await wireTrace(), 'a.csv', { includes: (index) => index === 4 });
    expect(lines).toEqual([
      'index,time_s,duration_ns,type,direction,bus,address,endpoint,result,length,problems,summary,payload,bytes',
      `4,0.000080000,2083,DATA1,in,0,0,0,,8,,,${DEVICE_DESCRIPTOR},4B ${DEVICE_DESCRIPTOR} 57 E7`,
    ]);
  });

  test.each([
    [Level.Transaction, 5, { level: 'transaction', type: 'IN', result: 'STALL', time: '0.000240000' }],
    [Level.Transfer, 2, { version: 1, type: 'Control', direction: 'out', result: 'STALL', setup: '0005040000000000' }],
  ])('JSON lines at level %i', async (level, count, last) => {
    const { lines } = await exported(await wireTrace(), 'a.jsonl', { level });
    expect(lines).toHaveLength(count);
    expect(JSON.parse(lines[count - 1])).toMatchObject(last);
  });

  test('JSON lines carry the decoded fields of a transfer', async () => {
    const { lines } = await exported(await wireTrace(), 'a.jsonl', { level: Level.Transfer });
    expect(lines[0]).toMatch(/"fields":.*"name":"bMaxPacketSize0"[^}]*"value":8/);
  });

  test.each([
    [Level.Packet, ['13', '15']],
    [Level.Transfer, ['1']],
  ])('babble is among the problems at level %i', async (level, indexes) => {
    const trace = await mixedTrace();
    trace.pipes.find(({ endpoint }) => endpoint === 1)!.maxPacketSize = 2;
    const { lines } = await exported(trace, 'a.csv', { level });
    expect(lines.filter((line) => line.includes('Babble')).map((line) => line.split(',')[0])).toEqual(indexes);
  });

  test('a host-side capture gives transfers, and says why it has no packets', async () => {
    const trace = await hostTrace();
    expect((await exported(trace, 'a.csv')).lines[4]).toMatch(
      /,Bulk,in,1,2,1,OK,3,Payload missing from the capture,.*,03,$/,
    );
    expect((await exported(trace, 'a.csv', { level: Level.Packet })).warnings).toEqual([
      expect.stringContaining('host-side'),
    ]);
  });

  test.each([
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['-2', "'-2"],
    ['a;=1', `"a;'=1"`],
    ['say "hi", +1', `"say ""hi"",' +1"`],
    ['\t=1\n\x1b[2J', '\\u0009=1\\u000a\\u001b[2J'],
    ['full-speed', 'full-speed'],
  ])('the text %j stays text in a spreadsheet', (text, cell) => {
    expect(csvText(text)).toBe(cell);
  });
});

describe('payload', () => {
  test('joins one direction of one endpoint, and reports what the capture lacks', async () => {
    const { content, warnings } = await exported(await hostTrace(), 'a.bin', {
      endpoint: { bus: 1, endpointAddress: 0x81 },
    });
    expect(hex(content)).toBe('010203');
    expect(warnings).toEqual([expect.stringContaining('lacks 2 bytes')]);
  });

  test('leaves out setup bytes, and honours a filter at a lower level', async () => {
    const trace = await wireTrace();
    const endpoint = { endpointAddress: 0x80 };
    expect((await exported(trace, 'a.bin', { endpoint })).content).toEqual(fromHex(DEVICE_DESCRIPTOR));
    const filtered = await exported(trace, 'a.bin', {
      endpoint,
      level: Level.Transaction,
      includes: (index) => index !== 1,
    });
    expect(filtered).toMatchObject({ bytes: 0, warnings: [expect.stringContaining('empty')] });
  });

  test.each([
    [0x81, /Several devices.*1\.2\.1 IN, 2\.2\.1 IN\./],
    [0x85, /no such endpoint.*1\.2\.1 OUT/],
  ])('an unclear endpoint is refused with the choices', async (endpointAddress, message) => {
    await expect(exported(await hostTrace(), 'a.bin', { endpoint: { endpointAddress } })).rejects.toThrow(message);
  });
});

describe('selections in pcapng', () => {
  test('a filtered transfer brings its packets, and the file says that it is a selection', async () => {
    const trace = await wireTrace();
    const { content } = await exported(trace, 'a.pcapng', { level: Level.Transfer, includes: (index) => index === 1 });
    const copy = await openBytes(content);
    expect(packetRows(copy).map(({ what }) => what)).toEqual(
      packetRows(trace)
        .slice(9)
        .map(({ what }) => what),
    );
    expect(copy.facts.warnings).toEqual([expect.stringContaining('selection')]);
  });

  test('an empty selection is still a capture', async () => {
    const { content, warnings } = await exported(await wireTrace(), 'a.pcapng', { includes: () => false });
    expect((await openBytes(content)).packets.count).toBe(0);
    expect(warnings).toEqual([expect.stringContaining('the filter matches none')]);
  });

  test('events added in any order give each packet once, in trace order', async () => {
    const trace = await wireTrace();
    const pieces: Buffer[] = [];
    const writer = new TraceFileWriter(trace, (bytes) => pieces.push(Buffer.from(bytes)));
    writer.add({ level: Level.Transaction, index: 4 });
    writer.add({ level: Level.Packet, index: 13 });
    writer.add({ level: Level.Packet, index: 2 });
    writer.close();
    writer.add({ level: Level.Packet, index: 0 });
    writer.close();
    expect(packetRows(await openBytes(Buffer.concat(pieces))).map(({ what }) => what)).toEqual(['d2', '690010', '1e']);
  });
});

describe('the destination', () => {
  test.each([
    ['its own name', (source: string) => source],
    ['a symbolic link', (source: string) => (symlinkSync(source, `${source}2`), `${source}2`)],
    ['a hard link', (source: string) => (linkSync(source, `${source}2`), `${source}2`)],
  ])('is never the source trace, under %s', async (_, nameOf) => {
    const trace = await wireTrace();
    await expect(exportTrace(trace, nameOf(trace.facts.path), { format: 'csv' })).rejects.toThrow(
      /is the trace being exported/,
    );
    expect(readFileSync(trace.facts.path, 'utf8')).toBe(totalPhaseCsv());
  });

  test.each(['a.pcapng', 'a.jsonl'])('may be an earlier %s, but not one from a newer version', async (name) => {
    const trace = await wireTrace();
    const { content } = await exported(trace, name);
    expect(await exportTrace(trace, scratchFile(name, content))).toMatchObject({ bytes: content.length });
    const newer = content.toString('latin1').replace(/(?<=format |"version":)1/, '9');
    await expect(exportTrace(trace, scratchFile(name, Buffer.from(newer, 'latin1')))).rejects.toThrow(/newer Busproof/);
  });

  test.skipIf(!existsSync('/dev/full'))('being full is an error', async () => {
    await expect(exportTrace(await wireTrace(), '/dev/full', { format: 'csv' })).rejects.toThrow('the disk is full');
  });

  test('is left as it was after an abort', async () => {
    const path = scratchFile('a.csv', 'earlier');
    const abort = new AbortController();
    await expect(
      exportTrace(await wireTrace(), path, { signal: abort.signal, onProgress: () => abort.abort() }),
    ).rejects.toThrow(/abort/);
    expect([readdirSync(dirname(path)), readFileSync(path, 'utf8')]).toEqual([['a.csv'], 'earlier']);
  });

  test.each([
    ['missing/a.csv', /its folder does not exist/],
    ['a.txt', /does not tell the format/],
  ])('%s is refused plainly', async (name, message) => {
    await expect(exported(await wireTrace(), name)).rejects.toThrow(message);
  });
});
