/** What readers produce. A record and its bytes are valid only during the call that passes them. */
import type { BusCondition, PacketNote, Speed } from '../trace/vocabulary.ts';
import type { HostRecord } from './host/host-record.ts';
import type { Usb3Record } from './usb3/usb3-record.ts';

/** A time as the file states it. `nanoseconds` is 0 to 999,999,999. */
export interface Timestamp {
  seconds: number;
  nanoseconds: number;
}

/** As the time of a gap: directly ahead of the packet that comes next, whatever its time. */
export const NEXT_PACKET: Timestamp = { seconds: -Infinity, nanoseconds: 0 };

export const MOST_BUSES = 256;
export const USB2_CONTENT = 'USB 2.0 wire';

/** Bytes that the reader has at hand, and where the trace will find them again. */
export interface StoredBytes {
  buffer: Uint8Array;
  start: number;
  length: number;
  /** Their position in the input, or else what `RecordSink.store` returned. */
  offset: number;
}

/** A USB 2 packet from PID through CRC. */
export interface Usb2Record extends Timestamp, StoredBytes {
  /** Tells apart the links of one file; below `MOST_BUSES`. */
  bus: number;
  speed: Speed;
  /** Above `length` where the source cut the packet short or gives only its size. */
  wireLength: number;
  /** 0 where the source does not state it. */
  durationNs: number;
}

/** It may arrive out of time order; the decoder merges it in among the packets. */
export interface BusConditionRecord extends Timestamp {
  bus: number;
  condition: BusCondition;
  /** Undefined where the source does not state it: the condition then lasts until the bus does something else. */
  durationNs: number | undefined;
}

export interface RecordSink {
  usb2Packet(record: Usb2Record): void;
  busCondition(record: BusConditionRecord): void;
  usb3Record(record: Usb3Record): void;
  hostRecord(record: HostRecord): void;
  /** The recording lacks traffic before the first packet at or after that time. */
  gap(bus: number, time: Timestamp, note: PacketNote.FoldedBefore | PacketNote.LostBefore): void;
  /** The analyzer says that the next packet on this bus is damaged through its own fault. */
  analyzerFault(bus: number): void;
  /** Keeps rebuilt bytes in the spill file and returns their offset. For formats without `keepsBytesInPlace`. */
  store(bytes: Uint8Array): number;
  /** Names a kind of content, such as `Linux usbmon`, with the step of its timestamps. */
  describe(content: string, timeResolutionNs: number): void;
  /** Shown beside every verdict. A repeated message is kept once. */
  warn(message: string): void;
}
