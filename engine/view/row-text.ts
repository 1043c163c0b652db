/** Says in plain words what an event is. Text is made on demand and never stored. */
import { durationText, hex, hexDigits } from '../common/number-text.ts';
import type { Pipe } from '../trace/devices.ts';
import {
  dataPacketOfTransaction,
  exchangeChunkOf,
  firstPacketOf,
  pipeOf,
  transactionOfPacket,
  transactionsOfTransfer,
} from '../trace/hierarchy.ts';
import { payloadLengthOf, payloadOf } from '../trace/payloads.ts';
import { ROW_MASK } from '../trace/table.ts';
import { durationNsOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import * as usb2 from '../trace/usb2-fields.ts';
import {
  type BusCondition,
  Direction,
  type EventRef,
  isUsb3Kind,
  Level,
  NONE,
  PacketError,
  PacketKind,
  PacketNote,
  Pid,
  Speed,
  type TransactionError,
  TransactionFlag,
  TransferFlag,
  TransferStatus,
  TransferType,
} from '../trace/vocabulary.ts';
import { decodeTransfer, summariseContent, summariseTransfer } from '../usb/classes/decode-transfer.ts';
import { byteCount } from '../usb/classes/text.ts';
import type { Field } from '../usb/field.ts';
import { isReadyNotice } from './event-traits.ts';
import { flaggedFields } from './flagged-fields.ts';
import { hostStatusMeaning } from './host-status.ts';
import { usb3Words } from './usb3-words.ts';
import type { Label, RowText } from './view-types.ts';
import {
  addressText,
  CONDITIONS,
  KIND_LABELS,
  packetErrorNames,
  pidLabel,
  pipeLabel,
  STATUS_LABELS,
  TRANSACTION_ERRORS,
} from './words.ts';

const PREVIEW_BYTES = 24;
const STATUS_STAGE = 'Status stage';
const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => hexDigits(byte, 2));

const HANDSHAKE_MEANINGS: Record<number, string> = {
  [Pid.Ack]: 'Accepted',
  [Pid.Nak]: 'Not ready',
  [Pid.Stall]: 'Refused, or endpoint halted',
  [Pid.Nyet]: 'Not yet',
  [Pid.PreOrErr]: 'The hub saw an error',
};

const TOKEN_MEANINGS: Record<number, string> = {
  [Pid.Setup]: 'Request to',
  [Pid.In]: 'Read from',
  [Pid.Out]: 'Write to',
  [Pid.Ping]: 'Ask for room at',
  [Pid.Ext]: 'Extended token to',
};

/** What a trace's transfers mean, by the class decoders and any of the user's. */
export interface TransferDescriber {
  /** Undefined for data that no decoder knows. */
  summary(transfer: number): string | undefined;
  fields(transfer: number): Field[];
}

export function builtInDecoder(trace: Trace): TransferDescriber {
  return {
    summary: (transfer) => summariseContent(trace, transfer),
    fields: (transfer) => decodeTransfer(trace, transfer).fields,
  };
}

export function rowTextOf(trace: Trace, { level, index }: EventRef, decoder: TransferDescriber): RowText {
  if (level === Level.Packet) return packetText(trace, index);
  return level === Level.Transfer ? transferText(trace, index, decoder) : exchangeText(trace, level, index);
}

function payloadPreview(trace: Trace, level: Level, index: number): string {
  const bytes = payloadOf(trace, level, index, PREVIEW_BYTES);
  const more = bytes.length > 0 && payloadLengthOf(trace, level, index) > bytes.length ? ' …' : '';
  return Array.from(bytes, (byte) => HEX_BYTES[byte]).join(' ') + more;
}

function targetOf(trace: Trace, pipe: Pipe | undefined): string {
  if (!pipe) return '';
  return `${addressText(trace, pipe)}.${pipe.endpoint}`;
}

export function packetLabel(trace: Trace, packet: number): Label {
  const { kind, pid, fields, length } = trace.packets.chunkOf(packet);
  const row = packet & ROW_MASK;
  if (isUsb3Kind(kind[row])) return usb3Words(trace, packet).kind;
  if (kind[row] === PacketKind.BusCondition) return CONDITIONS[fields[row] as BusCondition].kind;
  if (kind[row] === PacketKind.Split && length[row] > 1) {
    return { text: usb2.splitIsComplete(fields[row]) ? 'CSPLIT' : 'SSPLIT', tone: 'bus' };
  }
  return KIND_LABELS[kind[row] as PacketKind] ?? pidLabel(pid[row]);
}

