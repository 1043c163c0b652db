/** The names and colours of what a row or a field can hold. */
import type { Pipe } from '../trace/devices.ts';
import type { Trace } from '../trace/trace.ts';
import {
  BusCondition,
  Direction,
  PacketError,
  PacketKind,
  PacketNote,
  Pid,
  Speed,
  TransactionError,
  TransferStatus,
  TransferType,
} from '../trace/vocabulary.ts';
import { TRANSFER_TYPE_NAMES } from '../usb/classes/standard/descriptors.ts';
import type { Label, Tone } from './view-types.ts';

const label = (text: string, tone: Tone): Label => ({ text, tone });

const PID_LABELS: Record<number, Label | undefined> = {
  [Pid.Out]: label('OUT', 'out'),
  [Pid.In]: label('IN', 'in'),
  [Pid.Sof]: label('SOF', 'quiet'),
  [Pid.Setup]: label('SETUP', 'setup'),
  [Pid.Data0]: label('DATA0', 'data'),
  [Pid.Data1]: label('DATA1', 'data'),
  [Pid.Data2]: label('DATA2', 'data'),
  [Pid.MData]: label('MDATA', 'data'),
  [Pid.Ack]: label('ACK', 'good'),
  [Pid.Nak]: label('NAK', 'wait'),
  [Pid.Stall]: label('STALL', 'bad'),
  [Pid.Nyet]: label('NYET', 'wait'),
  [Pid.PreOrErr]: label('ERR', 'bad'),
  [Pid.Split]: label('SPLIT', 'bus'),
  [Pid.Ping]: label('PING', 'out'),
  [Pid.Ext]: label('EXT', 'bus'),
};

export function pidLabel(pid: number): Label {
  return PID_LABELS[pid] ?? label('Invalid', 'bad');
}

/** Kinds that their PID does not name. */
export const KIND_LABELS: Partial<Record<PacketKind, Label>> = {
  [PacketKind.Pre]: label('PRE', 'bus'),
  [PacketKind.Lpm]: label('LPM', 'bus'),
  [PacketKind.Other]: label('Invalid', 'bad'),
};

export const CONDITIONS: Record<BusCondition, { kind: Label; summary: string }> = {
  [BusCondition.ChirpK]: { kind: label('Chirp K', 'quiet'), summary: 'High-speed negotiation' },
  [BusCondition.ChirpJ]: { kind: label('Chirp J', 'quiet'), summary: 'High-speed negotiation' },
  [BusCondition.LineK]: { kind: label('K', 'quiet'), summary: 'Line state K' },
  [BusCondition.LineJ]: { kind: label('J', 'quiet'), summary: 'Line state J' },
  [BusCondition.Suspend]: { kind: label('Suspend', 'bus'), summary: 'Bus suspended' },
  [BusCondition.Resume]: { kind: label('Resume', 'bus'), summary: 'Resume signalling' },
  [BusCondition.Se1]: { kind: label('SE1', 'quiet'), summary: 'Both data lines high' },
  [BusCondition.Se0]: { kind: label('SE0', 'quiet'), summary: 'Both data lines low' },
  [BusCondition.Reset]: { kind: label('Reset', 'bus'), summary: 'Bus reset' },
  [BusCondition.KeepAlive]: { kind: label('Keep-alive', 'quiet'), summary: 'Low-speed keep-alive' },
  [BusCondition.VbusOn]: { kind: label('VBUS on', 'bus'), summary: 'Bus power applied' },
  [BusCondition.VbusOff]: { kind: label('VBUS off', 'bus'), summary: 'Bus power removed' },
};

