/** The words that every layer shares. Numbers equal the script engine's wherever it has one. */

export enum Level {
  Packet = 0,
  Transaction = 1,
  Split = 2,
  Transfer = 3,
}

export const LEVELS: readonly Level[] = [Level.Packet, Level.Transaction, Level.Split, Level.Transfer];

export const LEVEL_NAMES: Readonly<Record<Level, string>> = {
  [Level.Packet]: 'packet',
  [Level.Transaction]: 'transaction',
  [Level.Split]: 'split transaction',
  [Level.Transfer]: 'transfer',
};

export interface EventRef {
  level: Level;
  index: number;
}

/** Stands for an absent index, such as the transfer of a transaction that belongs to none. */
export const NONE = -1;

export enum Speed {
  Unknown = 0,
  Full = 1,
  Low = 2,
  High = 3,
  Super = 4,
}

/** USB's meaning: `In` is device to host. */
export enum Direction {
  None = 0,
  In = 2,
  Out = 3,
}

export enum PacketKind {
  BusCondition = 0,
  Sof,
  Token,
  Data,
  Handshake,
  Split,
  Pre,
  Lpm,
  /** A USB 2 packet with an invalid or reserved PID. */
  Other,
  Tseq,
  Ts1,
  Ts2,
  Lfps,
  InterPacketSymbols,
  LinkCommand,
  Skip,
  LogicalIdle,
  ElectricalIdle,
  IsochronousTimestamp,
  LinkManagement,
  TransactionPacket,
  DataPacket,
  Usb3Other,
}

export function isUsb3Kind(kind: PacketKind): boolean {
  return kind >= PacketKind.Tseq;
}

/** PID bytes as they are on the wire. Scripts see them with their bits reversed. */
export enum Pid {
  None = 0,
  Out = 0xe1,
  In = 0x69,
  Sof = 0xa5,
  Setup = 0x2d,
  Data0 = 0xc3,
  Data1 = 0x4b,
  Data2 = 0x87,
  MData = 0x0f,
  Ack = 0xd2,
  Nak = 0x5a,
  Stall = 0x1e,
  Nyet = 0x96,
  PreOrErr = 0x3c,
  Split = 0x78,
  Ping = 0xb4,
  Ext = 0xf0,
}

export enum BusCondition {
  ChirpK,
  ChirpJ,
  LineK,
  LineJ,
  Suspend,
  Resume,
  Se1,
  Se0,
  Reset,
  KeepAlive,
  VbusOn,
  VbusOff,
}

/** Bits of a packet's `errors`; the same as a script's `in.Errors`. */
export enum PacketError {
  Pid = 1 << 1,
  Crc5 = 1 << 2,
  Crc16 = 1 << 3,
  Length = 1 << 4,
  /** The analyzer itself reported a fault. */
  Internal = 1 << 11,
  DataToggle = 1 << 12,
  Usb3Crc5 = 1 << 16,
  Usb3Crc16 = 1 << 17,
  Usb3Crc32 = 1 << 18,
  UnknownPacket = 1 << 21,
  Framing = 1 << 22,
  LinkCommandSymbol = 1 << 23,
  HeaderLength = 1 << 24,
  DataLengthField = 1 << 25,
  SkipSymbol = 1 << 26,
  ControlDirection = 1 << 27,
}

export const CRC_ERRORS: number =
  PacketError.Crc5 | PacketError.Crc16 | PacketError.Usb3Crc5 | PacketError.Usb3Crc16 | PacketError.Usb3Crc32;

/** Bits of a packet's `notes`: what the recording lacks, as opposed to what went wrong on the bus. */
export enum PacketNote {
  /** The sniffer left out idle frames (SOF, IN and NAK only) before this packet. */
  FoldedBefore = 1,
  /** Anything may be missing before this packet: an overflow, or a capture that was restarted. */
  LostBefore = 2,
  /** The source states the packet's length but not its bytes. */
  BytesMissing = 4,
}

/** A transaction's first fault; the same as a script's `EC_` codes. */
export enum TransactionError {
  None = 0,
  Crc5 = 2,
  Crc16 = 3,
  PacketLength = 4,
  Toggle = 5,
  /** An answer that the protocol calls for never came. */
  Turnaround = 6,
}

/** Bits of the `flags` of a transaction or a split transaction. */
export enum TransactionFlag {
  /** Every packet that the protocol calls for is there. */
  Complete = 1,
  /** A start-split or complete-split; its first packet is the SPLIT. */
  Split = 2,
  FirstInTransfer = 4,
  LastInTransfer = 8,
  /** Its data counts towards its transfer's payload. Never set on a SETUP. */
  DataAccepted = 16,
  /** It repeats data that the receiver had already taken. */
  Retry = 32,
  /** Data with no handshake on an endpoint of unknown type: isochronous, or a lost handshake. */
  Ambiguous = 64,
  /** SuperSpeed: `token` and `handshake` hold the nearest USB 2 PID (NRDY is NAK). */
  Usb3 = 128,
}

/** Numbered as in an endpoint descriptor's bmAttributes. */
export enum TransferType {
  Control = 0,
  Isochronous = 1,
  Bulk = 2,
  Interrupt = 3,
  Unknown = 4,
}

export enum TransferStatus {
  /** Still open when the trace ended. */
  Unfinished = 0,
  Completed,
  Stalled,
  /** Given up by the host: cancelled, or overtaken by a new SETUP or a reset. */
  Cancelled,
  /** Ended by an error that the host reported. */
  Failed,
}

export enum TransferFlag {
  /** `setupLow` and `setupHigh` hold a request. */
  HasSetup = 1,
  /** A transaction or isochronous frame of it has an error. */
  HasError = 2,
  /** The source holds fewer payload bytes than `length`. */
  DataMissing = 4,
  /** The trace holds its end but not its start. */
  StartMissing = 8,
  /** From a host-side capture: it has segments and no transactions. */
  HostSide = 16,
  /** Made up by the capture driver to describe a device that was already attached. */
  Injected = 32,
}