function packetText(trace: Trace, packet: number): RowText {
  const chunk = trace.packets.chunkOf(packet);
  const row = packet & ROW_MASK;
  const kind = chunk.kind[row];
  const hasPayload = kind === PacketKind.Data || kind === PacketKind.DataPacket;
  const problems = packetErrorNames(chunk.errors[row]);
  if (chunk.notes[row] & PacketNote.LostBefore) problems.push('Traffic lost before it');
  return {
    ...(isUsb3Kind(kind)
      ? usb3Words(trace, packet)
      : { kind: packetLabel(trace, packet), summary: usb2Summary(trace, packet) }),
    target: targetOf(trace, pipeOf(trace, Level.Packet, packet)),
    preview: hasPayload ? payloadPreview(trace, Level.Packet, packet) : '',
    length: hasPayload ? payloadLengthOf(trace, Level.Packet, packet) : undefined,
    problems,
  };
}

function usb2Summary(trace: Trace, packet: number): string {
  const chunk = trace.packets.chunkOf(packet);
  const row = packet & ROW_MASK;
  const fields = chunk.fields[row];
  const kind = chunk.kind[row];
  if (kind !== PacketKind.Data && chunk.errors[row] & PacketError.Length) return byteCount(chunk.length[row]);
  switch (kind) {
    case PacketKind.BusCondition: {
      const duration = durationNsOf(trace, Level.Packet, packet);
      return CONDITIONS[fields as BusCondition].summary + (duration > 0 ? `, ${durationText(duration)}` : '');
    }
    case PacketKind.Sof:
      return `Frame ${usb2.sofFrame(fields)}${chunk.speed[row] === Speed.High ? `.${usb2.sofMicroframe(fields)}` : ''}`;
    case PacketKind.Token:
      return `${TOKEN_MEANINGS[chunk.pid[row]]} address ${usb2.tokenAddress(fields)}, endpoint ${usb2.tokenEndpoint(fields)}`;
    case PacketKind.Data: {
      const transaction = transactionOfPacket(trace, packet);
      const request = transaction === NONE ? '' : requestOf(trace, Level.Transaction, transaction);
      return request || (payloadLengthOf(trace, Level.Packet, packet) === 0 ? 'Zero-length packet' : '');
    }
    case PacketKind.Handshake:
      return HANDSHAKE_MEANINGS[chunk.pid[row]];
    case PacketKind.Split:
      return `${usb2.splitIsComplete(fields) ? 'Complete' : 'Start'} split ${viaHub(fields)}`;
    case PacketKind.Pre:
      return 'A low-speed packet follows';
    case PacketKind.Lpm:
      return `Enter L${usb2.lpmLinkState(fields)}, BESL ${usb2.lpmBesl(fields)}, remote wake ${usb2.lpmRemoteWake(fields) ? 'on' : 'off'}`;
    default:
      return `${byteCount(chunk.length[row])}, starting with ${hex(chunk.pid[row], 2)}`;
  }
}

function viaHub(splitFields: number): string {
  return `via hub ${usb2.splitHub(splitFields)} port ${usb2.splitPort(splitFields)}`;
}

/** What a SETUP asks for; empty for any other exchange. */
function requestOf(trace: Trace, level: Level.Transaction | Level.Split, index: number): string {
  const { token, transferPlusOne } = exchangeChunkOf(trace, level, index);
  const row = index & ROW_MASK;
  if (token[row] !== Pid.Setup || transferPlusOne[row] === 0) return '';
  return summariseTransfer(trace, transferPlusOne[row] - 1);
}

function exchangeText(trace: Trace, level: Level.Transaction | Level.Split, index: number): RowText {
  const chunk = exchangeChunkOf(trace, level, index);
  const row = index & ROW_MASK;
  const flags = chunk.flags[row];
  const pipe = trace.pipes[chunk.pipe[row]];
  const length = payloadLengthOf(trace, level, index);
  const dataPacket = level === Level.Transaction ? dataPacketOfTransaction(trace, index) : NONE;
  const words = [requestOf(trace, level, index) || purposeOf(trace, level, index, length)];
  if (level === Level.Split || flags & TransactionFlag.Split) {
    const first = firstPacketOf(trace, level, index);
    const fields = trace.packets.chunkOf(first).fields[first & ROW_MASK];
    if (level === Level.Split) words.push(viaHub(fields));
    else words[0] = `${usb2.splitIsComplete(fields) ? 'Complete' : 'Start'} split: ${words[0]}`;
  }
  if (dataPacket !== NONE && !(flags & TransactionFlag.Usb3) && chunk.token[row] !== Pid.Setup) {
    words.push(packetLabel(trace, dataPacket).text);
  }
  if (flags & TransactionFlag.Retry) words.push('repeated');
  const handshake = chunk.handshake[row];
  const text: RowText = {
    kind: pidLabel(chunk.token[row]),
    target: targetOf(trace, pipe),
    summary: words.filter(Boolean).join(', '),
    preview: payloadPreview(trace, level, index),
    length: dataPacket !== NONE || length > 0 ? length : undefined,
    outcome: handshake === Pid.None ? undefined : pidLabel(handshake),
    problems: [...TRANSACTION_ERRORS[chunk.error[row] as TransactionError]],
  };
  return flags & TransactionFlag.Usb3 ? inUsb3Terms(trace, index, text) : text;
}

