import { KSymbol } from '../../capture/usb3/symbols.ts';
import type { Builtin, MemberReader } from '../../csl/embedding.ts';
import { Raw, type Value } from '../../csl/values/value.ts';
import { packetBytes } from '../../trace/payloads.ts';
import { NS_PER_SECOND } from '../../trace/trace-time.ts';
import * as usb3 from '../../trace/usb3-fields.ts';
import { isUsb3Kind, NONE, PacketKind } from '../../trace/vocabulary.ts';
import type { Field } from '../../usb/field.ts';
import { headerLayout } from '../../usb/usb3/header-layouts.ts';
import { decodeUsb3Packet, USB3_FIELD_NAMES } from '../../usb/usb3/packet-fields.ts';
import { refuse } from '../builtins/arguments.ts';
import { implement } from '../builtins/implementation.ts';
import { USB3_PACKETS } from '../catalogue/usb3-packets.ts';

const TRAINING = [PacketKind.Ts1, PacketKind.Ts2];
const COUNTED = [PacketKind.Tseq, ...TRAINING, PacketKind.Skip, PacketKind.LogicalIdle];
const TIMED = [PacketKind.Lfps, PacketKind.ElectricalIdle];
const ADDRESSED = [PacketKind.TransactionPacket, PacketKind.DataPacket];
const HEADERS = [...ADDRESSED, PacketKind.LinkManagement, PacketKind.IsochronousTimestamp];

/** Link checks read these for every header, and the columns have them. */
const LINK_CONTROL_FIELDS = new Map([
  ['Hseq', usb3.headerSequence],
  ['D1', usb3.headerDelayed],
  ['D2', usb3.headerDeferred],
]);

export const usb3Packets = implement(USB3_PACKETS, (context) => {
  const { trace, event } = context;
  const isOneOf = (kinds: readonly number[]): boolean => kinds.includes(event.kind);
  const pid = (): number => event.packets.pid[event.row];
  const bytes = (): Uint8Array => packetBytes(trace, event.index);
  const of =
    (kinds: readonly PacketKind[], read: MemberReader): MemberReader =>
    () =>
      isOneOf(kinds) ? read() : null;
  const linkFunction = (bit: usb3.LinkFunction): MemberReader => of(TRAINING, () => Number((pid() & bit) !== 0));
  const commandBits = (first: number, count: number): MemberReader =>
    of([PacketKind.LinkCommand], () => (event.fields >>> first) & ((1 << count) - 1));

  function headerField(name: string): number | null {
    const header = bytes();
    const layout = headerLayout(header).find((field) => field.name === name);
    return layout ? usb3.bitsAt(header, layout.bitOffset, layout.bitLength) | 0 : null;
  }

  const fields = event.memoise(() =>
    event.kind !== NONE && isUsb3Kind(event.kind) ? decodeUsb3Packet(trace, event.index).fields : null,
  );

  function fieldNamed(caller: string, name: Value): Field | null {
    if (typeof name !== 'string') return refuse(context, caller, 'the name of a field', name);
    if (USB3_FIELD_NAMES.has(name)) return fields()?.find((field) => field.name === name) ?? null;
    const alike = [...USB3_FIELD_NAMES].find((known) => plain(known) === plain(name));
    return refuse(context, caller, `the name of a USB 3 field${alike ? `, such as "${alike}"` : ''}`, name);
  }

  function fieldValue(name: Value): Value {
    const fromColumns = typeof name === 'string' && isOneOf(HEADERS) && LINK_CONTROL_FIELDS.get(name);
    if (fromColumns) return fromColumns(event.fields);
    const field = fieldNamed('GetHexPktField', name);
    if (field?.value !== undefined) return field.value | 0;
    if (field?.bitOffset === undefined || field.bitLength === undefined) return null;
    return new Raw(bytes().subarray(field.bitOffset / 8, (field.bitOffset + field.bitLength) / 8));
  }

  const ofSymbol =
    (name: string, read: (symbol: number) => Value): Builtin =>
    (index) => {
      if (event.kind !== PacketKind.InterPacketSymbols) return null;
      if (typeof index === 'number' && index >= 0 && index < event.fields)
        return read(usb3.storedSymbol(bytes(), index));
      return refuse(context, name, `the index of a symbol, 0 to ${event.fields - 1}`, index);
    };
  const withoutDisparity = (name: string): Builtin =>
    ofSymbol(name, () => {
      context.warn('unsupported', `${name} gives null: a PIPE dump does not show running disparity.`);
      return null;
    });

  return {
    members: {
      Count: of(COUNTED, () => event.fields | 0),
      LnkFunctionality: of(TRAINING, pid),
      Reset: linkFunction(usb3.LinkFunction.Reset),
      SSDisable: linkFunction(usb3.LinkFunction.SuperSpeedDisable),
      Loopback: linkFunction(usb3.LinkFunction.Loopback),
      ScrDisable: linkFunction(usb3.LinkFunction.ScramblingOff),
      Rsvd: of(TRAINING, () => pid() >> 4),
      Type: of([PacketKind.Lfps], pid),
      DurationSec: of(TIMED, () => (event.packets.duration[event.row] / NS_PER_SECOND) | 0),
      DurationNS: of(TIMED, () => (event.packets.duration[event.row] % NS_PER_SECOND) | 0),
      NumOfSymbols: of([PacketKind.InterPacketSymbols], () => event.fields),
      LnkCmd: () => (event.kind === PacketKind.LinkCommand ? pid() : null),
      LinkCmdInfo: commandBits(0, 11),
      LinkCmdInfo_2: commandBits(16, 11),
      CRC5_2: commandBits(27, 5),
      SubType: of([PacketKind.LinkManagement, PacketKind.TransactionPacket], pid),
      BusICounter: of([PacketKind.IsochronousTimestamp], () => headerField('BusICounter')),
      Delta: of([PacketKind.IsochronousTimestamp], () => headerField('Delta')),
      BusIAdjCtrl: of([PacketKind.IsochronousTimestamp], () => headerField('BusIAdjCtrl')),
      Dir: of(ADDRESSED, () => usb3.headerDirection(event.fields)),
      StreamID: of(ADDRESSED, () => usb3.headerStream(bytes())),
      SeqN: of(ADDRESSED, () =>
        event.kind === PacketKind.DataPacket || pid() === usb3.TpSubtype.Ack
          ? usb3.headerDataSequence(event.fields)
          : null,
      ),
      DataLength: of([PacketKind.DataPacket], () => usb3.headerDataLength(bytes())),
      CRC32: () => fieldValue('CRC32'),
    },
    functions: {
      GetHexPktField: fieldValue,
      GetDecodedPktField: (name) => fieldNamed('GetDecodedPktField', name)?.text ?? '',
      GetSymbol: ofSymbol('GetSymbol', (symbol) => symbol),
      IsInvalidSymbol: ofSymbol('IsInvalidSymbol', (symbol) =>
        Number(symbol === KSymbol.SUB || (symbol >= usb3.K_FLAG && !(symbol in KSymbol))),
      ),
      GetSymbolRD: withoutDisparity('GetSymbolRD'),
      SymbolHasRDError: withoutDisparity('SymbolHasRDError'),
    },
  };
});

const plain = (name: string): string => name.toLowerCase().replaceAll(' ', '');
