import { int32, uint16 } from '../../common/bits.ts';
import { SETUP_BYTES } from '../../trace/setup.ts';
import { TransferStatus, TransferType } from '../../trace/vocabulary.ts';
import { ENDPOINT_IN } from '../../usb/requests.ts';
import type { Frame, Link, LinkType } from '../pcap/link-type.ts';
import type { RecordSink } from '../records.ts';
import { HostEvent, HostRecord, LENGTH_NOT_STATED, MOST_FRAMES } from './host-record.ts';
import { SkippedRecords } from '../pcap/skipped-records.ts';
import { TRANSFER_TYPES } from './usbmon-layout.ts';

const At = {
  id: 2,
  status: 10,
  info: 16,
  bus: 17,
  address: 19,
  endpoint: 21,
  type: 22,
  dataLength: 23,
  stage: 27,
  frameCount: 31,
  frames: 39,
} as const;

const HEADER_BYTES = 27;
const FRAME_BYTES = 12;
/** This type and the one above it are calls into the driver, such as aborting a pipe, and not transfers. */
const FIRST_DRIVER_CALL_TYPE = 0xfe;
/** Without old control records, this many lone bulk or interrupt records show an old driver. */
const LONE_RECORDS_AS_PROOF = 8;

enum Stage {
  Setup,
  Data,
  Status,
  Complete,
}

const STALL_PID = 0xc0000004 | 0;
const DATA_UNDERRUN = 0xc0000009 | 0;
const SHORT_TRANSFER = 0x80000900 | 0;
const CANCELED = 0xc0010000 | 0;

function statusOfUsbd(code: number): TransferStatus {
  if (code >= 0 || code === DATA_UNDERRUN || code === SHORT_TRANSFER) return TransferStatus.Completed;
  if (code === STALL_PID) return TransferStatus.Stalled;
  return code === CANCELED ? TransferStatus.Cancelled : TransferStatus.Failed;
}

export const USBPCAP: LinkType = {
  numbers: [249],
  content: 'Windows USBPcap',
  open: (sink) => new UsbpcapLink(sink),
};

class UsbpcapLink implements Link {
  private readonly record = new HostRecord();
  private readonly skipped: SkippedRecords;
  private loneRecordEvidence = 0;
  private recordsBothEnds = false;

  constructor(private readonly sink: RecordSink) {
    this.skipped = new SkippedRecords(sink, 'USBPcap');
  }

  frame(frame: Frame): void {
    const { record } = this;
    const { buffer, start } = frame;
    const headerBytes = frame.length < HEADER_BYTES ? 0 : uint16(buffer, start);
    if (headerBytes < HEADER_BYTES) return this.skipped.add(frame, 'it is shorter than its header');
    const type = buffer[start + At.type];
    if (type >= FIRST_DRIVER_CALL_TYPE) return;
    if (type >= TRANSFER_TYPES.length) return this.skipped.add(frame, 'its transfer type is unknown');
    record.begin(frame, headerBytes);
    record.event = buffer[start + At.info] & 1 ? HostEvent.Completion : HostEvent.Submission;
    record.idLow = int32(buffer, start + At.id);
    record.idHigh = int32(buffer, start + At.id + 4);
    record.isInjected = record.idLow === 0 && record.idHigh === 0;
    record.type = TRANSFER_TYPES[type];
    record.bus = uint16(buffer, start + At.bus);
    record.address = uint16(buffer, start + At.address);
    record.endpointAddress = buffer[start + At.endpoint] & 0x8f;
    record.hostStatus = int32(buffer, start + At.status);
    record.status = statusOfUsbd(record.hostStatus);
    // The header states the length of the data in this record, which is the transfer's only where the data travels.
    const dataLength = int32(buffer, start + At.dataLength) >>> 0;
    const carriesData = (record.event === HostEvent.Completion) === ((record.endpointAddress & ENDPOINT_IN) !== 0);
    record.length = carriesData ? dataLength : LENGTH_NOT_STATED;
    if (record.type === TransferType.Control) {
      if (Math.min(headerBytes, frame.length) <= At.stage) return this.skipped.add(frame, 'it lacks its control stage');
      this.readStage(frame, dataLength);
    } else if (record.type === TransferType.Isochronous) {
      this.readFrames(frame, Math.min(headerBytes, frame.length), carriesData ? dataLength : 0);
    } else if (!carriesData) this.recordsBothEnds = true;
    else if (!this.recordsBothEnds) this.loneRecordEvidence++;
    record.hasSingleRecords = !this.recordsBothEnds && this.loneRecordEvidence >= LONE_RECORDS_AS_PROOF;
    this.sink.hostRecord(record);
  }

  /** The endpoint's direction bit is unreliable on control records, so lengths go by the stage. */
  private readStage({ buffer, start, offset }: Frame, dataLength: number): void {
    const { record } = this;
    const stage: Stage = buffer[start + At.stage];
    if (stage === Stage.Setup) {
      record.event = HostEvent.Submission;
      if (record.capturedLength >= SETUP_BYTES) record.takeSetup(buffer, start + record.dataOffset - offset);
      record.skipData(SETUP_BYTES);
      record.length = record.hasSetup ? record.setupHigh >>> 16 : LENGTH_NOT_STATED;
      return;
    }
    record.event = stage === Stage.Data ? HostEvent.Data : HostEvent.Completion;
    record.length = dataLength > 0 ? dataLength : LENGTH_NOT_STATED;
    if (stage === Stage.Complete) this.recordsBothEnds = true;
    else this.loneRecordEvidence = LONE_RECORDS_AS_PROOF;
  }

  private readFrames({ buffer, start }: Frame, headerBytes: number, dataLength: number): void {
    const { record } = this;
    if (headerBytes < At.frames) return;
    const room = Math.floor((headerBytes - At.frames) / FRAME_BYTES);
    const count = Math.min(int32(buffer, start + At.frameCount) >>> 0, room, MOST_FRAMES);
    const isIn = (record.endpointAddress & ENDPOINT_IN) !== 0;
    let total = 0;
    for (let at = start + At.frames; record.frameCount < count; at += FRAME_BYTES) {
      const offset = int32(buffer, at) >>> 0;
      // Windows leaves an OUT frame's length unset: the frame reaches to the next one.
      const next = record.frameCount + 1 < count ? int32(buffer, at + FRAME_BYTES) >>> 0 : dataLength;
      const length = isIn ? int32(buffer, at + 4) >>> 0 : Math.max(0, Math.min(next, dataLength) - offset);
      record.addFrame(offset, length, int32(buffer, at + 8));
      total += length;
    }
    if (isIn && record.event === HostEvent.Completion && count > 0) record.length = total;
  }
}
