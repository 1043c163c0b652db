import { int32 } from '../../common/bits.ts';
import { Speed, TransferStatus, TransferType } from '../../trace/vocabulary.ts';
import type { Frame } from '../pcap/link-type.ts';
import type { Timestamp } from '../records.ts';

export enum HostEvent {
  Submission,
  /** The data stage of a control transfer, which old USBPcap drivers record apart. */
  Data,
  Completion,
}

export const LENGTH_NOT_STATED = -1;

/** Above what any of the three systems puts in one request. */
export const MOST_FRAMES = 4096;

let interfacesOpened = 0;

/** One step of a request to the operating system's USB stack. Each capture interface reuses one object. */
export class HostRecord implements Timestamp {
  /** Tells capture interfaces apart, since two of them may show the same request. */
  readonly source: number = ++interfacesOpened;
  seconds = 0;
  nanoseconds = 0;
  event: HostEvent = HostEvent.Submission;
  /** The halves of the request's id, as signed numbers. It is reused once the request has ended. */
  idLow = 0;
  idHigh = 0;
  bus = 0;
  address = 0;
  endpointAddress = 0;
  type: TransferType = TransferType.Unknown;
  hasSetup = false;
  setupLow = 0;
  setupHigh = 0;
  /** Of a completion. */
  status: TransferStatus = TransferStatus.Unfinished;
  hostStatus = 0;
  /** Bytes asked for in a submission, and moved in a completion; or `LENGTH_NOT_STATED`. */
  length = 0;
  /** Where the captured payload is in the byte store. */
  dataOffset = 0;
  capturedLength = 0;
  /** Isochronous frames. Their offsets count from `dataOffset`. */
  frameCount = 0;
  frameOffsets = new Uint32Array(0);
  frameLengths = new Uint32Array(0);
  frameStatuses = new Int32Array(0);
  isInjected = false;
  /** So far the capture looks like one that has a single record for each bulk or interrupt transfer. */
  hasSingleRecords = false;
  /** What the source says of the device; 0 where it does not. */
  speed: Speed = Speed.Unknown;
  vendorId = 0;
  productId = 0;

  /** Starts the next record, whose payload begins `dataStart` bytes into the frame. */
  begin(frame: Frame, dataStart: number): void {
    this.seconds = frame.seconds;
    this.nanoseconds = frame.nanoseconds;
    this.dataOffset = frame.offset;
    this.capturedLength = frame.length;
    this.skipData(dataStart);
    this.hasSetup = false;
    this.frameCount = 0;
  }

  skipData(length: number): void {
    this.dataOffset += length;
    this.capturedLength = Math.max(0, this.capturedLength - length);
  }

  takeSetup(buffer: Uint8Array, at: number): void {
    this.hasSetup = true;
    this.setupLow = int32(buffer, at);
    this.setupHigh = int32(buffer, at + 4);
  }

  addFrame(offset: number, length: number, status: number): void {
    if (this.frameOffsets.length === 0) {
      this.frameOffsets = new Uint32Array(MOST_FRAMES);
      this.frameLengths = new Uint32Array(MOST_FRAMES);
      this.frameStatuses = new Int32Array(MOST_FRAMES);
    }
    this.frameOffsets[this.frameCount] = offset;
    this.frameLengths[this.frameCount] = length;
    this.frameStatuses[this.frameCount++] = status;
  }
}
