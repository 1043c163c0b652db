import { int32, uint16 } from '../../common/bits.ts';
import { TransferStatus, TransferType } from '../../trace/vocabulary.ts';
import type { CaptureInterface, Frame, Link, LinkType } from '../pcap/link-type.ts';
import type { RecordSink } from '../records.ts';
import { HostEvent, HostRecord, MOST_FRAMES } from './host-record.ts';
import { SkippedRecords } from '../pcap/skipped-records.ts';
import {
  At,
  COMPLETED,
  FRAME_DESCRIPTOR_BYTES,
  HEADER_BYTES,
  INJECTED_FLAG,
  REFUSED,
  SHORT_HEADER_BYTES,
  statusOfErrno,
  SUBMITTED,
  TRANSFER_TYPES,
  USBMON_CONTENT,
  USBMON_LINK_TYPE,
  USBMON_SHORT_LINK_TYPE,
} from './usbmon-layout.ts';

/** The kernel describes no more frames than this in one record. */
const MOST_KERNEL_DESCRIPTORS = 128;

export const USBMON: LinkType = {
  numbers: [USBMON_SHORT_LINK_TYPE, USBMON_LINK_TYPE],
  content: USBMON_CONTENT,
  open: (sink, captureInterface) => new UsbmonLink(sink, captureInterface),
};

class UsbmonLink implements Link {
  private readonly record = new HostRecord();
  private readonly skipped: SkippedRecords;
  private readonly headerBytes: number;
  private readonly isLittleEndian: boolean;

  constructor(
    private readonly sink: RecordSink,
    { linkType, isLittleEndian }: CaptureInterface,
  ) {
    this.skipped = new SkippedRecords(sink, 'usbmon');
    this.headerBytes = linkType === USBMON_LINK_TYPE ? HEADER_BYTES : SHORT_HEADER_BYTES;
    this.isLittleEndian = isLittleEndian;
  }

  frame(frame: Frame): void {
    const { record, headerBytes, isLittleEndian } = this;
    const { buffer, start } = frame;
    if (frame.length < headerBytes) return this.skipped.add(frame, 'it is shorter than its header');
    const event = buffer[start + At.event];
    const type = buffer[start + At.type];
    if ((event !== SUBMITTED && event !== COMPLETED && event !== REFUSED) || type >= TRANSFER_TYPES.length) {
      return this.skipped.add(frame, 'its event or transfer type is unknown');
    }
    record.begin(frame, headerBytes);
    record.event = event === SUBMITTED ? HostEvent.Submission : HostEvent.Completion;
    record.idLow = int32(buffer, start + At.id);
    record.idHigh = int32(buffer, start + At.id + 4);
    record.type = TRANSFER_TYPES[type];
    record.endpointAddress = buffer[start + At.endpoint] & 0x8f;
    record.address = buffer[start + At.address];
    record.bus = uint16(buffer, start + At.bus, isLittleEndian);
    record.hostStatus = int32(buffer, start + At.status, isLittleEndian);
    record.status = event === REFUSED ? TransferStatus.Failed : statusOfErrno(record.hostStatus);
    record.length = int32(buffer, start + At.length, isLittleEndian) >>> 0;
    record.isInjected =
      headerBytes === HEADER_BYTES && (int32(buffer, start + At.transferFlags, isLittleEndian) & INJECTED_FLAG) !== 0;
    if (record.type === TransferType.Isochronous) this.readFrames(frame);
    else if (record.type === TransferType.Control && buffer[start + At.setupFlag] === 0) {
      record.takeSetup(buffer, start + At.setup);
    }
    if (buffer[start + At.dataFlag] !== 0) record.capturedLength = 0;
    this.sink.hostRecord(record);
  }

  private readFrames({ buffer, start, length, wireLength }: Frame): void {
    const { record, headerBytes, isLittleEndian } = this;
    let count: number;
    if (headerBytes === HEADER_BYTES) {
      count = int32(buffer, start + At.descriptorCount, isLittleEndian) >>> 0;
    } else {
      // The short header does not say how many descriptors follow, and old kernels write none.
      count = Math.min(int32(buffer, start + At.frameCount, isLittleEndian) >>> 0, MOST_KERNEL_DESCRIPTORS);
      if (headerBytes + count * FRAME_DESCRIPTOR_BYTES > wireLength) count = 0;
    }
    record.skipData(count * FRAME_DESCRIPTOR_BYTES);
    const captured = Math.min(count, MOST_FRAMES, Math.floor((length - headerBytes) / FRAME_DESCRIPTOR_BYTES));
    for (let at = start + headerBytes; record.frameCount < captured; at += FRAME_DESCRIPTOR_BYTES) {
      const status = int32(buffer, at, isLittleEndian);
      record.addFrame(int32(buffer, at + 4, isLittleEndian), int32(buffer, at + 8, isLittleEndian), status);
    }
  }
}
