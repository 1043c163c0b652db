import type { AllocateColumn, AllocateRareColumn, RareColumn } from './table.ts';

/** Time since the trace's first event. `nanoseconds` is always 0 to 999,999,999; `seconds` may be negative. */
export interface TimeColumns {
  seconds: Int32Array;
  nanoseconds: Uint32Array;
}

export interface PacketChunk extends TimeColumns {
  /** A `PacketKind`. */
  kind: Uint8Array;
  /** USB 2: the first byte on the wire. USB 3: a subtype, see `usb3-fields.ts`. */
  pid: Uint8Array;
  /** The kind's small fields, packed: see `usb2-fields.ts` and `usb3-fields.ts`. */
  fields: Uint32Array;
  speed: Uint8Array;
  /** The sender's `Direction`. */
  direction: Uint8Array;
  /** Where the packet's bytes are in the byte store. USB 2: PID through CRC. */
  offsetLow: Uint32Array;
  offsetHigh: RareColumn;
  length: Uint16Array;
  /** `PacketError` bits. */
  errors: RareColumn;
  /** `PacketNote` bits. */
  notes: RareColumn;
  bus: RareColumn;
  /** In nanoseconds, where the source states it; else 0. */
  duration: RareColumn;
}

export function packetLayout(column: AllocateColumn, rare: AllocateRareColumn): PacketChunk {
  return {
    seconds: column(Int32Array),
    nanoseconds: column(Uint32Array),
    kind: column(Uint8Array),
    pid: column(Uint8Array),
    fields: column(Uint32Array),
    speed: column(Uint8Array),
    direction: column(Uint8Array),
    offsetLow: column(Uint32Array),
    offsetHigh: rare(Uint16Array),
    length: column(Uint16Array),
    errors: rare(Uint32Array),
    notes: rare(Uint8Array),
    bus: rare(Uint8Array),
    duration: rare(Float64Array),
  };
}

/** What a transaction and a split transaction have in common. */
export interface ExchangeColumns {
  /** Index into `trace.pipes`, which gives address, endpoint and transfer type. */
  pipe: Uint32Array;
  /** Wire `Pid` of the token (under a SPLIT, of the token after it). */
  token: Uint8Array;
  /** Wire `Pid` of the handshake, or 0. */
  handshake: Uint8Array;
  /** `TransactionFlag` bits. */
  flags: Uint8Array;
  /** A `TransactionError`. */
  error: RareColumn;
  /** Its transfer's index plus 1, or 0. */
  transferPlusOne: Uint32Array;
}

/** Rows are in the order of their first packets. */
export interface TransactionChunk extends ExchangeColumns {
  firstPacket: Uint32Array;
  /** Distance from the first packet to the last. */
  lastDistance: Uint16Array;
  /** Distance from the first packet to the data packet plus 1, or 0. */
  dataDistancePlusOne: Uint16Array;
  /** Its split transaction's index plus 1, or 0. */
  splitPlusOne: RareColumn;
}

export function transactionLayout(column: AllocateColumn, rare: AllocateRareColumn): TransactionChunk {
  return {
    pipe: column(Uint32Array),
    token: column(Uint8Array),
    handshake: column(Uint8Array),
    flags: column(Uint8Array),
    error: rare(Uint8Array),
    transferPlusOne: column(Uint32Array),
    firstPacket: column(Uint32Array),
    lastDistance: column(Uint16Array),
    dataDistancePlusOne: column(Uint16Array),
    splitPlusOne: rare(Uint32Array),
  };
}

/** A start-split with its complete-splits. `handshake` is the device's answer. */
export interface SplitChunk extends ExchangeColumns {
  firstTransaction: Uint32Array;
  lastTransaction: Uint32Array;
}

export function splitLayout(column: AllocateColumn, rare: AllocateRareColumn): SplitChunk {
  return {
    pipe: column(Uint32Array),
    token: column(Uint8Array),
    handshake: column(Uint8Array),
    flags: column(Uint8Array),
    error: rare(Uint8Array),
    transferPlusOne: column(Uint32Array),
    firstTransaction: column(Uint32Array),
    lastTransaction: column(Uint32Array),
  };
}

/** Rows are in the order of their starts. */
export interface TransferChunk extends TimeColumns {
  pipe: Uint32Array;
  /** The `Direction` of its data; for a control transfer, bit 7 of bmRequestType. */
  direction: Uint8Array;
  /** A `TransferStatus`. */
  status: Uint8Array;
  /** `TransferFlag` bits. */
  flags: Uint8Array;
  /** Payload bytes moved, without the setup bytes. */
  length: Uint32Array;
  /** The 8 setup bytes as two little-endian numbers. */
  setupLow: Uint32Array;
  setupHigh: Uint32Array;
  /** The range in which its transactions lie, among those of other transfers. Wire captures only. */
  firstTransaction: Uint32Array;
  lastTransaction: Uint32Array;
  /** Its rows in `trace.segments`. This and the columns below are for host-side captures only. */
  firstSegment: Uint32Array;
  segmentCount: Uint32Array;
  duration: Float64Array;
  requestedLength: Uint32Array;
  /** The operating system's own status code. */
  hostStatus: Int32Array;
}

export function transferLayout(column: AllocateColumn): TransferChunk {
  return {
    seconds: column(Int32Array),
    nanoseconds: column(Uint32Array),
    pipe: column(Uint32Array),
    direction: column(Uint8Array),
    status: column(Uint8Array),
    flags: column(Uint8Array),
    length: column(Uint32Array),
    setupLow: column(Uint32Array),
    setupHigh: column(Uint32Array),
    firstTransaction: column(Uint32Array),
    lastTransaction: column(Uint32Array),
    firstSegment: column(Uint32Array),
    segmentCount: column(Uint32Array),
    duration: column(Float64Array),
    requestedLength: column(Uint32Array),
    hostStatus: column(Int32Array),
  };
}

/** A captured piece of a host-side transfer's payload: all of it, or one isochronous frame. */
export interface SegmentChunk {
  offset: Float64Array;
  length: Uint32Array;
  hostStatus: Int32Array;
}

export function segmentLayout(column: AllocateColumn): SegmentChunk {
  return { offset: column(Float64Array), length: column(Uint32Array), hostStatus: column(Int32Array) };
}
