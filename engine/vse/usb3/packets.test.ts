import { describe, expect, it } from 'vitest';
import { KSymbol, TS1_IDENTIFIER, TS2_IDENTIFIER, TSEQ } from '../../capture/usb3/symbols.ts';
import { DRIVE_IN, DRIVE_OUT } from '../../synth/devices/flash-drive.ts';
import { Usb3Link } from '../../synth/usb3/link.ts';
import {
  headerBytes,
  headerSymbols,
  linkCommandSymbols,
  payloadSymbols,
  trainingSet,
} from '../../synth/usb3/packets.ts';
import { decodeUsb3Packet, USB3_FIELD_NAMES } from '../../usb/usb3/packet-fields.ts';
import { eventRows, openLink, openSymbols, pattern, trainedPort } from '../../usb/usb3/testing/links.ts';
import { collect, run } from '../testing/run.ts';

const header = (fields: Record<string, number>) => headerSymbols(headerBytes(fields));
const ACK = header({
  Type: 4,
  SubType: 1,
  ADDR: 9,
  ENDP: 3,
  Dir: 1,
  SeqN: 17,
  NumP: 4,
  'Stream ID': 258,
  Hseq: 5,
  HDepth: 2,
  D1: 1,
});
const DATA = [
  ...header({ Type: 8, ADDR: 7, ENDP: 2, SeqN: 30, 'Data Length': 1, 'Stream ID': 6, D2: 1 }),
  ...payloadSymbols(Uint8Array.of(0xff)),
];
const TIMESTAMP = header({ Type: 12, BusICounter: 16_000, Delta: 7000, BusIAdjCtrl: 100 });
const CAPABILITY = header({ Type: 0, SubType: 4, 'Num HP Buffers': 4 });
const LCRD_A = linkCommandSymbols('LCRD_A');
const STRAY = [0x12, KSymbol.SUB, KSymbol.EPF, 0x1dc];

const everyKind = () =>
  openSymbols(
    [...TSEQ, ...TSEQ, ...TSEQ],
    [...trainingSet(TS1_IDENTIFIER, 0xa5), ...trainingSet(TS1_IDENTIFIER, 0xa5)],
    trainingSet(TS2_IDENTIFIER, 0x0a),
    Array(4).fill(KSymbol.SKP),
    LCRD_A,
    linkCommandSymbols('LGOOD_11'),
    ACK,
    DATA,
    TIMESTAMP,
    CAPABILITY,
    STRAY,
    header({ Type: 1 }),
  );

