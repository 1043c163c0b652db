import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { KSymbol } from '../capture/usb3/symbols.ts';
import { dataPacket } from '../synth/usb2/packets.ts';
import { headerBytes, headerSymbols } from '../synth/usb3/packets.ts';
import { superSpeedDriveSample } from '../synth/usb3/samples.ts';
import { capturePath, hasCaptures } from '../testing/captures.ts';
import { scratchFile, scratchFolder } from '../testing/scratch.ts';
import { openBytes } from '../testing/traces.ts';
import { Level, Pid } from '../trace/vocabulary.ts';
import { openSymbols } from '../usb/usb3/testing/links.ts';
import { stockConstants } from './stock-constants.ts';
import { evaluate, run } from './testing/run.ts';
import { acksAt, mixedTrace, splitTrace, wireTrace } from './testing/traces.ts';

const SPECIFICATION = capturePath('../spec/vse-scripts-and-events.md');

test.skipIf(!hasCaptures || !existsSync(SPECIFICATION))('constants have the values that the vendor gives them', () => {
  const text = readFileSync(SPECIFICATION, 'utf8');
  const stated = new Map<string, number>();
  for (const [, name, value] of text.matchAll(
    /(?<!to )`([A-Z][A-Z\d_]+)`(?: \| | = | |\) \| )\**(0x[\dA-F]+|\d+)\b/g,
  )) {
    stated.set(name, Number(value));
  }
  for (const [, mask, name] of text.matchAll(/\| (0x[\dA-F]+) \| `(USB\w+)` \|/g)) stated.set(name, Number(mask));
  const compared = stockConstants().filter(({ name }) => stated.has(name));
  expect(compared.length).toBeGreaterThan(90);
  expect(compared.filter(({ name, value }) => stated.get(name) !== value)).toEqual([]);
});

test.each([
  [
    '[GetPidDesc(PID_SETUP), GetPidDesc(PID_IN), GetPidDesc(PID_ERR), GetPidDesc(1)]',
    ['SETUP', 'IN ', 'PRE', 'Pid(0x01)'],
  ],
  ['[GetSubPidDesc(SUB_PID_LPM), GetSubPidDesc(0xD2)]', ['LPM', 'Pid(0xD2)']],
  ['[GetSpeedDesc(_LS), GetSpeedDesc(_SS), GetSpeedDesc(5), GetSpeedDesc(9)]', ['_LS', '_SS', '_SSP', 'UNK(9)']],
  ['[GetDirectionDesc(_IN), GetDirectionDesc(_BOTH), GetDirectionDesc(9)]', ['_IN', '_BOTH', 'UNK(9)']],
  ['[GetBusConditionDesc(4), GetSplitETDesc(SET_INT), GetSplitETDesc(4)]', ['_SUSPEND', 'INT', 'UNK(4)']],
  ['[GetTraErrorDescr(5), GetXferTypeDescr(_X_ISO)]', ['EC_ERROR_TOGGLE', '_X_ISO']],
  ['[GetReqRecipientDesc(0), GetReqRecipientDesc(1)]', ['RCP_DEVICE   ', 'RCP_INTERFACE']],
  [
    '[GetUsb3LnkCmdDesc(LGOOD_7), GetUsb3LnkCmdDesc(LGOOD_11), GetUsb3LnkCmdDesc(LCRD_B)]',
    ['LGOOD_7', 'LGOOD_11', 'LCRD1_B'],
  ],
  ['[GetUsb3LnkCmdDesc(LCRD2_D), GetUsb3LnkCmdDesc(LGO_U3), GetUsb3LnkCmdDesc(22)]', ['LCRD2_D', 'LGO_U3', 'UNK(22)']],
  [
    '[GetUsb3LmpSubTypeDesc(5), GetUsb3LmpSubTypeDesc(7), GetUsb3LmpSubTypeDesc(9)]',
    ['LMP_PRT_CFG', 'LMP_LDM', 'RSVD(9)'],
  ],
  [
    '[GetUsb3TpSubTypeDesc(1), GetUsb3TpSubTypeDesc(5), GetTPDirDesc(1), GetTPDirDesc(0)]',
    ['TP_ACK', 'TP_STALL ', 'IN', 'OUT'],
  ],
  ['[GetLfpsDesc(_LFPS_PING), GetRDDescription(0), GetRDDescription(2)]', ['LFPS_PING', 'Negative', 'Unknown']],
  ['[GetMPHYStateName(Resolve("_MPHY_DIF_Z")), GetMPHYStateName(0)]', ['DIF-Z', 'Unknown']],
  ['[GetOneBit(0, 6), GetOneBit(1, 6), GetOneBit(31, 0x80000000)]', [0, 1, 1]],
  ['[State, StartScript, str, val, State = 5, OnResetScript() * 0, State]', [0, 1, '', 0, 5, 0, 0]],
])('%s', async (expression, value) => {
  expect(evaluate(await acksAt(0), expression)).toMatchObject({ value, problems: [] });
});

