import { describe, expect, test } from 'vitest';
import { handshakePacket, sofPacket, tokenPacket } from '../../synth/usb2/packets.ts';
import { CHUNK_ROWS } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { Pid } from '../../trace/vocabulary.ts';
import { type Parts, run } from '../testing/run.ts';
import { hostTrace, mixedTrace, splitTrace, wireTrace } from '../testing/traces.ts';

/** Such as `p3 t0 x1`: packet, transaction, split transaction and transfer. */
function delivered(trace: Trace, { start, each = '' }: Parts): string {
  const { output, problems } = run(trace, { start, each: `ReportText("ptsx"[in.Level] + in.Index); ${each}` });
  expect(problems).toEqual([]);
  return output.join(' ');
}

const packets = (...except: number[]) =>
  Array.from({ length: 25 }, (_, index) => index)
    .filter((index) => !except.includes(index))
    .map((index) => `p${index}`)
    .join(' ');
const HANDSHAKES = 'p3 p6 p9 p11 p16 p19 p21 p24';
const TRA = 'SendLevelOnly(_TRA);';
const XFER = 'SendLevelOnly(_XFER);';

test.each([
  ['', packets(13)],
  ['SendPktsWithBadCRC();', packets()],
  ['SendPktsWithBadCRC(1); SendPktsWithBadCRC(0);', packets(13)],
  ['SendLevel(_XFER);', 'x0 x1 x2 x3'],
  ['SendLevel(_XFER); SendLevel(_TRA);', 'x0 t0 t1 t2 t3 x1 t4 t5 x2 t6 t7 x3 t8'],
  ['SendLevel(_TRA); SendLevelOnly(_XFER);', 'x0 x1 x2 x3'],
  ['SendLevel(_TRA); SendLevel(_XFER); DontSendLevel(_TRA);', 'x0 x1 x2 x3'],
  ['SendChannel(_USB3_RX);', ''],
  ['SendChannel(_USB3_RX); SendChannel(_USB2);', packets(13)],
  ['SendChannel(_USB2); SendChannelOnly(_USB3_TX);', ''],
  [`${XFER} DontSendChannel(_USB2);`, ''],
  ['DontSendChannel(_USB3_RX);', packets(13)],
  ['SendChannelOnly(_USB3_TX); SendAllChannels();', packets(13)],
  ['SendTraceEvent(_USB2_HSK);', HANDSHAKES],
  ['SendTraceEvent(_USB2_HSK); SendTraceEvent(_USB2_BUS_CONDITION);', `p0 ${HANDSHAKES}`],
  ['SendTraceEvent(_USB2_TOKEN); SendTraceEventOnly(_USB2_HSK);', HANDSHAKES],
  ['DontSendTraceEvent(_USB2_BUS_CONDITION);', packets(0, 13)],
  ['DontSendTraceEvent(_USB2_HSK); SendTraceEvent(_USB2_HSK);', packets(13)],
  ['SendTraceEvent(_USB2_PACKET);', packets(13)],
  ['SendTraceEvent(_USB3_PACKET); SendTraceEvent(_USB3_DPH_PKT); SendTraceEvent(_USB3_DPP_PKT);', ''],
  ['SendUsb2HskPackets(PID_NAK); SendAllTraceEvents();', packets(13)],
  [`SendAllTraceEvents(); ${XFER}`, 'x0 x1 x2 x3'],
  [`SendAllTraceEvents(); ${XFER} SendTransfer(_X_CONTROL);`, 'x0 x2'],
  ['SendDirection(_IN); SendTraceEvent(_USB2_HSK);', 'p3 p9 p11 p19 p21 p24'],
  [`${XFER} SendDirection(_OUT);`, 'x3'],
  [`${XFER} SendDirection(_OUT); SendDirection(_ANY);`, 'x0 x1 x2 x3'],
  ['SendUsb2BusConditions();', 'p0'],
  ['SendUsb2BusConditions(_CHIRP_K);', ''],
  ['SendUsb2TokenPackets(PID_SETUP);', 'p1 p17 p22'],
  ['SendUsb2TokenPackets(_ANY, 6);', 'p17 p20'],
  ['SendUsb2TokenPackets(PID_IN, 5, 0); SendUsb2TokenPackets(PID_OUT);', 'p4 p7'],
  ['SendUsb2DataPackets(PID_DATA1);', 'p5 p8'],
  ['SendUsb2HskPackets(PID_NAK); SendUsb2HskPackets(PID_STALL);', 'p11 p21'],
  ['SendUsb2HskPackets(PID_NAK); SendTraceEvent(_USB2_HSK);', HANDSHAKES],
  ['SendTransaction(_T_IN);', ''],
  [`${TRA} SendTransaction(_T_IN);`, 't1 t3 t4 t5 t7'],
  [`${TRA} SendTransaction(_T_IN, _X_CONTROL);`, 't1 t7'],
  [`${TRA} SendTransaction(_ANY, _ANY, 5, 1);`, 't3 t4 t5'],
  [`${TRA} SendTransaction(_ANY, _ANY, _ANY, _ANY, PID_NAK);`, 't3'],
  [`${TRA} SendTransaction(_ANY, _ANY, _ANY, _ANY, _ANY, 1);`, 't4'],
  [`${XFER} SendTransfer();`, 'x0 x1 x2'],
  [`${XFER} SendTransfer(_ANY, 5, 0);`, 'x0'],
  [`${XFER} SendTransfer(_ANY, _ANY, _ANY, 0);`, 'x3'],
  [`${XFER} SendTransfer(_X_CONTROL, _ANY, _ANY, _ANY);`, 'x0 x2 x3'],
  [`${XFER} SendTransfer(_ANY, _ANY, _ANY, 1, 1);`, 'x1'],
])('%s', async (start, expected) => {
  expect(delivered(await mixedTrace(), { start })).toBe(expected);
});

