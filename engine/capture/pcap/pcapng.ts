import { hex } from '../../common/number-text.ts';
import { PacketNote, Speed } from '../../trace/vocabulary.ts';
import { CaptureDamage, CaptureError, type CaptureFormat, type CaptureReader } from '../format.ts';
import { MOST_BUSES, NEXT_PACKET, type RecordSink } from '../records.ts';
import { USB3_LINK_TYPES } from '../usb3/formats.ts';
import { BlockStream, MOST_RECORD_BYTES } from './block-stream.ts';
import type { CaptureInterface, Link } from './link-type.ts';
import { createFrame, Links } from './links.ts';
import { PACKETRY_ENTERPRISE, PACKETRY_EVENT_TAG, readPacketryEvent } from './packetry-events.ts';
import { PcapngClock } from './pcapng-clock.ts';
import {
  APPLICATION_PREFIX,
  BLOCK_FRAMING_BYTES,
  BLOCKS_WITHOUT_TRAFFIC,
  BlockType,
  BUS_NAME_PREFIX,
  BYTE_ORDER_MAGIC,
  EXPORT_FORMAT_VERSION,
  MICROSECONDS,
  OptionCode,
  PACKET_DATA_START,
  paddedLength,
} from './pcapng-layout.ts';
import { SkippedRecords } from './skipped-records.ts';
import { USB2_LINK } from './usb2-link.ts';

const WIRE_LINK_TYPES = new Set([USB2_LINK, ...USB3_LINK_TYPES].flatMap(({ numbers }) => numbers));
const SPEED_BY_BITS_PER_SECOND = new Map([
  [1_500_000, Speed.Low],
  [12_000_000, Speed.Full],
  [480_000_000, Speed.High],
]);

export const PCAPNG: CaptureFormat = {
  name: 'pcapng',
  keepsBytesInPlace: true,
  recognises: (head) =>
    head.length >= 4 && new DataView(head.buffer, head.byteOffset).getUint32(0) === BlockType.Section,
  createReader: (sink) => new PcapngReader(sink),
};

interface OpenInterface {
  description: CaptureInterface;
  clock: PcapngClock;
  link: Link;
}

class PcapngReader implements CaptureReader {
  private readonly stream = new BlockStream();
  private readonly frame = createFrame();
  private readonly links: Links;
  private readonly skipped: SkippedRecords;
  private isLittleEndian = true;
  private interfaces: OpenInterface[] = [];
  private wireInterfaces = 0;

  constructor(private readonly sink: RecordSink) {
    this.links = new Links(sink);
    this.skipped = new SkippedRecords(sink, 'pcapng');
  }

  push(piece: Uint8Array): void {
    const { stream } = this;
    stream.append(piece);
    this.frame.buffer = stream.bytes;
    while (stream.available >= BLOCK_FRAMING_BYTES) {
      const type = this.uint32(0);
      if (type === BlockType.Section) this.readByteOrder();
      const length = this.uint32(4);
      if (length < BLOCK_FRAMING_BYTES || length % 4 !== 0) this.fail(`a block has the impossible length ${length}`);
      if (length > MOST_RECORD_BYTES)
        this.fail(`a block claims ${length} bytes, above the limit of ${MOST_RECORD_BYTES}`);
      if (length > stream.available) return;
      if (this.uint32(length - 4) !== length) this.fail("a block's two length fields disagree");
      this.readBlock(type, length);
      stream.position += length;
    }
  }

  finish(): void {
    if (this.stream.available > 0) this.fail('the file ends inside a block');
    this.links.finish();
  }

  salvage(): void {
    this.links.finish();
  }

  private readBlock(type: BlockType, length: number): void {
    switch (type) {
      case BlockType.EnhancedPacket:
        return this.readPacket(this.uint32(8), length);
      case BlockType.ObsoletePacket:
        return this.readPacket(this.uint16(8), length);
      case BlockType.SimplePacket:
        return this.readSimplePacket(length);
      case BlockType.Section:
        return this.readSection(length);
      case BlockType.Interface:
        return this.readInterface(length);
      case BlockType.Custom:
      case BlockType.CustomNotCopied:
        return this.readCustomBlock(length);
      case BlockType.Statistics:
        return this.readStatistics(length);
      default:
        if (BLOCKS_WITHOUT_TRAFFIC.includes(type)) return;
        this.skipped.add(this.stream, `its block type ${hex(type, 8)} is unknown`);
    }
  }

  private readByteOrder(): void {
    if (this.uint32(8) !== BYTE_ORDER_MAGIC) this.isLittleEndian = !this.isLittleEndian;
    if (this.uint32(8) !== BYTE_ORDER_MAGIC) this.fail('a section header states no byte order');
  }

