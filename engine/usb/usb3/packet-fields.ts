/** The decode of one USB 3 event, for the trace view and for scripts that fetch a field by its name. */
import { symbolName } from '../../capture/usb3/symbols.ts';
import { counted, durationText } from '../../common/number-text.ts';
import { packetBytes } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import {
  bitsAt,
  CRC32_BYTES,
  HEADER_BYTES,
  LfpsType,
  LINK_COMMANDS,
  LINK_FUNCTION_SYMBOL,
  PayloadFlag,
  storedSymbol,
} from '../../trace/usb3-fields.ts';
import { PacketError, PacketKind } from '../../trace/vocabulary.ts';
import { byteCount } from '../classes/text.ts';
import { crc5 } from '../crc.ts';
import type { Field } from '../field.ts';
import { headerCrc16, payloadCrc32 } from './crc.ts';
import { type FieldLayout, HEADER_FIELD_NAMES, headerLayout, hexOf } from './header-layouts.ts';

interface Usb3Decode {
  /** A short label, such as `TS1`, `LGOOD_3`, `ACK` or `DP`. */
  name: string;
  /** One line that begins with `name`. */
  summary: string;
  /** A flat list. Offsets count in `packetBytes`. */
  fields: Field[];
}

interface Row {
  /** Whether `pid` holds `PayloadFlag` bits. */
  isData: boolean;
  pid: number;
  fields: number;
  errors: number;
  duration: number;
  bytes: Uint8Array;
}

const LFPS_NAMES: Record<LfpsType, string> = {
  [LfpsType.Unknown]: 'Unknown',
  [LfpsType.Illegal]: 'Illegal',
  [LfpsType.Reset]: 'Warm Reset',
  [LfpsType.Ping]: 'Ping',
  [LfpsType.Polling]: 'Polling',
  [LfpsType.ExitU1]: 'U1 Exit',
  [LfpsType.ExitU2OrLoopback]: 'U2 or Loopback Exit',
  [LfpsType.WakeU3]: 'U3 Wake-up',
};

const LINK_FUNCTIONS = ['Reset', 'SSDisable', 'Loopback', 'ScrDisable'];
const SUMMARISED = ['ADDR', 'ENDP', 'SeqN', 'NumP', 'Notification', 'BusICounter'];
const SUMMARISED_WHEN_SET = ['Setup', 'Rty', 'EOB', 'HE', 'D1', 'D2'];
const SYMBOLS_IN_SUMMARY = 8;
const CUT_OFF = ', cut off by the recording';

/** Every name that a decode can hold. */
export const USB3_FIELD_NAMES: ReadonlySet<string> = new Set([
  ...HEADER_FIELD_NAMES,
  ...LINK_FUNCTIONS,
  ...'Count,LnkFunctionality,Duration,Cut Off,Symbols,LnkCmd,LinkCmdInfo,LinkCmdInfo_2,CRC5_2'.split(','),
  ...'Data,CRC32,Aborted,Header,Length,Framing'.split(','),
]);

export function decodeUsb3Packet(trace: Trace, packet: number): Usb3Decode {
  const chunk = trace.packets.chunkOf(packet);
  const at = packet & ROW_MASK;
  const row: Row = {
    isData: chunk.kind[at] === PacketKind.DataPacket,
    pid: chunk.pid[at],
    fields: chunk.fields[at],
    errors: chunk.errors[at],
    duration: chunk.duration[at],
    bytes: packetBytes(trace, packet),
  };
  switch (chunk.kind[at]) {
    case PacketKind.Tseq:
      return decoded('TSEQ', `× ${row.fields}`, [number('Count', row.fields)]);
    case PacketKind.Ts1:
      return decodeTrainingSet('TS1', row);
    case PacketKind.Ts2:
      return decodeTrainingSet('TS2', row);
    case PacketKind.Lfps:
      return decodeLfps(row);
    case PacketKind.ElectricalIdle:
      return decoded('Electrical idle', durationField(row).text, [durationField(row)]);
    case PacketKind.Skip:
      return decodeRun('SKP', row, row.errors ? 'SKP symbols come in pairs, between packets' : undefined);
    case PacketKind.LogicalIdle:
      return decodeRun('Idle', row);
    case PacketKind.InterPacketSymbols:
      return decodeSymbols(row);
    case PacketKind.LinkCommand:
      return withFraming(decodeLinkCommand(row), row);
    case PacketKind.Usb3Other:
      return withFraming(row.pid & PayloadFlag.Headless ? decodeHeadless(row) : decodeHeader(row), row);
    default:
      return withFraming(decodeHeader(row), row);
  }
}