test('split transactions take the filters of transactions, and have a group of their own', async () => {
  const trace = await splitTrace();
  expect(delivered(trace, { start: 'SendLevel(_SPL_TRA); SendTransaction(_T_IN);' })).toBe('s1 s4');
  const start = 'SendLevel(_SPL_TRA); SendLevel(_TRA); SendTraceEvent(_SPLIT_TRA);';
  expect(delivered(trace, { start })).toBe('s0 s1 s2 s3 s4');
});

test('levels arrive as their events begin, the higher first', async () => {
  const start = 'SendLevel(_PKT); SendLevel(_TRA); SendLevel(_SPL_TRA); SendLevel(_XFER);';
  expect(delivered(await splitTrace(), { start })).toMatch(/^p0 x0 s0 t0 p1 p2 p3 p4 p5 t1 p6 p7 p8 s1 t2 p9 /);
});

test('equal timestamps do not put an event before the packets of an earlier one', async () => {
  const [fine, coarse] = [await mixedTrace(), await mixedTrace()];
  for (const table of [coarse.packets, coarse.transfers]) table.chunkOf(0).nanoseconds.fill(0);
  const start = 'SendLevel(_ANY);';
  expect(delivered(coarse, { start })).toMatch(/^p0 x0 t0 p1 p2 p3 t1 p4 p5 p6 t2 p7 p8 p9 t3 p10 p11 x1 t4 p12 t5 /);
  const switching = { start: TRA, each: 'if (in.Level == _TRA) SendLevelOnly(_PKT); else SendLevelOnly(_TRA);' };
  expect(delivered(coarse, switching)).toBe(delivered(fine, switching));
});

test('the direction of a USB 3 header is not taken for _IN or _OUT', async () => {
  const { problems } = run(await mixedTrace(), { start: 'SendDirection(TP_IN);' });
  expect(problems).toEqual(['SendDirection needs _IN, _OUT or _ANY, not 1.']);
});

