import { join } from 'node:path';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { ROOT } from '../../../build/root.mjs';
import { PRIMITIVES } from '../../csl/catalogue/primitives.ts';
import { LfpsType } from '../../trace/usb3-fields.ts';
import { PacketKind } from '../../trace/vocabulary.ts';
import { RUN_FAMILIES } from '../families.ts';
import { STOCK_FUNCTIONS } from '../testing/names.ts';
import { referencePage, REFRESH_COMMAND } from '../testing/reference.ts';
import { collect, evaluate, run } from '../testing/run.ts';
import { acksAt } from '../testing/traces.ts';
import { CATALOGUE, catalogueOf, FAMILIES } from './catalogue.ts';
import { UNSUPPORTED } from './unsupported.ts';

test('every name is declared once, and has a sentence of documentation', () => {
  const { functions, constants, inMembers, outMembers } = CATALOGUE;
  for (const entries of [[...functions, ...PRIMITIVES, ...STOCK_FUNCTIONS], constants, inMembers, outMembers]) {
    const names = entries.map(({ name }) => name);
    expect(names.filter((name, position) => names.indexOf(name) !== position)).toEqual([]);
    expect(entries.filter(({ doc }) => !/\S+ \S.*\.$/.test(doc)).map(({ name }) => name)).toEqual([]);
  }
});

test('every family with functions or members has an implementation', () => {
  const lacking = FAMILIES.filter((one) => !one.unsupported && !RUN_FAMILIES.some(({ family }) => family === one));
  expect(lacking.filter(({ functions, members }) => functions ?? members).map(({ title }) => title)).toEqual([]);
});

test(`docs/reference.md is current (refresh it with: ${REFRESH_COMMAND})`, async () => {
  const page = await format(referencePage(), { parser: 'markdown', printWidth: 120 });
  await expect(page).toMatchFileSnapshot(join(ROOT, 'docs/reference.md'));
});

test.each(UNSUPPORTED)('each name of $title loads and warns', async (family) => {
  const { functions, constants, inMembers } = catalogueOf([family]);
  const uses = [
    ...functions.map(({ name }) => `${name}() == null`),
    ...inMembers.map(({ name }) => `in.${name} == null`),
    ...constants.map(({ name }) => `!(in.TraceEvent == ${name} || in.Level == ${name})`),
  ];
  const { notifications, problems } = run(await acksAt(0), { each: `NotifyClient(0, [${uses.join()}]);` });
  expect(notifications[0].params).toEqual(uses.map(() => 1));
  expect(problems.filter((problem) => problem.includes(`unsupported (${family.title})`))).toHaveLength(uses.length);
});

test('an unknown name that shows its feature is called unsupported', async () => {
  const { problems } = run(await acksAt(0), { each: 'SendPdPackets(_USB_CC); x = in.PDMessageType + Speedy;' });
  expect(problems.map((problem) => problem.includes('Power Delivery, which is unsupported'))).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test.each([
  ['_USB3_TSEQ', PacketKind.Tseq],
  ['_USB3_TS1', PacketKind.Ts1],
  ['_USB3_TS2', PacketKind.Ts2],
  ['_USB3_LFPS', PacketKind.Lfps],
  ['_USB3_IPS', PacketKind.InterPacketSymbols],
  ['_USB3_LINK_CMD', PacketKind.LinkCommand],
  ['_USB3_SKP_SEQ', PacketKind.Skip],
  ['_USB3_SYMBOL_IDLE', PacketKind.LogicalIdle],
  ['_USB3_E_IDLE', PacketKind.ElectricalIdle],
  ['_USB3_ITP_PKT', PacketKind.IsochronousTimestamp],
  ['_USB3_LMP_PKT', PacketKind.LinkManagement],
  ['_USB3_TP_PKT', PacketKind.TransactionPacket],
  ['_USB3_DP_PKT', PacketKind.DataPacket],
  ['_USB3_OTHER_PKT', PacketKind.Usb3Other],
])('%s selects and names its kind of event', async (name, kind) => {
  const trace = await acksAt(0, 500);
  trace.packets.chunkOf(1).kind[1] = kind;
  expect(collect(trace, `SendTraceEvent(${name});`, '[in.Index, GetEventName()]')).toEqual([[1, name]]);
});

test('the default modes are 0, which scripts may pass in their place', async () => {
  expect(evaluate(await acksAt(0), '[_FO_TEXT, _IB_LIST]').value).toEqual([0, 0]);
});

test('the kinds of LFPS are numbered as the trace stores them', async () => {
  const names =
    '[_LFPS_ILLEGAL, _LFPS_RESET, _LFPS_PING, _LFPS_POLLING, _LFPS_EXIT_U1, _LFPS_EXIT_U2_LB, _LFPS_WAKE_U3]';
  const { Illegal, Reset, Ping, Polling, ExitU1, ExitU2OrLoopback } = LfpsType;
  expect(evaluate(await acksAt(0), names).value).toEqual([Illegal, Reset, Ping, Polling, ExitU1, ExitU2OrLoopback, 71]);
});