function decoded(name: string, detail: string, fields: Field[]): Usb3Decode {
  return { name, summary: detail ? `${name} ${detail}` : name, fields };
}

const number = (name: string, value: number): Field => ({ name, text: String(value), value });

function read(bytes: Uint8Array, { name, bitOffset, bitLength, show = String }: FieldLayout): Field {
  const value = bitsAt(bytes, bitOffset, bitLength);
  return { name, text: show(value), value, bitOffset, bitLength };
}

function expecting(field: Field, expected: number): Field {
  if (field.value !== expected) field.problem = `Should be ${hexOf(field.text.length - 2)(expected)}`;
  return field;
}

function withFraming(decode: Usb3Decode, { errors }: Row): Usb3Decode {
  if (errors & PacketError.Framing) {
    decode.fields.push({ name: 'Framing', text: 'Damaged', problem: 'A K symbol is wrong, missing or misplaced' });
  }
  return decode;
}

function durationField({ duration }: Row): Field {
  return { name: 'Duration', text: durationText(duration), value: duration < 2 ** 32 ? duration : undefined };
}

function decodeRun(name: string, row: Row, problem?: string): Usb3Decode {
  return decoded(name, counted(row.fields, 'symbol'), [{ ...number('Count', row.fields), problem }]);
}

function decodeTrainingSet(name: string, { bytes, fields }: Row): Usb3Decode {
  const bitOffset = LINK_FUNCTION_SYMBOL * 8;
  const bits = LINK_FUNCTIONS.map((bit, step) => read(bytes, { name: bit, bitOffset: bitOffset + step, bitLength: 1 }));
  const whole = read(bytes, { name: 'LnkFunctionality', bitOffset, bitLength: 8, show: hexOf(2) });
  const detail = [`× ${fields}`, ...bits.filter(({ value }) => value).map((bit) => bit.name)].join(', ');
  return decoded(name, detail, [number('Count', fields), whole, ...bits]);
}

function decodeLfps(row: Row): Usb3Decode {
  const problem = row.pid === LfpsType.Illegal ? 'No LFPS signal that is allowed here lasts this long' : undefined;
  const type = { name: 'Type', text: LFPS_NAMES[row.pid as LfpsType], value: row.pid, problem };
  const duration = durationField(row);
  const cutOff = number('Cut Off', row.fields);
  return decoded('LFPS', `${type.text}, ${duration.text}${row.fields ? CUT_OFF : ''}`, [type, duration, cutOff]);
}

function decodeSymbols({ bytes, fields: count, pid: isCutOff }: Row): Usb3Decode {
  const names = Array.from({ length: count }, (_, position) => symbolName(storedSymbol(bytes, position)));
  const shown = names.slice(0, SYMBOLS_IN_SUMMARY).join(' ') + (count > SYMBOLS_IN_SUMMARY ? ' …' : '');
  const problem = isCutOff ? undefined : 'They form no packet, link command or ordered set';
  return decoded('IPS', `${counted(count, 'symbol')}${isCutOff ? CUT_OFF : ''}: ${shown}`, [
    number('Count', count),
    { name: 'Symbols', text: names.join(' '), bitOffset: 0, bitLength: bytes.length * 8, problem },
    number('Cut Off', isCutOff),
  ]);
}