const PACKET_ERRORS: Record<PacketError, string> = {
  [PacketError.Pid]: 'Invalid PID',
  [PacketError.Crc5]: 'Bad CRC-5',
  [PacketError.Crc16]: 'Bad CRC-16',
  [PacketError.Length]: 'Wrong length',
  [PacketError.Internal]: 'Analyzer error',
  [PacketError.DataToggle]: 'Wrong data toggle',
  [PacketError.Usb3Crc5]: 'Bad CRC-5',
  [PacketError.Usb3Crc16]: 'Bad CRC-16',
  [PacketError.Usb3Crc32]: 'Bad CRC-32',
  [PacketError.UnknownPacket]: 'Unknown packet',
  [PacketError.Framing]: 'Bad framing',
  [PacketError.LinkCommandSymbol]: 'Bad link command',
  [PacketError.HeaderLength]: 'Wrong header length',
  [PacketError.DataLengthField]: 'Wrong data length',
  [PacketError.SkipSymbol]: 'Bad SKP',
  [PacketError.ControlDirection]: 'Wrong control direction',
};

const PACKET_NOTES: Record<PacketNote, string> = {
  [PacketNote.FoldedBefore]: 'The sniffer left out idle frames before this packet',
  [PacketNote.LostBefore]: 'The recording lost traffic before this packet',
  [PacketNote.BytesMissing]: 'The file gives the length of this packet but not its bytes',
};

function namesOfBits(names: Record<number, string>, bits: number): string[] {
  return bits === 0 ? [] : Object.entries(names).flatMap(([bit, name]) => (bits & Number(bit) ? [name] : []));
}

export const packetErrorNames = (errors: number): string[] => namesOfBits(PACKET_ERRORS, errors);
export const packetNoteNames = (notes: number): string[] => namesOfBits(PACKET_NOTES, notes);

export const TRANSACTION_ERRORS: Record<TransactionError, string[]> = {
  [TransactionError.None]: [],
  [TransactionError.Crc5]: ['Bad CRC-5'],
  [TransactionError.Crc16]: ['Bad data CRC'],
  [TransactionError.PacketLength]: ['Wrong packet length'],
  [TransactionError.Toggle]: ['Wrong data toggle'],
  [TransactionError.Turnaround]: ['No answer'],
};

export const STATUS_LABELS: Record<TransferStatus, Label> = {
  [TransferStatus.Unfinished]: label('Unfinished', 'wait'),
  [TransferStatus.Completed]: label('OK', 'good'),
  [TransferStatus.Stalled]: label('STALL', 'bad'),
  [TransferStatus.Cancelled]: label('Cancelled', 'wait'),
  [TransferStatus.Failed]: label('Failed', 'bad'),
};

export const typeName = (type: TransferType): string => TRANSFER_TYPE_NAMES[type] ?? 'Unknown type';

const SHORT_TYPE_NAMES: Partial<Record<TransferType, string>> = {
  [TransferType.Isochronous]: 'Iso',
  [TransferType.Interrupt]: 'Intr',
  [TransferType.Unknown]: 'Data',
};

export const SPEED_NAMES: Record<Speed, string> = {
  [Speed.Unknown]: '',
  [Speed.Low]: 'Low speed',
  [Speed.Full]: 'Full speed',
  [Speed.High]: 'High speed',
  [Speed.Super]: 'SuperSpeed',
};

export const DIRECTION_NAMES: Record<Direction, string> = {
  [Direction.None]: '',
  [Direction.In]: 'Device to host',
  [Direction.Out]: 'Host to device',
};

export function pipeLabel({ type, direction }: Pipe): Label {
  if (type === TransferType.Control || direction === Direction.None) return label('Control', 'setup');
  const name = SHORT_TYPE_NAMES[type] ?? typeName(type);
  return direction === Direction.In ? label(`${name} IN`, 'in') : label(`${name} OUT`, 'out');
}

/** With several buses in the trace, the bus comes first. */
export function addressText(trace: Trace, { bus, address }: Pick<Pipe, 'bus' | 'address'>): string {
  return trace.devices.some((device) => device.bus !== bus) ? `${bus}.${address}` : `${address}`;
}

export function endpointName({ endpoint, direction }: Pipe): string {
  return direction === Direction.None ? `${endpoint}` : `${endpoint} ${direction === Direction.In ? 'IN' : 'OUT'}`;
}