test.each([
  ['ScriptPassWithWarning();', 'PASSED_WARNING'],
  ['ScriptPassWithNote();', 'PASSED_WITH_NOTE'],
  ['ScriptNotApplicable();', 'NOT_APPLICABLE'],
  ['ScriptDone();', 'PASSED'],
])('%s gives %s', async (each, verdict) => {
  expect(run(await acksAt(0), { each }).verdict).toBe(verdict);
});

describe('reports', () => {
  const EVERY_REPORT = `ReportBusConditionEventInfo(); ReportUSB2PktEventInfo(); ReportTraEventInfo();
    ReportSplitTraEventInfo(); ReportXferEventInfo(); ReportUsb3TSEventInfo(); ReportLFPSEventInfo();
    ReportEIdleEventInfo(); ReportIPSEventInfo(); ReportLnkCmdEventInfo(); ReportSKPSeqEventInfo(); ReportLMPEventInfo();
    ReportTPEventInfo(); ReportITPEventInfo(); ReportDPEventInfo(); ReportDPHEventInfo(); ReportDPPEventInfo();
    ReportSCSIEventInfo(); ReportBRSTEventInfo(); ReportBERCEventInfo(); ReportBCNTEventInfo(); ReportSYNCEventInfo();
    ReportSDSEventInfo(); ReportSSICBCEventInfo(); ReportSSICLSPktEventInfo();`;
  const REQUEST = [
    'CtrlDirection: device to host',
    'ReqType: 1, ReqRecipient: RCP_INTERFACE, bRequest: 0x03, wValue: 0x0102, wIndex: 0x0304, wLength: 2',
  ];

  test.each([
    [mixedTrace, Level.Packet, 0, ['BusCondition: _RESUME, Duration: 20000 ns']],
    [mixedTrace, Level.Packet, 3, ['Pid: ACK']],
    [
      splitTrace,
      Level.Packet,
      1,
      [expect.stringContaining('Pid: SPLIT, HubAddr: 9, SC: 0, Port: 2, S: 1, E: 0, ET: CTRL')],
    ],
    [
      mixedTrace,
      Level.Transaction,
      3,
      [expect.stringMatching(/^TraToken: IN , Addr: 5, Endp: 1, .*Flg: NAK, Split: 0$/)],
    ],
    [splitTrace, Level.Split, 4, [expect.stringMatching(/Port: 2, TraStalled: 1, TraHalted: 1$/), REQUEST[0]]],
    [
      mixedTrace,
      Level.Transfer,
      0,
      [
        'XferType: _X_CONTROL, Addr: 5, Endp: 0, Error: 0, Completed: 1, Halted: 0',
        ...REQUEST,
        'Payload( 10 byte(s) ):',
        'A1 03 02 01 04 03 02 00 AA BB ',
      ],
    ],
  ])('only the report of its own kind speaks for an event (%#)', async (open, level, index, output) => {
    const parts = { start: `SendLevel(${level});`, each: `if (in.Index == ${index}) { ${EVERY_REPORT} }` };
    expect(run(await open(), parts)).toMatchObject({ output, problems: [] });
  });

  test('USB 3 events', async () => {
    const { output, problems } = run(await openBytes(superSpeedDriveSample()), { each: EVERY_REPORT });
    expect(problems).toEqual([]);
    expect(output.join('\n')).not.toMatch(/null|UNK/);
    const lines = [
      /^Type: LFPS_POLLING, Duration: \d+ ns$/,
      /^Count: \d+, Reset: 0, .*LnkFunctionality: 0x00$/,
      /^Duration: \d+ ns$/,
      /^LnkCmd: LCRD_A$/,
      /^SubType: LMP_PRT_CAPABILITY$/,
      /^SubType: TP_ERDY, Addr: \d+, Endp: \d, Dir: (IN|OUT), StreamID: 0$/,
      /^Addr: 0, Endp: 0, Dir: OUT, SeqN: 0, DataLength: 8, StreamID: 0, CRC32: 0x[\dA-F]{8}$/,
    ];
    expect(lines.filter((line) => !output.some((one) => line.test(one)))).toEqual([]);
  });

  test('the rarer USB 3 events', async () => {
    const timestamp = headerSymbols(headerBytes({ Type: 12, BusICounter: 16_000, Delta: 7000, BusIAdjCtrl: 100 }));
    const trace = await openSymbols(Array(4).fill(KSymbol.SKP), timestamp, [0x12, KSymbol.EPF]);
    expect(run(trace, { each: EVERY_REPORT }).output).toEqual([
      'Count: 4',
      'BusICounter: 16000, Delta: 7000, BusIAdjCtrl: 100',
      expect.stringMatching(/^NumOfSymbols: 2, Symbol 0: 0x012, /),
    ]);
  });

  test('ReportEventInfo adds a line for errors', async () => {
    const each = 'if (in.Errors) { ReportEventInfo(); ReportText(GetChannelName()); }';
    expect(run(await mixedTrace(), { start: 'SendPktsWithBadCRC();', each }).output).toEqual([
      expect.stringMatching(
        /^TraceEvent:# 0013, Level: 0, Channel: _USB2, Event: _USB2_DATA, Speed: _HS, Dir: _IN, Time: 2.*us, Dur/,
      ),
      'Errors: 0x00000008',
      '_USB2',
    ]);
  });

  test("ShowPayload prints 20 bytes to a line and leaves the script's globals alone", async () => {
    const parts = { top: 'set line = 1;', start: 'SendUsb2DataPackets();', each: 'ShowPayload();' };
    const trace = await wireTrace((wire) => wire.send(dataPacket(Pid.Data0, Array(21).fill(0xab))));
    expect(run(trace, parts)).toMatchObject({
      output: ['Payload( 21 byte(s) ):', 'AB '.repeat(20), 'AB '],
      globals: { line: 1 },
    });
  });
});

