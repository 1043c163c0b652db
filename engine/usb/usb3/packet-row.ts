/** Works out what a record is and what is wrong with it, and fills in its row. */
import { LINK_COMMAND_BYTES } from '../../capture/usb3/symbols.ts';
import { Usb3Flag, type Usb3Record, Usb3Unit } from '../../capture/usb3/usb3-record.ts';
import type { PacketChunk } from '../../trace/columns.ts';
import { setRare } from '../../trace/table.ts';
import {
  bitsAt,
  CRC32_BYTES,
  HEADER_BYTES,
  headerDataLength,
  headerDeferred,
  headerDelayed,
  headerDirection,
  headerEndpoint,
  headerSetup,
  HeaderType,
  headerType,
  LARGEST_PAYLOAD,
  LINK_FUNCTION_SYMBOL,
  LinkCommand,
  linkCommandOf,
  packHeader,
  PayloadFlag,
} from '../../trace/usb3-fields.ts';
import { Direction, PacketError, PacketKind } from '../../trace/vocabulary.ts';
import { hasSoundControlWord, hasSoundHeaderCrc, hasSoundPayloadCrc, hasSoundWord } from './crc.ts';

interface Content {
  kind: PacketKind;
  pid?: number;
  fields?: number;
  errors?: number;
}

export function fillPacketRow(chunk: PacketChunk, row: number, record: Usb3Record): void {
  const bytes = record.buffer.subarray(record.start, record.start + record.length);
  const { kind, pid = 0, fields = 0, errors = 0 } = contentOf(record, bytes);
  const framingError = kind === PacketKind.Skip ? PacketError.SkipSymbol : PacketError.Framing;
  chunk.kind[row] = kind;
  chunk.pid[row] = pid;
  chunk.fields[row] = fields;
  setRare(chunk, 'errors', row, errors | (record.flags & Usb3Flag.BadFraming ? framingError : 0));
}

function contentOf(record: Usb3Record, bytes: Uint8Array): Content {
  const { unit, count } = record;
  const cutOff = record.flags & Usb3Flag.CutOff ? 1 : 0;
  switch (unit) {
    case Usb3Unit.Tseq:
      return { kind: PacketKind.Tseq, fields: count };
    case Usb3Unit.Ts1:
      return { kind: PacketKind.Ts1, pid: bytes[LINK_FUNCTION_SYMBOL], fields: count };
    case Usb3Unit.Ts2:
      return { kind: PacketKind.Ts2, pid: bytes[LINK_FUNCTION_SYMBOL], fields: count };
    case Usb3Unit.Lfps:
      return { kind: PacketKind.Lfps, fields: cutOff };
    case Usb3Unit.ElectricalIdle:
      return { kind: PacketKind.ElectricalIdle };
    case Usb3Unit.Skip:
      return { kind: PacketKind.Skip, fields: count };
    case Usb3Unit.LogicalIdle:
      return { kind: PacketKind.LogicalIdle, fields: count };
    case Usb3Unit.Symbols: {
      const errors = cutOff ? 0 : PacketError.UnknownPacket;
      return { kind: PacketKind.InterPacketSymbols, pid: cutOff, fields: bytes.length >> 1, errors };
    }
    case Usb3Unit.LinkCommand:
      return linkCommand(bytes);
    case Usb3Unit.Header:
      return header(record, bytes);
    case Usb3Unit.Payload: {
      const errors = (cutOff ? 0 : PacketError.UnknownPacket) | payloadCrcError(record, bytes, 0);
      return { kind: PacketKind.Usb3Other, pid: payloadFlags(record) | PayloadFlag.Headless, errors };
    }
  }
}

function linkCommand(bytes: Uint8Array): Content {
  const fields = bitsAt(bytes, 0, 32);
  const soundCodes = [0, 2]
    .filter((at) => at + 2 <= bytes.length && hasSoundWord(bytes, at))
    .map((at) => bitsAt(bytes, at * 8, 11));
  const pid = linkCommandOf(soundCodes[0] ?? fields & 0x7ff);
  const isWhole = bytes.length === LINK_COMMAND_BYTES;
  const isOneCommand = isWhole && pid !== LinkCommand.Unknown && (fields & 0x7ff) === ((fields >>> 16) & 0x7ff);
  const errors =
    (isWhole && soundCodes.length < 2 ? PacketError.Usb3Crc5 : 0) | (isOneCommand ? 0 : PacketError.LinkCommandSymbol);
  return { kind: PacketKind.LinkCommand, pid, fields, errors };
}

function header(record: Usb3Record, bytes: Uint8Array): Content {
  if (bytes.length < HEADER_BYTES) return { kind: PacketKind.Usb3Other, errors: PacketError.HeaderLength };
  const fields = packHeader(bytes, 0);
  const errors =
    (hasSoundHeaderCrc(bytes, 0) ? 0 : PacketError.Usb3Crc16) |
    (hasSoundControlWord(bytes, 0) ? 0 : PacketError.Usb3Crc5);
  // A payload shows what the header is, even where damage has changed its type.
  switch (bytes.length > HEADER_BYTES ? HeaderType.Data : headerType(bytes, 0)) {
    case HeaderType.LinkManagement:
      return { kind: PacketKind.LinkManagement, pid: bitsAt(bytes, 5, 4), fields, errors };
    case HeaderType.Transaction:
      return { kind: PacketKind.TransactionPacket, pid: bytes[4] & 0xf, fields, errors };
    case HeaderType.IsochronousTimestamp:
      return { kind: PacketKind.IsochronousTimestamp, fields, errors };
    case HeaderType.Data: {
      const claimErrors = errors & PacketError.Usb3Crc16 ? 0 : dataHeaderErrors(record, bytes, fields);
      const crcError = bytes.length > HEADER_BYTES ? payloadCrcError(record, bytes, HEADER_BYTES) : 0;
      return {
        kind: PacketKind.DataPacket,
        pid: payloadFlags(record),
        fields,
        errors: errors | claimErrors | crcError,
      };
    }
    default:
      return { kind: PacketKind.Usb3Other, fields, errors: errors | PacketError.UnknownPacket };
  }
}

function dataHeaderErrors({ flags, direction }: Usb3Record, bytes: Uint8Array, fields: number): number {
  const stated = headerDataLength(bytes);
  // A header that the link sends again, or that a hub defers, travels without its payload.
  const mayLackPayload = bytes.length === HEADER_BYTES && (headerDelayed(fields) || headerDeferred(fields));
  const isComparable = !mayLackPayload && !(flags & (Usb3Flag.Aborted | Usb3Flag.CutOff));
  const isLengthWrong =
    stated > LARGEST_PAYLOAD || (isComparable && stated !== bytes.length - HEADER_BYTES - CRC32_BYTES);
  const isControl = headerEndpoint(fields) === 0 || headerSetup(fields);
  const isDirectionWrong = isControl && direction === Direction.Out && headerDirection(fields) === 1;
  return (isLengthWrong ? PacketError.DataLengthField : 0) | (isDirectionWrong ? PacketError.ControlDirection : 0);
}

function payloadCrcError({ flags }: Usb3Record, bytes: Uint8Array, start: number): number {
  return flags & Usb3Flag.Aborted || hasSoundPayloadCrc(bytes, start, bytes.length) ? 0 : PacketError.Usb3Crc32;
}

function payloadFlags({ flags }: Usb3Record): number {
  return (flags & Usb3Flag.Aborted ? PayloadFlag.Aborted : 0) | (flags & Usb3Flag.CutOff ? PayloadFlag.CutOff : 0);
}