describe('USB 3 members and fields', () => {
  it.each([
    ['_USB3_TSEQ', 'in.Count, in.Reset, in.SubType', [[3, null, null]]],
    [
      '_USB3_TS1',
      'in.Count, in.LnkFunctionality, in.Reset, in.SSDisable, in.Loopback, in.ScrDisable, in.Rsvd',
      [[2, 0xa5, 1, 0, 1, 0, 10]],
    ],
    ['_USB3_TS2', 'in.Count, in.Reset, in.SSDisable, in.Loopback, in.ScrDisable', [[1, 0, 1, 0, 1]]],
    ['_USB3_SKP_SEQ', 'in.Count, in.Duration', [4, 2, 2].map((count) => [count, [0, count * 2]])],
    [
      '_USB3_LINK_CMD',
      'in.LnkCmd, in.LinkCmdInfo, in.CRC5, in.LinkCmdInfo_2, in.CRC5_2, GetDecodedPktField("LnkCmd")',
      [
        [9, 128, 20, 128, 20, 'LCRD_A'],
        [27, 11, 4, 11, 4, 'LGOOD_11'],
      ],
    ],
    [
      '_USB3_TP_PKT',
      'in.SubType == TP_ACK, in.Addr, in.Endp, in.Dir, in.StreamID, in.SeqN, in.DataLength, in.CRC32, in.Count',
      [[1, 9, 3, 1, 258, 17, null, null, null]],
    ],
    [
      '_USB3_TP_PKT',
      'GetHexPktField("NumP"), GetHexPktField("SeqN"), GetHexPktField("Hseq"), GetHexPktField("HDepth"), GetHexPktField("D1"), GetHexPktField("D2")',
      [[4, 17, 5, 2, 1, 0]],
    ],
    [
      '_USB3_TP_PKT',
      'GetDecodedPktField("SubType"), GetDecodedPktField("Dir"), GetDecodedPktField("Delta"), GetHexPktField("Delta")',
      [['ACK', 'IN', '', null]],
    ],
    [
      '_USB3_DP_PKT',
      'in.Addr, in.Endp, in.Dir, in.SeqN, in.DataLength, in.StreamID, in.PayloadLength, in.Payload[0], in.CRC32 == 0xFF000000, in.RawPacketLength',
      [[7, 2, 0, 30, 1, 6, 1, 255, 1, 21]],
    ],
    [
      '_USB3_DP_PKT',
      `GetHexPktField("ENDP"), GetHexPktField("D2"), GetHexPktField("Data") == 'FF', GetDecodedPktField("CRC32")`,
      [[2, 1, 1, '0xFF000000']],
    ],
    ['_USB3_ITP_PKT', 'in.BusICounter, in.Delta, in.BusIAdjCtrl, in.Dir', [[16_000, 7000, 100, null]]],
    [
      '_USB3_LMP_PKT',
      'in.SubType == LMP_PRT_CAPABILITY, GetHexPktField("SubType"), GetHexPktField("Num HP Buffers")',
      [[1, 4, 4]],
    ],
    [
      '_USB3_IPS',
      'in.NumOfSymbols, GetSymbol(0), GetSymbol(2), IsInvalidSymbol(0), IsInvalidSymbol(1), IsInvalidSymbol(2), IsInvalidSymbol(3)',
      [[4, 0x12, 0x1f7, 0, 1, 0, 1]],
    ],
    [
      '_USB3_OTHER_PKT',
      'in.Errors == USB3_UNKNOWN_PACKET_IPS, GetHexPktField("Type"), in.Type, GetSymbol(0)',
      [[1, 1, null, null]],
    ],
  ])('%s: %s', async (event, members, expected) => {
    expect(collect(await everyKind(), `SendTraceEvent(${event});`, `[${members}]`)).toEqual(expected);
  });

  it('counts the symbols of logical idle', async () => {
    const start = 'SendChannel(_USB3_TX); SendTraceEvent(_USB3_SYMBOL_IDLE);';
    expect(collect(await openSymbols(LCRD_A, LCRD_A), start, 'in.Count').slice(0, 2)).toEqual([17, 16]);
  });

  it('gives LFPS and electrical idle their lengths as integers', async () => {
    const link = new Usb3Link();
    link.wire.lfps(['tx', 1_500_000_000, 100_000_000]);
    const trace = await openLink(link);
    expect(collect(trace, 'SendTraceEvent(_USB3_LFPS);', '[in.Type == _LFPS_RESET, in.Duration]')).toEqual([
      [1, 100_000_000],
    ]);
    const idle = collect(
      trace,
      'SendChannel(_USB3_TX); SendTraceEvent(_USB3_E_IDLE);',
      '[in.DurationSec, in.DurationNS]',
    );
    expect(idle[0]).toEqual([1, 500_000_000]);
  });

  it.each([
    ['GetSymbolRD(0)', 'does not show running disparity'],
    ['SymbolHasRDError(0)', 'does not show running disparity'],
    ['GetSymbol(4)', 'the index of a symbol, 0 to 3'],
    ['GetHexPktField("streamid")', 'such as "Stream ID"'],
    ['GetHexPktField(3)', 'the name of a field'],
  ])('warns of %s, and gives null', async (call, warning) => {
    const result = run(await everyKind(), { start: 'SendTraceEvent(_USB3_IPS);', each: `NotifyClient(0, [${call}]);` });
    expect(result.notifications[0].params).toEqual([null]);
    expect(result.problems).toEqual([expect.stringContaining(warning)]);
  });

  it('knows the name of every field that the trace view shows', async () => {
    for (const trace of [await everyKind(), await openLink(trainedPort([DRIVE_IN]).link)]) {
      const names = eventRows(trace).flatMap(({ index }) =>
        decodeUsb3Packet(trace, index).fields.map(({ name }) => name),
      );
      expect(names.filter((name) => !USB3_FIELD_NAMES.has(name))).toEqual([]);
    }
  });
});

