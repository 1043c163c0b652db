import { type BusCondition, PacketNote, type Speed } from '../../trace/vocabulary.ts';
import type { Timestamp } from '../records.ts';
import { BUS_NOTES_LINK_TYPE, encodeConditionNote, encodeFaultNote, encodeGapNote } from './bus-notes.ts';
import {
  APPLICATION_PREFIX,
  BLOCK_FRAMING_BYTES,
  BlockType,
  BUS_NAME_PREFIX,
  BYTE_ORDER_MAGIC,
  EXPORT_FORMAT_VERSION,
  MICROSECONDS,
  NANOSECONDS,
  OptionCode,
  paddedLength,
} from './pcapng-layout.ts';
import { usb2LinkType } from './usb2-link.ts';

const BUFFER_BYTES = 256 * 1024;
const LONGEST_OPTION_BYTES = 0xffff;

/** Writes little-endian pcapng. An interface is declared when its first frame comes. */
export class PcapngWriter {
  private buffer = Buffer.alloc(BUFFER_BYTES);
  private used = 0;
  private readonly interfaceIds = new Map<number, number>();
  private readonly decimals: number;

  /**
   * `output` must be done with the bytes when it returns. A `timeResolutionNs` of 1000 or more is written as
   * microseconds, so that the file claims no more precision than its source had. `caveats` are shown as warnings
   * when the file is opened.
   */
  constructor(
    private readonly output: (bytes: Uint8Array) => void,
    timeResolutionNs = 1,
    caveats: readonly string[] = [],
  ) {
    this.decimals = timeResolutionNs >= 1000 ? MICROSECONDS : NANOSECONDS;
    const comment = Buffer.from(caveats.join('\n')).subarray(0, LONGEST_OPTION_BYTES);
    const options = Buffer.concat([
      option(OptionCode.SectionApplication, Buffer.from(APPLICATION_PREFIX + EXPORT_FORMAT_VERSION)),
      ...(comment.length > 0 ? [option(OptionCode.Comment, comment)] : []),
    ]);
    const body = this.beginBlock(BlockType.Section, 16 + options.length + 4);
    this.buffer.writeUInt32LE(BYTE_ORDER_MAGIC, body);
    this.buffer.writeUInt16LE(1, body + 4);
    this.buffer.writeBigInt64LE(-1n, body + 8);
    this.buffer.set(options, body + 16);
  }

  /** Declares the interface if it is new. A file needs at least one, even with no frames. */
  interfaceFor(linkType: number, bus: number): number {
    const key = bus * 0x10000 + linkType;
    const known = this.interfaceIds.get(key);
    if (known !== undefined) return known;
    const options = Buffer.concat([
      option(OptionCode.InterfaceName, Buffer.from(BUS_NAME_PREFIX + bus)),
      option(OptionCode.TimeResolution, Uint8Array.of(this.decimals)),
    ]);
    const body = this.beginBlock(BlockType.Interface, 8 + options.length + 4);
    this.buffer.writeUInt16LE(linkType, body);
    this.buffer.set(options, body + 8);
    this.interfaceIds.set(key, this.interfaceIds.size);
    return this.interfaceIds.size - 1;
  }

  frame(linkType: number, bus: number, time: Timestamp, bytes: Uint8Array, wireLength: number = bytes.length): void {
    const interfaceId = this.interfaceFor(linkType, bus);
    const fraction = Math.floor(time.nanoseconds / 10 ** (NANOSECONDS - this.decimals));
    const ticks = BigInt.asUintN(64, BigInt(time.seconds) * BigInt(10 ** this.decimals) + BigInt(fraction));
    const body = this.beginBlock(BlockType.EnhancedPacket, 20 + paddedLength(bytes.length));
    this.buffer.writeUInt32LE(interfaceId, body);
    this.buffer.writeUInt32LE(Number(ticks >> 32n), body + 4);
    this.buffer.writeUInt32LE(Number(ticks & 0xffffffffn), body + 8);
    this.buffer.writeUInt32LE(bytes.length, body + 12);
    this.buffer.writeUInt32LE(wireLength, body + 16);
    this.buffer.set(bytes, body + 20);
  }

  /** Declares the interface for this bus and speed ahead of its first packet. */
  usb2Interface(bus: number, speed: Speed): void {
    this.interfaceFor(usb2LinkType(speed), bus);
  }

  usb2Packet(bus: number, speed: Speed, time: Timestamp, bytes: Uint8Array, wireLength: number = bytes.length): void {
    this.frame(usb2LinkType(speed), bus, time, bytes, wireLength);
  }

  busCondition(bus: number, time: Timestamp, condition: BusCondition, durationNs: number): void {
    this.frame(BUS_NOTES_LINK_TYPE, bus, time, encodeConditionNote(condition, durationNs));
  }

  /** Call it directly before the packet that has these `PacketNote` bits. */
  gaps(bus: number, time: Timestamp, notes: number): void {
    for (const note of [PacketNote.FoldedBefore, PacketNote.LostBefore] as const) {
      if (notes & note) this.frame(BUS_NOTES_LINK_TYPE, bus, time, encodeGapNote(note));
    }
  }

  /** Call it directly before the packet that has `PacketError.Internal`. */
  analyzerFault(bus: number, time: Timestamp): void {
    this.frame(BUS_NOTES_LINK_TYPE, bus, time, encodeFaultNote());
  }

  flush(): void {
    if (this.used > 0) this.output(this.buffer.subarray(0, this.used));
    this.used = 0;
  }

  /** Writes the framing around a body of zeros, and returns where the body starts. */
  private beginBlock(type: BlockType, bodyLength: number): number {
    const length = bodyLength + BLOCK_FRAMING_BYTES;
    if (this.used + length > this.buffer.length) this.flush();
    if (length > this.buffer.length) this.buffer = Buffer.alloc(length);
    const start = this.used;
    this.used += length;
    this.buffer.fill(0, start, this.used);
    this.buffer.writeUInt32LE(type, start);
    this.buffer.writeUInt32LE(length, start + 4);
    this.buffer.writeUInt32LE(length, this.used - 4);
    return start + 8;
  }
}

function option(code: OptionCode, value: Uint8Array): Buffer {
  const bytes = Buffer.alloc(4 + paddedLength(value.length));
  bytes.writeUInt16LE(code, 0);
  bytes.writeUInt16LE(value.length, 2);
  bytes.set(value, 4);
  return bytes;
}
