import type { Direction } from '../../trace/vocabulary.ts';
import type { StoredBytes, Timestamp } from '../records.ts';

/** What the framing of a link event says it is. The numbers are stored in pcapng files. */
export enum Usb3Unit {
  Tseq = 1,
  Ts1 = 2,
  Ts2 = 3,
  Lfps = 4,
  ElectricalIdle = 5,
  Skip = 6,
  LogicalIdle = 7,
  /** Symbols that form nothing else. */
  Symbols = 8,
  LinkCommand = 9,
  /** A header packet, with the payload that follows it if it is a data header. */
  Header = 10,
  /** A payload that follows no data header. */
  Payload = 11,
}

/** What the bytes of an event cannot tell. The numbers are stored in pcapng files. */
export enum Usb3Flag {
  /** A framing symbol is wrong or missing, or a SKP ordered set is incomplete or inside a packet. */
  BadFraming = 1,
  /** The payload ends with EDB. */
  Aborted = 2,
  /** The recording holds only a part of it. */
  CutOff = 4,
}

/** One event of a SuperSpeed link. Its bytes are descrambled and without framing symbols. */
export interface Usb3Record extends Timestamp, StoredBytes {
  bus: number;
  /** The sender's: `Out` is host to device. */
  direction: Direction;
  unit: Usb3Unit;
  /** `Usb3Flag` bits. */
  flags: number;
  /** Repeats of a training set; symbols of SKP and logical idle; else 0. */
  count: number;
  durationNs: number;
}
