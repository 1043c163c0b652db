import { int32, uint16 } from '../../common/bits.ts';
import { SETUP_BYTES } from '../../trace/setup.ts';
import { Speed, TransferStatus, TransferType } from '../../trace/vocabulary.ts';
import type { Frame, Link, LinkType } from '../pcap/link-type.ts';
import type { RecordSink } from '../records.ts';
import { HostEvent, HostRecord, MOST_FRAMES } from './host-record.ts';
import { SkippedRecords } from '../pcap/skipped-records.ts';

const At = {
  headerLength: 2,
  event: 3,
  length: 4,
  status: 8,
  frameCount: 12,
  id: 16,
  bus: 27,
  speed: 28,
  address: 29,
  endpoint: 30,
  type: 31,
  vendorId: 36,
  productId: 38,
} as const;

const HEADER_BYTES = 32;
const HEADER_WITH_IDS_BYTES = 40;
const FRAME_HEADER_BYTES = 28;
const SPEEDS = [Speed.Low, Speed.Full, Speed.High, Speed.Super, Speed.Super];

const UNDERRUN = 0xe00002e7 | 0;
const ABORTED = 0xe00002eb | 0;
const PIPE_STALLED = 0xe0005000 | 0;
const LEGACY_PIPE_STALLED = 0xe000404f | 0;

function statusOfIoReturn(code: number): TransferStatus {
  if (code === 0 || code === UNDERRUN) return TransferStatus.Completed;
  if (code === PIPE_STALLED || code === LEGACY_PIPE_STALLED) return TransferStatus.Stalled;
  return code === ABORTED ? TransferStatus.Cancelled : TransferStatus.Failed;
}

export const DARWIN: LinkType = {
  numbers: [266],
  content: 'macOS USB',
  open: (sink) => new DarwinLink(sink),
};

class DarwinLink implements Link {
  private readonly record = new HostRecord();
  private readonly skipped: SkippedRecords;

  constructor(private readonly sink: RecordSink) {
    this.skipped = new SkippedRecords(sink, 'macOS');
  }

  frame(frame: Frame): void {
    const { record } = this;
    const { buffer, start } = frame;
    const headerBytes = frame.length < HEADER_BYTES ? 0 : buffer[start + At.headerLength];
    if (headerBytes < HEADER_BYTES) return this.skipped.add(frame, 'it is shorter than its header');
    if (buffer[start + At.event] > 1 || buffer[start + At.type] > TransferType.Interrupt) {
      return this.skipped.add(frame, 'its event or transfer type is unknown');
    }
    record.begin(frame, headerBytes);
    record.event = buffer[start + At.event] === 0 ? HostEvent.Submission : HostEvent.Completion;
    record.idLow = int32(buffer, start + At.id);
    record.idHigh = int32(buffer, start + At.id + 4);
    record.type = buffer[start + At.type];
    record.bus = buffer[start + At.bus];
    record.address = buffer[start + At.address];
    record.endpointAddress = buffer[start + At.endpoint] & 0x8f;
    record.hostStatus = int32(buffer, start + At.status);
    record.status = statusOfIoReturn(record.hostStatus);
    record.length = int32(buffer, start + At.length) >>> 0;
    record.speed = SPEEDS[buffer[start + At.speed]] ?? Speed.Unknown;
    const hasIds = Math.min(headerBytes, frame.length) >= HEADER_WITH_IDS_BYTES;
    record.vendorId = hasIds ? uint16(buffer, start + At.vendorId) : 0;
    record.productId = hasIds ? uint16(buffer, start + At.productId) : 0;
    if (record.event === HostEvent.Submission) {
      if (record.type === TransferType.Control && record.capturedLength >= SETUP_BYTES) {
        record.takeSetup(buffer, start + headerBytes);
      }
      // Data in both directions comes with the completion.
      record.capturedLength = 0;
    } else if (record.type === TransferType.Isochronous) this.readFrames(frame, headerBytes);
    this.sink.hostRecord(record);
  }

  private readFrames({ buffer, start, length }: Frame, headerBytes: number): void {
    const { record } = this;
    const count = Math.min(int32(buffer, start + At.frameCount) >>> 0, MOST_FRAMES);
    let total = 0;
    for (let at = aligned(headerBytes); record.frameCount < count && at + FRAME_HEADER_BYTES <= length;) {
      const dataAt = at + Math.max(FRAME_HEADER_BYTES, int32(buffer, start + at));
      const frameLength = int32(buffer, start + at + 4) >>> 0;
      const status = int32(buffer, start + at + 8);
      record.addFrame(dataAt - headerBytes, frameLength, status === UNDERRUN ? 0 : status);
      total += frameLength;
      at = aligned(dataAt + frameLength);
    }
    if (record.frameCount === 0) record.capturedLength = 0;
    else if (record.frameCount === count) record.length = total;
  }
}

function aligned(offset: number): number {
  return Math.ceil(offset / 4) * 4;
}
