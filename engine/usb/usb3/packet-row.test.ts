import { describe, expect, it } from 'vitest';
import { KSymbol, TS1_IDENTIFIER } from '../../capture/usb3/symbols.ts';
import { Usb3Link } from '../../synth/usb3/link.ts';
import {
  headerBytes,
  headerSymbols,
  linkCommandSymbols,
  payloadSymbols,
  trainingSet,
} from '../../synth/usb3/packets.ts';
import { PacketError } from '../../trace/vocabulary.ts';
import { decodeUsb3Packet } from './packet-fields.ts';
import { eventRows, faultyRows, openLink, openSymbols, pattern, summaries } from './testing/links.ts';

const { SKP, SUB, EDB, SLC, EPF } = KSymbol;
const header = (fields: Record<string, number>) => headerSymbols(headerBytes(fields));
const data = (fields: Record<string, number>, length: number) => [
  ...header({ Type: 8, ...fields }),
  ...payloadSymbols(pattern(length)),
];
const changed = (symbols: number[], at: number, symbol: number) =>
  symbols.map((one, position) => (position === at ? symbol : one));
const LDN = linkCommandSymbols('LDN');
const DP = data({ 'Data Length': 4 }, 4);

describe('link events', () => {
  it.each([
    ['LGOOD_0', 0x1000],
    ['LGOOD_7', 0x6807],
    ['LGOOD_11', 0x200b],
    ['LCRD_A', 0xa080],
    ['LCRD_D', 0xe083],
    ['LRTY', 0x3900],
    ['LBAD', 0x8980],
    ['LGO_U1', 0xba01],
    ['LGO_U3', 0x0203],
    ['LAU', 0xf280],
    ['LXU', 0x6b00],
    ['LPMA', 0xdb80],
    ['LUP', 0xb400],
    ['LDN', 0x2d80],
  ])('reads the word of %s', async (name, word) => {
    const trace = await openSymbols([SLC, SLC, SLC, EPF, word & 0xff, word >> 8, word & 0xff, word >> 8]);
    expect(eventRows(trace)).toMatchObject([{ summary: name, errors: 0 }]);
  });

  it.each<[string, number[], number]>([
    ['a link command with a bad CRC', changed(LDN, 5, LDN[5] ^ 0x80), PacketError.Usb3Crc5],
    ['two different words', [...LDN.slice(0, 6), ...linkCommandSymbols('LAU').slice(6)], PacketError.LinkCommandSymbol],
    ...[0, 2, 3, 20, 23, 32, 35].map((at): [string, number[], number] => [
      `framing symbol ${at} wrong`,
      changed(DP, at, 0x55),
      PacketError.Framing,
    ]),
    ['a payload with no end', DP.slice(0, -4).concat(LDN), PacketError.Framing],
    ['SKP inside a packet', [...DP.slice(0, 26), SKP, SKP, ...DP.slice(26)], PacketError.Framing],
    ['an undecodable byte', changed(DP, 25, SUB), PacketError.Framing | PacketError.Usb3Crc32],
    ['a short header', DP.slice(0, 12).concat(LDN), PacketError.HeaderLength],
    ['an unknown header', header({ Type: 3 }), PacketError.UnknownPacket],
    ['a wrong length', data({ 'Data Length': 5 }, 4), PacketError.DataLengthField],
    ['a payload over 1024 bytes', data({ 'Data Length': 1025 }, 1025), PacketError.DataLengthField],
    ['a missing payload', DP.slice(0, 20), PacketError.DataLengthField],
    ['a payload alone', DP.slice(20), PacketError.UnknownPacket],
    ['control data with direction IN', data({ Dir: 1 }, 0), PacketError.ControlDirection],
    ['half a SKP set', [SKP, SKP, SKP], PacketError.SkipSymbol],
    ['stray symbols', [1, 0, 2, EPF], PacketError.UnknownPacket],
    ['a damaged TS1', changed(trainingSet(TS1_IDENTIFIER), 9, 0x4b), PacketError.UnknownPacket],
  ])('flags %s, once, and names the field', async (_, symbols, errors) => {
    const trace = await openSymbols(LDN, symbols, LDN);
    const faults = faultyRows(trace);
    expect(faults.map((row) => row.errors)).toEqual([errors]);
    expect(decodeUsb3Packet(trace, faults[0].index).fields.some(({ problem }) => problem)).toBe(true);
    expect(summaries(trace).at(-1)).toBe('LDN');
  });

  it.each<[number[], string]>([
    [
      [...header({ Type: 8, 'Data Length': 9 }), ...payloadSymbols(pattern(2), 0, EDB)],
      'DP ADDR 0, ENDP 0, SeqN 0, 2 bytes, aborted',
    ],
    [header({ Type: 8, 'Data Length': 9, D1: 1 }), 'DP ADDR 0, ENDP 0, SeqN 0, D1'],
    [
      header({ Type: 4, SubType: 1, ADDR: 5, ENDP: 2, SeqN: 31, NumP: 16, Rty: 1 }),
      'ACK ADDR 5, ENDP 2, SeqN 31, NumP 16, Rty',
    ],
    [header({ Type: 4, SubType: 6, Notification: 1 }), 'DEV_NOTIFICATION ADDR 0, Notification Function Wake'],
    [[...trainingSet(0xb5, 9), ...trainingSet(0xb5, 9)], 'TS1 × 2, Reset, ScrDisable'],
  ])('finds no fault in case %#', async (symbols, summary) => {
    expect(eventRows(await openSymbols(symbols))).toMatchObject([{ summary, errors: 0 }]);
  });

  it('places the fields of an ACK as the wire has them', () => {
    const bytes = headerBytes({
      Type: 4,
      SubType: 1,
      ADDR: 5,
      Dir: 1,
      ENDP: 2,
      NumP: 4,
      SeqN: 3,
      'Stream ID': 0x1234,
      PP: 1,
    });
    expect(bytes.subarray(0, 12).toString('hex')).toBe('0400000a' + '81026400' + '34120008');
  });
});

describe('LFPS', () => {
  it.each([
    [undefined, [100, 1000, 1000, 3000], ['Ping', 'Polling', 'Polling', 'Illegal']],
    [undefined, [100e6, 30e6], ['Warm Reset', 'Illegal']],
    ['LGO_U1', [100, 1000], ['Ping', 'U1 Exit']],
    ['LGO_U2', [1000, 100_000], ['Illegal', 'U2 or Loopback Exit']],
    ['LGO_U3', [100_000], ['U3 Wake-up']],
  ])('after %s names bursts of %j ns', async (command, lengths, names) => {
    const link = new Usb3Link();
    if (command) link.command('tx', command);
    for (const length of lengths) link.wire.lfps(['tx', 8000, length]);
    const bursts = summaries(await openLink(link)).filter((summary) => summary.startsWith('LFPS'));
    expect(bursts.map((summary) => /LFPS (.*),/.exec(summary)![1])).toEqual(names);
  });
});
