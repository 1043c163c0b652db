import { describe, expect, it } from 'vitest';
import { DRIVE_IN } from '../../synth/devices/flash-drive.ts';
import { pipeCsv, type WordSize } from '../../synth/usb3/dumps.ts';
import { Usb3Link } from '../../synth/usb3/link.ts';
import { openBytes } from '../../testing/traces.ts';
import { PacketKind } from '../../trace/vocabulary.ts';
import {
  eventRows,
  faultyRows,
  openLink,
  packetRows,
  pattern,
  summaries,
  trainedPort,
  transferRows,
} from '../../usb/usb3/testing/links.ts';

const HEAD = 'time_ns,channel,data,datak\n';
const LCRD_A = '0,rx,F7FEFEFE,15\n8,rx,A080A080,0\n';

function session(isScrambled = true) {
  const port = trainedPort(undefined, new Usb3Link(isScrambled));
  port.transfer(DRIVE_IN, pattern(1100));
  port.link.sleep('rx', 1, 5000);
  port.transfer(DRIVE_IN, pattern(10));
  port.link.rest(200);
  return port.link;
}

const payloads = (trace) => transferRows(trace).map(({ payload }) => payload);

describe('PIPE CSV', () => {
  it.each<[WordSize, boolean]>([
    [1, true],
    [2, true],
    [4, true],
    [1, false],
    [4, false],
  ])('gives the same events for words of %i symbols, scrambled: %s', async (size, isScrambled) => {
    const trace = await openBytes(pipeCsv(session(isScrambled).wire, size));
    expect(eventRows(trace)).toEqual(eventRows(await openLink(session())));
    expect(payloads(trace)).toEqual([pattern(1100), pattern(10)]);
    expect([faultyRows(trace), trace.facts.warnings]).toEqual([[], []]);
  });

  it('reads the four required columns alone, which show no LFPS', async () => {
    const trace = await openBytes(pipeCsv(session().wire, 4, false));
    const all = summaries(await openLink(session()));
    expect(summaries(trace)).toEqual(all.filter((summary) => !summary.startsWith('LFPS')));
  });

  it('merges channels that stand one after the other', async () => {
    const rows = pipeCsv(session().wire).trim().split('\n');
    const apart = [rows[0], ...rows.filter((row) => row.includes('rx')), ...rows.filter((row) => row.includes('tx'))];
    expect(packetRows(await openBytes(apart.join('\n')))).toEqual(packetRows(await openBytes(rows.join('\n'))));
  });

  it('blames no packet for a scrambled dump that starts and ends anywhere', async () => {
    const rows = pipeCsv(session().wire, 4, false).trim().split('\n').slice(1);
    for (let first = 1300; first < 2500; first += 37) {
      const trace = await openBytes(HEAD + rows.slice(first, first + 601).join('\n'));
      expect([first, faultyRows(trace), trace.facts.warnings]).toEqual([first, [], []]);
      expect(eventRows(trace).length).toBeGreaterThan(0);
    }
  });

  it('finds the scrambler again after missing rows, and says so', async () => {
    const port = trainedPort();
    const gap = port.link.wire.now + 500;
    port.link.rest(2000);
    port.transfer(DRIVE_IN, pattern(10));
    const rows = pipeCsv(port.link.wire).split('\n');
    const trace = await openBytes(rows.filter((row) => !(Math.abs(parseInt(row) - gap) < 20)).join('\n'));
    expect(payloads(trace)).toEqual([pattern(10)]);
    expect(trace.facts.warnings).toContainEqual(expect.stringContaining('The rx scrambler is out of step'));
  });

  it('shows packets as raw symbols when nothing gives the key', async () => {
    const trace = await openBytes(`${HEAD}0,rx,F7FEFEFE,15\n8,rx,12345679,0\n`);
    expect(eventRows(trace)).toMatchObject([{ kind: PacketKind.InterPacketSymbols, errors: 0 }]);
    expect(trace.facts.warnings).toEqual([expect.stringContaining('raw symbols')]);
  });

  it.each([
    ['hex flags and a prefix', `${HEAD}0,RX,0xf7fefefe,F\n8,RX,0xa080a080,0x0\n`],
    ['binary flags', `${HEAD}0,rx,FEFE,11\n4,rx,F7FE,11\n8,rx,A080,00\n12,rx,A080,00`],
    [
      'a spreadsheet',
      '\ufeff"Channel";"Time (ns)";"Data";"DataK"\r\n\r\nrx;0,5;F7FEFEFE;15\r\nrx;8,5E+00;A080A080;0\r\n',
    ],
    ['flags with a point', 'time_ns,channel,data,datak,lfps\n0,rx,F7FEFEFE,15.0,0.0\n8,rx,A080A080,0.0,0.0\n'],
    ['UTF-16', Buffer.from(`\ufeff${HEAD}${LCRD_A}`, 'utf16le')],
  ])('reads %s', async (_, text) => {
    expect(summaries(await openBytes(text))).toEqual(['LCRD_A']);
  });

  it('restores leading zeros, with a warning', async () => {
    const trace = await openBytes(`${HEAD}0,rx,F7FEFEFE,15\n8,rx,2030203,0\n16,rx,0,0\n`);
    expect(packetRows(trace).map(({ summary }) => summary)).toEqual(['LGO_U3', 'Idle 4 symbols']);
    expect(trace.facts.warnings).toEqual([expect.stringContaining('leading zeros, first on line 3')]);
  });

  it('reads times with thousands separators, and warns where they could be decimals', async () => {
    const grouped = await openBytes(`${HEAD}"999,992",rx,F7FEFEFE,15.0\n"1,000,000",rx,A080A080,0\n`);
    expect(packetRows(grouped)).toMatchObject([{ summary: 'LCRD_A', duration: 16 }]);
    const unclear = await openBytes(`${HEAD}1.000,rx,F7FEFEFE,15\n1.008,rx,A080A080,0\n`);
    expect(unclear.facts.warnings).toEqual([expect.stringContaining('less than 1 ns apart')]);
  });

  it('keeps nanoseconds in times that count from 1970', async () => {
    const rows = [
      '1700000000999999993,rx,F7FEFEFE,15',
      '1700000001000000001,rx,A080A080,0',
      '1700000001000000009,rx,00,0',
    ];
    const trace = await openBytes(HEAD + rows.join('\n'));
    expect(trace.facts.origin).toEqual({ seconds: 1_700_000_000, nanoseconds: 999_999_993 });
    expect(packetRows(trace).map(({ time }) => time)).toEqual([0, 16]);
  });

  it.each([
    ['16,up,00,0', 'channel is "up", not tx or rx'],
    ['soon,rx,00,0', 'time_ns is "soon"'],
    ['4,rx,00,0', 'time_ns goes back to 4 on rx'],
    ['16,rx,0G,0', 'data is "0G"'],
    ['16,rx,1.00E+05,0', 'a spreadsheet took it for a number'],
    ['16,rx,00,2', 'datak is "2"'],
    ['16,rx,00', 'the row has 3 of 4 cells'],
  ])('keeps what comes before the row %s, and gives its offset', async (row, cause) => {
    const trace = await openBytes(`${HEAD}${LCRD_A}${row}\n${LCRD_A}`);
    expect(summaries(trace)).toEqual(['LCRD_A']);
    expect(trace.facts.warnings[0]).toContain(`offset ${(HEAD + LCRD_A).length}: line 4: `);
    expect(trace.facts.warnings[0]).toContain(cause);
  });

  it('warns of swapped channels', async () => {
    const link = new Usb3Link();
    link.rest(25_000);
    const trace = await openBytes(pipeCsv(link.wire).replace(/tx|rx/g, (side) => (side === 'tx' ? 'rx' : 'tx')));
    expect(trace.facts.warnings).toEqual([expect.stringContaining('look swapped')]);
  });
});