function decodeLinkCommand({ bytes, pid, errors }: Row): Usb3Decode {
  const name = LINK_COMMANDS.find(({ command }) => command === pid)?.name ?? 'Unknown link command';
  const words = ['', '_2'].flatMap((suffix, copy) => {
    const info = read(bytes, { name: `LinkCmdInfo${suffix}`, bitOffset: copy * 16, bitLength: 11, show: hexOf(3) });
    const crc = read(bytes, { name: `CRC5${suffix}`, bitOffset: copy * 16 + 11, bitLength: 5, show: hexOf(2) });
    return [info, expecting(crc, crc5(info.value ?? 0, 11))];
  });
  const problem = errors & PacketError.LinkCommandSymbol ? 'The two words are not the same defined command' : undefined;
  return decoded(name, '', [{ name: 'LnkCmd', text: name, value: pid, problem }, ...words]);
}

function payloadFields({ bytes, pid }: Row, start: number): Field[] {
  const length = bytes.length - start - CRC32_BYTES;
  const isAborted = (pid & PayloadFlag.Aborted) !== 0;
  const ending = { name: 'Aborted', text: isAborted ? 'Yes, ends with EDB' : 'No', value: Number(isAborted) };
  if (length < 0) return isAborted ? [ending] : [];
  const crc = read(bytes, { name: 'CRC32', bitOffset: (start + length) * 8, bitLength: 32, show: hexOf(8) });
  return [
    { name: 'Data', text: byteCount(length), bitOffset: start * 8, bitLength: length * 8 },
    expecting(crc, payloadCrc32(bytes, start, start + length)),
    ending,
  ];
}

function decodeHeadless(row: Row): Usb3Decode {
  const fields = payloadFields(row, 0);
  const isCutOff = row.pid & PayloadFlag.CutOff;
  const problem = isCutOff ? undefined : 'A payload must follow its data header at once';
  const header = { name: 'Header', text: 'Missing', problem };
  return decoded('DPP', `without a header${isCutOff ? CUT_OFF : ''}`, [header, ...fields]);
}

function decodeHeader(row: Row): Usb3Decode {
  const { bytes, errors } = row;
  if (bytes.length < HEADER_BYTES) {
    const length = { ...number('Length', bytes.length), problem: `A header has ${HEADER_BYTES} bytes` };
    return decoded('Short header', `of ${byteCount(bytes.length)}`, [length]);
  }
  const fields = [
    ...headerLayout(bytes).map((layout) => read(bytes, layout)),
    ...(row.isData ? payloadFields(row, HEADER_BYTES) : []),
  ];
  const byName = Object.fromEntries(fields.map((field) => [field.name, field])) as Record<string, Field>;
  expecting(byName.CRC16, headerCrc16(bytes));
  expecting(byName.CRC5, crc5(bitsAt(bytes, 112, 11), 11));
  if (errors & PacketError.UnknownPacket) byName.Type.problem = 'No such type of header is defined';
  if (errors & PacketError.ControlDirection) byName.Dir.problem = 'Data that the host sends has direction OUT';
  if (errors & PacketError.DataLengthField) {
    byName['Data Length'].problem = byName.Data
      ? `The payload has ${byName.Data.text}; at most 1024 are allowed`
      : 'No payload follows the header';
  }
  const details =
    [
      ...SUMMARISED.filter((name) => byName[name]).map((name) => `${name} ${byName[name].text}`),
      ...SUMMARISED_WHEN_SET.filter((name) => byName[name]?.value),
      ...['Port Direction', 'Response', 'Data'].filter((name) => byName[name]).map((name) => byName[name].text),
      ...(byName.Aborted?.value ? ['aborted'] : []),
    ].join(', ') + (row.isData && row.pid & PayloadFlag.CutOff ? CUT_OFF : '');
  if (errors & PacketError.UnknownPacket) return decoded('Unknown header', `of type ${byName.Type.value}`, fields);
  if (byName.Type.text === 'LMP')
    return decoded('LMP', [byName.SubType.text, details].filter(Boolean).join(', '), fields);
  return decoded(byName.SubType?.text ?? byName.Type.text, details, fields);
}