test('html.inc writes a page', async () => {
  const start = `H_OpenFile("a.html", "T"); H_Line(1); H_Table("border=1"); H_Row(); H_Cell("x", "align=right");
    H_EndCell(); H_EndRow(); H_EndTable(); H_Line(H_StartTag("hr")); H_CloseFile();`;
  const { files, problems } = run(await acksAt(0), { top: '%include "html.inc"', start });
  expect(problems).toEqual([]);
  expect(readFileSync(files[0], 'utf8').replace(/\r?\n/g, '')).toBe(
    '<!DOCTYPE html><html><head><meta charset="utf-8"><title>T</title></head><body>1<br>' +
      '<table border=1><tr><td align=right>x</td></tr></table><hr><br></body></html>',
  );
});

test('includes beside the script win, and may name later features without a warning', async () => {
  const folder = scratchFolder();
  scratchFile('vsuser_globals.INC', 'const MINE = 7;', folder);
  scratchFile(
    'VSTools.inc',
    `%include "VS_constants.inc"\r
    GetEventName() { return select { in.TraceEvent == _SSIC_BC : "bc"; in.TraceEvent == _SCSI_OPR : "op"; default : "own"; }; }\r
    ReportSCSIEventInfo() { if (in.Level == _SCSI) ReportText(in.OperCode); }\r
    NeverCalled() { return in.PdMessageType + GetPdField(_PD_HEADER); }\r\n\x1a`,
    folder,
  );
  const each = 'ReportSCSIEventInfo(); ReportText(GetEventName() + MINE + PID_NAK);';
  expect(run(await acksAt(0), { each }, { folder })).toMatchObject({ output: ['own790'], problems: [] });
});
