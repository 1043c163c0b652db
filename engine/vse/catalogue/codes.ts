/** The numbers behind the engine's constants. Scripts use the names; the catalogue and the built-ins use these. */
import { type PacketKind, Pid, TransferType } from '../../trace/vocabulary.ts';

/** The wildcard of the sending functions. */
export const ANY = -1;

export enum Channel {
  Usb2 = 1,
  Usb3Rx = 2,
  Usb3Tx = 3,
}

/** `in.Direction` of an event that has none, such as a bus condition. It differs from TP_IN and TP_OUT. */
export const BOTH_DIRECTIONS = 4;

export enum ResultCode {
  Failed = 0,
  Passed = 1,
  PassedWarning = 3,
  NotApplicable = 4,
  PassedWithNote = 5,
  Progress = -2,
}

/** The values of `in.TraceEvent` above the packet level, and the groups that only filters take. */
export enum EventCode {
  Usb2Packets = 1,
  Usb3Packets,
  SplitTransactions,
  /** Halves of a USB 3 data packet, which only the vendor's oldest traces keep apart. Never delivered. */
  Usb3DataHeader,
  Usb3DataPayload,
  Setup = 48,
  In,
  Out,
  OtherTransaction,
  /** Followed by the other kinds of transfer in `TransferType` order. */
  FirstTransfer = 56,
}

/** Chosen so that a link command is 31, as it is in the vendor's engine. */
const FIRST_PACKET_EVENT = 17;

export function packetEvent(kind: PacketKind): number {
  return FIRST_PACKET_EVENT + kind;
}

export function transactionEvent(token: Pid): EventCode {
  if (token === Pid.In) return EventCode.In;
  if (token === Pid.Out) return EventCode.Out;
  return token === Pid.Setup ? EventCode.Setup : EventCode.OtherTransaction;
}

export function transferEvent(type: TransferType): number {
  return EventCode.FirstTransfer + type;
}

export const TRANSFER_TYPES: readonly TransferType[] = [
  TransferType.Control,
  TransferType.Isochronous,
  TransferType.Bulk,
  TransferType.Interrupt,
  TransferType.Unknown,
];

export enum ScriptBusCondition {
  ChirpK = 0,
  ChirpJ,
  FullSpeedK,
  FullSpeedJ,
  Suspend,
  Resume,
  Se1,
  Se0,
  VbusChange = 44,
}