/** A SuperSpeed transaction is stored with the nearest USB 2 PIDs, which are not its names. */
function inUsb3Terms(trace: Trace, transaction: number, text: RowText): RowText {
  const { token, handshake, flags } = trace.transactions.chunkOf(transaction);
  const row = transaction & ROW_MASK;
  if (isReadyNotice(trace, transaction))
    return { ...text, kind: { text: 'ERDY', tone: 'wait' }, summary: 'Ready again' };
  if (token[row] === Pid.Ping) return { ...text, summary: 'Wakes the links to an isochronous endpoint' };
  if (token[row] === Pid.None) {
    return {
      ...text,
      kind: packetLabel(trace, firstPacketOf(trace, Level.Transaction, transaction)),
      summary: 'Answers nothing in the trace',
    };
  }
  const isRefused = handshake[row] === Pid.None && flags[row] & TransactionFlag.Complete && text.length !== undefined;
  const isIsochronous = pipeOf(trace, Level.Transaction, transaction)?.type === TransferType.Isochronous;
  if (text.summary === STATUS_STAGE) text.kind = { text: 'STATUS', tone: 'setup' };
  if (handshake[row] === Pid.Nak) text.outcome = { text: 'NRDY', tone: 'wait' };
  if (isRefused && !isIsochronous && !(flags[row] & TransactionFlag.Ambiguous))
    text.outcome = { text: 'Retry', tone: 'wait' };
  return text;
}

function purposeOf(trace: Trace, level: Level.Transaction | Level.Split, index: number, length: number): string {
  const { token, handshake, transferPlusOne, pipe } = exchangeChunkOf(trace, level, index);
  const row = index & ROW_MASK;
  if (token[row] === Pid.Setup) return 'Setup stage';
  if (token[row] === Pid.Ext) return 'Link power management';
  if (token[row] === Pid.Ping) return handshake[row] === Pid.Ack ? 'Device has room' : 'Ask for room';
  const transfer = transferPlusOne[row] - 1;
  if (transfer !== NONE && trace.pipes[pipe[row]].type === TransferType.Control) {
    const { direction, setupHigh } = trace.transfers.chunkOf(transfer);
    const hasDataStage = setupHigh[transfer & ROW_MASK] >>> 16 !== 0;
    const isDataDirection = (direction[transfer & ROW_MASK] === Direction.In) === (token[row] === Pid.In);
    return hasDataStage && isDataDirection ? 'Data stage' : STATUS_STAGE;
  }
  if (handshake[row] === Pid.Nak) return token[row] === Pid.In ? 'Nothing to read' : 'No room to write';
  return (token[row] === Pid.In ? 'Read' : 'Write') + (length > 0 ? ` ${byteCount(length)}` : '');
}

function transferText(trace: Trace, transfer: number, decoder: TransferDescriber): RowText {
  const chunk = trace.transfers.chunkOf(transfer);
  const row = transfer & ROW_MASK;
  const pipe = trace.pipes[chunk.pipe[row]];
  const summary = decoder.summary(transfer);
  return {
    kind: pipeLabel(pipe),
    target: targetOf(trace, pipe),
    summary: summary ?? (chunk.length[row] === 0 ? 'No data' : ''),
    preview: summary ? '' : payloadPreview(trace, Level.Transfer, transfer),
    length: chunk.length[row],
    outcome: STATUS_LABELS[chunk.status[row] as TransferStatus],
    problems: [...errorsOfTransfer(trace, transfer), ...(summary ? flaggedFields(decoder.fields(transfer)) : [])],
  };
}

function errorsOfTransfer(trace: Trace, transfer: number): string[] {
  const { flags, status, hostStatus } = trace.transfers.chunkOf(transfer);
  const row = transfer & ROW_MASK;
  if (flags[row] & TransferFlag.HostSide && status[row] === TransferStatus.Failed)
    return [hostStatusMeaning(hostStatus[row])];
  if (!(flags[row] & TransferFlag.HasError)) return [];
  const errors = new Set(
    transactionsOfTransfer(trace, transfer).map((one) => trace.transactions.chunkOf(one).error[one & ROW_MASK]),
  );
  const names = [...errors].flatMap((error) => TRANSACTION_ERRORS[error as TransactionError]);
  return names.length > 0 ? names : ['Has errors'];
}
