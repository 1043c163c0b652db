import { LONGEST_DATA_BYTES } from '../../trace/usb2-fields.ts';
import { Speed } from '../../trace/vocabulary.ts';
import { CaptureDamage, type CaptureFormat, type CaptureReader } from '../format.ts';
import { BlockStream, MOST_RECORD_BYTES } from './block-stream.ts';
import type { Link } from './link-type.ts';
import { createFrame, Links } from './links.ts';
import { USB2_LINK } from './usb2-link.ts';

const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;
/** Bytes that only happen to stand where a record should are unlikely to give a time this near. */
const NEAR_SECONDS = 365 * 24 * 3600;
const NS_PER_TICK_BY_MAGIC = new Map([
  [0xa1b2c3d4, 1000],
  [0xa1b23c4d, 1],
]);

export const PCAP: CaptureFormat = {
  name: 'pcap',
  keepsBytesInPlace: true,
  recognises(head) {
    if (head.length < 4) return false;
    const view = new DataView(head.buffer, head.byteOffset);
    return NS_PER_TICK_BY_MAGIC.has(view.getUint32(0, true)) || NS_PER_TICK_BY_MAGIC.has(view.getUint32(0, false));
  },
  createReader: (sink) => new PcapReader(new Links(sink)),
};

interface FileHeader {
  link: Link;
  isLittleEndian: boolean;
  nsPerTick: number;
  snapshotLength: number;
  /** A longer record is examined. */
  usualBytes: number;
  isWire: boolean;
}

class PcapReader implements CaptureReader {
  private readonly stream = new BlockStream();
  private readonly frame = createFrame();
  private header: FileHeader | undefined;
  private isAtEnd = false;

  constructor(private readonly links: Links) {}

  push(piece: Uint8Array): void {
    this.stream.append(piece);
    if (!this.header && this.stream.available >= FILE_HEADER_BYTES) this.header = this.readFileHeader();
    if (this.header) this.readRecords(this.header);
  }

  finish(): void {
    if (!this.header) throw new CaptureDamage(0, 'the file ends inside its header');
    this.isAtEnd = true;
    this.readRecords(this.header);
    if (this.stream.available > 0) throw new CaptureDamage(this.stream.offset, 'the file ends inside a record');
  }

  private readFileHeader(): FileHeader {
    const { view } = this.stream;
    const isLittleEndian = NS_PER_TICK_BY_MAGIC.has(view.getUint32(0, true));
    const nsPerTick = NS_PER_TICK_BY_MAGIC.get(view.getUint32(0, isLittleEndian)) ?? 1;
    const linkType = view.getUint32(20, isLittleEndian) & 0xffff;
    const link = this.links.open({ linkType, bus: 0, isLittleEndian, speed: Speed.Unknown }, nsPerTick);
    this.links.finish();
    this.stream.position = FILE_HEADER_BYTES;
    const snapshotLength = view.getUint32(16, isLittleEndian);
    const isWire = USB2_LINK.numbers.includes(linkType);
    const usualBytes = Math.min(isWire ? LONGEST_DATA_BYTES : snapshotLength || Infinity, MOST_RECORD_BYTES);
    return { link, isLittleEndian, nsPerTick, snapshotLength, usualBytes, isWire };
  }

  private readRecords(header: FileHeader): void {
    const { link, isLittleEndian, nsPerTick, usualBytes } = header;
    const { stream, frame } = this;
    const { view, end, baseOffset } = stream;
    frame.buffer = stream.bytes;
    let at = stream.position;
    while (at + RECORD_HEADER_BYTES <= end) {
      frame.seconds = view.getUint32(at, isLittleEndian);
      frame.nanoseconds = view.getUint32(at + 4, isLittleEndian) * nsPerTick;
      const length = view.getUint32(at + 8, isLittleEndian);
      frame.length = length;
      frame.wireLength = view.getUint32(at + 12, isLittleEndian);
      if (length !== frame.wireLength || length === 0 || length > usualBytes || frame.nanoseconds >= 1e9) {
        this.examineOddRecord(header, baseOffset + at);
        if (!this.confirmLength(header, at)) break;
      }
      const start = at + RECORD_HEADER_BYTES;
      if (start + length > end) break;
      frame.start = start;
      frame.offset = baseOffset + start;
      link.frame(frame);
      at = start + length;
    }
    stream.position = at;
  }

  /** pcap has no framing to check, so damage shows only as a header that no writer would produce. */
  private examineOddRecord({ isWire, snapshotLength }: FileHeader, offset: number): void {
    const { frame } = this;
    const { length, wireLength, seconds, nanoseconds } = frame;
    if (length > MOST_RECORD_BYTES) {
      throw new CaptureDamage(offset, `a record claims ${length} bytes, above the limit of ${MOST_RECORD_BYTES}`);
    }
    if (isWire && length !== wireLength && (length !== snapshotLength || length > wireLength)) {
      throw new CaptureDamage(offset, `a record claims ${length} bytes of a ${wireLength}-byte packet`);
    }
    if (length === 0 && seconds === 0 && nanoseconds === 0 && offset > FILE_HEADER_BYTES) {
      throw new CaptureDamage(offset, 'zeros stand where a record should');
    }
    if (nanoseconds >= 2e9) throw new CaptureDamage(offset, 'a record has an impossible timestamp');
    // Some writers round the fraction up to a whole second without carrying it.
    if (nanoseconds >= 1e9) {
      frame.seconds += 1;
      frame.nanoseconds -= 1e9;
    }
  }

  /**
   * Host-side recorders write lengths that disagree for reasons of their own, so an odd length is judged by where the
   * next record starts. False asks for more bytes.
   */
  private confirmLength(header: FileHeader, at: number): boolean {
    const { length, wireLength } = this.frame;
    if (length === header.snapshotLength || (length === wireLength && length <= header.usualBytes)) return true;
    const start = at + RECORD_HEADER_BYTES;
    const isNextInSight = start + length + RECORD_HEADER_BYTES <= this.stream.end;
    if (!isNextInSight && !this.isAtEnd) return false;
    const swallowsNext = length > wireLength && this.isRecordAt(header, start + wireLength);
    if (!swallowsNext && (!isNextInSight || this.isRecordAt(header, start + length))) return true;
    throw new CaptureDamage(this.stream.baseOffset + at, `a record claims ${length} bytes, but does not end there`);
  }

  private isRecordAt({ isLittleEndian, nsPerTick }: FileHeader, at: number): boolean {
    const { view, end } = this.stream;
    if (at + RECORD_HEADER_BYTES > end) return false;
    const seconds = view.getUint32(at, isLittleEndian);
    const ticks = view.getUint32(at + 4, isLittleEndian);
    const length = view.getUint32(at + 8, isLittleEndian);
    const isNear = Math.abs(seconds - this.frame.seconds) < NEAR_SECONDS && ticks * nsPerTick < 2e9;
    return isNear && length <= MOST_RECORD_BYTES && seconds + ticks + length > 0;
  }
}
