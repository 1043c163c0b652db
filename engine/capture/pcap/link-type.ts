import type { Speed } from '../../trace/vocabulary.ts';
import type { RecordSink, StoredBytes, Timestamp } from '../records.ts';

/** One record of a pcap or pcapng file. The reader reuses the object. */
export interface Frame extends Timestamp, StoredBytes {
  /** Above `length` where the snapshot length cut it. */
  wireLength: number;
}

export interface CaptureInterface {
  linkType: number;
  /** Counts the file's interfaces of wire link types, from 0; one that only carries notes shares the bus before it. */
  bus: number;
  isLittleEndian: boolean;
  /** From the `if_speed` option or Packetry's events, so it may change between frames. */
  speed: Speed;
}

export interface Link {
  frame(frame: Frame): void;
}

export interface LinkType {
  numbers: readonly number[];
  /** As `busproof info` prints it, such as `Linux usbmon`. */
  content: string;
  open(sink: RecordSink, captureInterface: CaptureInterface): Link;
}