describe('a change in mid-run applies from the next event', () => {
  test.each([
    ['SendUsb2HskPackets(PID_NAK);', 'SendUsb2TokenPackets(PID_SETUP);', 'p11 p17 p22'],
    ['SendUsb2HskPackets(PID_NAK);', `${XFER} SendAllTraceEvents();`, 'p11 x1 x2 x3'],
    [XFER, 'if (in.Level == _XFER && in.Addr == 7) SendLevel(_PKT);', 'x0 x1 x2 x3 p22 p23 p24'],
    [XFER, 'if (in.Level == _XFER) SendLevelOnly(_TRA); else SendLevelOnly(_XFER);', 'x0 t0 x1 t4 x2 t6 x3 t8'],
    ['', 'DontSendLevel(_PKT);', 'p0'],
  ])('%s then %s', async (start, each, expected) => {
    expect(delivered(await mixedTrace(), { start, each })).toBe(expected);
  });
});

test('matches are found on both sides of a chunk boundary', async () => {
  const trace = await wireTrace((wire) => {
    const filler = sofPacket(0);
    while (wire.nextIndex < CHUNK_ROWS - 2) wire.send(filler);
    for (let turn = 0; turn < 2; turn++) wire.send(tokenPacket(Pid.In, 1, 1), handshakePacket(Pid.Nak));
  });
  const naks = 'SendUsb2HskPackets(PID_NAK);';
  expect(delivered(trace, { start: naks })).toBe('p65535 p65537');
  const start = `SendLevel(_PKT); SendLevel(_TRA); SendTransaction(); ${naks}`;
  expect(delivered(trace, { start })).toBe('t0 p65535 t1 p65537');
});

test.each([
  ['SendLevel(7);', 'SendLevel needs the level _PKT, _TRA, _SPL_TRA or _XFER, not 7.'],
  ['SendTraceEvent("x");', 'SendTraceEvent needs a kind of event'],
  ['SendUsb2TokenPackets(0xE1);', 'needs a token PID'],
  ['SendUsb2TokenPackets(_ANY, 5, 0x81);', 'needs an endpoint number from 0 to 15, not 129'],
  ['SendLevelOnly(_SCSI);', 'unsupported (the SCSI level)'],
])('%s warns and sends nothing in its place', async (start, warning) => {
  const { problems, eventsDelivered } = run(await mixedTrace(), { start });
  expect(problems.join()).toContain(warning);
  expect(eventsDelivered).toBe(0);
});

test.each([
  [hostTrace, '', 'a host-side capture has no packets'],
  [mixedTrace, 'SendLevel(_SPL_TRA);', 'the trace has no split transactions'],
  [mixedTrace, 'DontSendLevel(_PKT);', 'turned no level on'],
  [mixedTrace, 'DontSendChannel(_ANY);', 'turned no channel on'],
  [mixedTrace, 'SendTransfer();', 'SendLevel turns on the level'],
  [mixedTrace, 'SendUsb2HskPackets(PID_NYET);', "none of the trace's packets match"],
  [mixedTrace, 'Sleep(Time(9, 0));', 'slept past'],
])('a run that gets no event says why (%#)', async (open, start, why) => {
  expect(run(await open(), { start }).whyNothingDelivered).toContain(why);
});

test('what a script could not see is noted', async () => {
  const wire = await mixedTrace();
  const finish = 'ScriptPassed();';
  const plain = run(wire, { finish });
  expect(plain.notes).toEqual([expect.stringContaining('1 packet(s) with a bad CRC were withheld')]);
  expect(plain.whyNothingDelivered).toBeUndefined();
  expect(run(wire, { start: XFER, each: 'if (in.Pid == PID_STALL) ScriptFailed();', finish }).notes).toEqual([
    expect.stringContaining('in.Pid was always null: only packets have it'),
  ]);
  expect(run(await hostTrace(), { start: 'SendLevel(_ANY);', finish }).notes).toEqual([
    expect.stringContaining('got only transfers'),
  ]);
});