  private readSection(length: number): void {
    const options = this.readOptions(24, length);
    const application = optionText(options.get(OptionCode.SectionApplication));
    const version = application.startsWith(APPLICATION_PREFIX)
      ? parseInt(application.slice(APPLICATION_PREFIX.length))
      : 0;
    if (version > EXPORT_FORMAT_VERSION) {
      throw new CaptureError(`This trace is in Busproof's format ${version}, which needs a newer Busproof.`);
    }
    const caveats = version > 0 ? optionText(options.get(OptionCode.Comment)) : '';
    if (caveats) for (const caveat of caveats.split('\n')) this.sink.warn(caveat);
    // Each section is a recording of its own, so nothing is known of the time between two.
    for (const { description } of this.interfaces) {
      this.sink.gap(description.bus, NEXT_PACKET, PacketNote.LostBefore);
    }
    this.interfaces = [];
    this.wireInterfaces = 0;
  }

  private readInterface(length: number): void {
    if (length < 20) this.fail('an interface block is too short');
    const { isLittleEndian } = this;
    const options = this.readOptions(16, length);
    const resolution = options.get(OptionCode.TimeResolution);
    const clock = new PcapngClock(
      resolution?.byteLength ? resolution.getUint8(0) : MICROSECONDS,
      this.int64(options.get(OptionCode.TimeOffset)),
    );
    const linkType = this.uint16(8);
    const bus = this.busOf(linkType, optionText(options.get(OptionCode.InterfaceName)));
    const speed = SPEED_BY_BITS_PER_SECOND.get(this.int64(options.get(OptionCode.InterfaceSpeed))) ?? Speed.Unknown;
    const description: CaptureInterface = { linkType, bus, isLittleEndian, speed };
    this.interfaces.push({ description, clock, link: this.links.open(description, clock.resolutionNs) });
  }

  private busOf(linkType: number, name: string): number {
    if (WIRE_LINK_TYPES.has(linkType)) this.wireInterfaces++;
    const named = name.startsWith(BUS_NAME_PREFIX) ? parseInt(name.slice(BUS_NAME_PREFIX.length)) : NaN;
    const bus = named >= 0 ? named : Math.max(0, this.wireInterfaces - 1);
    if (bus >= MOST_BUSES) this.fail(`a section has more than ${MOST_BUSES} USB links`);
    return bus;
  }

  private readPacket(interfaceId: number, blockLength: number): void {
    const room = blockLength - PACKET_DATA_START - 4;
    if (room < 0 || this.uint32(20) > room) this.fail('a packet is longer than its block');
    const { clock, link } = this.interfaceAt(interfaceId);
    clock.read(this.uint32(12), this.uint32(16), this.frame);
    this.deliver(link, PACKET_DATA_START, this.uint32(20), this.uint32(24));
  }

  /** It has no timestamp, so it keeps that of the packet before it. */
  private readSimplePacket(blockLength: number): void {
    if (blockLength < 16) this.fail('a packet block is too short');
    this.sink.warn('Some packets have no timestamp.');
    this.deliver(this.interfaceAt(0).link, 12, Math.min(this.uint32(8), blockLength - 16), this.uint32(8));
  }

  private deliver(link: Link, dataStart: number, length: number, wireLength: number): void {
    const { frame, stream } = this;
    frame.start = stream.position + dataStart;
    frame.offset = stream.offset + dataStart;
    frame.length = length;
    frame.wireLength = wireLength;
    link.frame(frame);
  }

  private readCustomBlock(length: number): void {
    if (length < 32 || this.uint32(8) !== PACKETRY_ENTERPRISE || this.uint32(12) >>> 8 !== PACKETRY_EVENT_TAG) return;
    const { clock, description } = this.interfaceAt(this.uint32(16));
    clock.read(this.uint32(20), this.uint32(24), this.frame);
    readPacketryEvent(this.sink, description, this.uint32(12) & 0xff, this.frame);
  }

  private readStatistics(length: number): void {
    const options = this.readOptions(20, length);
    if ([OptionCode.DroppedByInterface, OptionCode.DroppedBySystem].some((code) => this.int64(options.get(code)) > 0)) {
      this.sink.warn(`The recorder reports that it dropped records on interface ${this.uint32(8)}.`);
    }
  }

  private readOptions(start: number, blockLength: number): Map<OptionCode, DataView> {
    const options = new Map<OptionCode, DataView>();
    for (let at = start; at + 8 <= blockLength && this.uint16(at) !== OptionCode.End;) {
      const length = this.uint16(at + 2);
      if (at + 8 + length > blockLength) this.fail('an option is longer than its block');
      options.set(this.uint16(at), new DataView(this.stream.bytes.buffer, this.stream.position + at + 4, length));
      at += 4 + paddedLength(length);
    }
    return options;
  }

  private interfaceAt(id: number): OpenInterface {
    return this.interfaces[id] ?? this.fail(`a block names interface ${id}, which the section does not describe`);
  }

  private uint16(at: number): number {
    return this.stream.view.getUint16(this.stream.position + at, this.isLittleEndian);
  }

  private uint32(at: number): number {
    return this.stream.view.getUint32(this.stream.position + at, this.isLittleEndian);
  }

  private int64(option: DataView | undefined): number {
    return option?.byteLength === 8 ? Number(option.getBigInt64(0, this.isLittleEndian)) : 0;
  }

  private fail(cause: string): never {
    throw new CaptureDamage(this.stream.offset, cause);
  }
}

function optionText(option: DataView | undefined): string {
  return option ? new TextDecoder().decode(option) : '';
}