describe('USB 3 filters', () => {
  it.each([
    ['SendUsb3LinkCommands();', ['LCRD_A', 'LGOOD_11']],
    ['SendUsb3LinkCommands(LCRD_A); SendUsb3LinkCommands(LAU);', ['LCRD_A']],
    ['SendUsb3LmpPkts(LMP_PRT_CAPABILITY);', ['LMP']],
    ['SendUsb3LmpPkts(LMP_PRT_CFG);', []],
    ['SendUsb3TpPkts(TP_ACK, 9, 3, TP_IN, 258); SendUsb3DphPkts(7, 2, TP_OUT, 6, 30);', ['ACK', 'DP']],
    ['SendUsb3TpPkts(_ANY, _ANY, 3); SendUsb3DphPkts();', ['ACK', 'DP']],
    [
      'SendUsb3TpPkts(TP_NRDY); SendUsb3TpPkts(_ANY, 8); SendUsb3TpPkts(_ANY, 9, 2); SendUsb3TpPkts(_ANY, 9, 3, TP_OUT); SendUsb3TpPkts(_ANY, 9, 3, TP_IN, 2);',
      [],
    ],
    [
      'SendUsb3DphPkts(8); SendUsb3DphPkts(7, 1); SendUsb3DphPkts(7, 2, TP_IN); SendUsb3DphPkts(7, 2, TP_OUT, 5); SendUsb3DphPkts(7, 2, TP_OUT, 6, 0);',
      [],
    ],
    ['SendChannelOnly(_USB3_RX); SendUsb3TpPkts();', []],
  ])('%s', async (start, expected) => {
    const trace = await everyKind();
    expect(collect(trace, start, 'in.Index').map((index) => decodeUsb3Packet(trace, index as number).name)).toEqual(
      expected,
    );
  });

  it('warns of an argument that can match nothing', async () => {
    expect(run(await everyKind(), { start: 'SendUsb3TpPkts(TP_ACK, 1, 1, _IN);' }).problems).toContainEqual(
      expect.stringContaining('TP_OUT or TP_IN'),
    );
  });

  it('withholds bad CRCs unless asked, and gives every level its channel', async () => {
    const port = trainedPort();
    port.link.inject('payloadCrc');
    port.transfer(DRIVE_IN, pattern(5), { naks: 1 });
    port.transfer(DRIVE_OUT, pattern(6));
    const trace = await openLink(port.link);
    expect(collect(trace, 'SendUsb3DphPkts();', '[in.Channel, in.Direction == _IN, in.Speed == _SS]')).toEqual([
      [2, 1, 1],
      [3, 0, 1],
    ]);
    expect(collect(trace, 'SendPktsWithBadCRC(); SendUsb3DphPkts();', 'in.Errors == USB3_CRC32_ERROR')).toEqual([
      1, 0, 0,
    ]);
    expect(collect(trace, 'SendLevelOnly(_TRA); SendTransaction(_T_IN);', '[in.TraCompletionFlg, in.Errors]')).toEqual([
      [0x5a, 0],
      [0, 3],
      [0x4b, 0],
    ]);
    expect(collect(trace, 'SendLevelOnly(_XFER); SendChannelOnly(_USB3_TX);', 'in.PayloadLength')).toEqual([6]);
  });
});
