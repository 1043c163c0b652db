/** USB 3 link events in pcapng, one a frame. docs/usb3.md gives the layout. */
import { int32 } from '../../common/bits.ts';
import { packetBytes } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { PayloadFlag } from '../../trace/usb3-fields.ts';
import { Direction, PacketError, PacketKind } from '../../trace/vocabulary.ts';
import { CaptureDamage, CaptureError } from '../format.ts';
import type { Frame, LinkType } from '../pcap/link-type.ts';
import { Usb3Flag, type Usb3Record, Usb3Unit } from './usb3-record.ts';

/** LINKTYPE_USER3. No number is registered for USB 3 link traffic. */
export const USB3_LINK_TYPE_NUMBER = 150;
export const USB3_CONTENT = 'USB 3 link';

/** Anyone may use a user link type, so each frame says that it is ours: "U3LK". */
const MAGIC = 0x4b4c3355;
const VERSION = 1;
const PREFIX_BYTES = 20;
const MOST_EVENT_BYTES = 0xffff;

type Usb3Event = Pick<Usb3Record, 'direction' | 'unit' | 'flags' | 'count' | 'durationNs'>;

export function encodeUsb3Event(event: Usb3Event, bytes: Uint8Array): Uint8Array {
  const frame = new Uint8Array(PREFIX_BYTES + bytes.length);
  const view = new DataView(frame.buffer);
  view.setUint32(0, MAGIC, true);
  frame.set([VERSION, event.unit, event.direction === Direction.In ? 1 : 0, event.flags], 4);
  view.setUint32(8, event.count, true);
  view.setBigUint64(12, BigInt(Math.round(event.durationNs)), true);
  frame.set(bytes, PREFIX_BYTES);
  return frame;
}

const UNIT_OF_KIND: Partial<Record<PacketKind, Usb3Unit>> = {
  [PacketKind.Tseq]: Usb3Unit.Tseq,
  [PacketKind.Ts1]: Usb3Unit.Ts1,
  [PacketKind.Ts2]: Usb3Unit.Ts2,
  [PacketKind.Lfps]: Usb3Unit.Lfps,
  [PacketKind.ElectricalIdle]: Usb3Unit.ElectricalIdle,
  [PacketKind.Skip]: Usb3Unit.Skip,
  [PacketKind.LogicalIdle]: Usb3Unit.LogicalIdle,
  [PacketKind.InterPacketSymbols]: Usb3Unit.Symbols,
  [PacketKind.LinkCommand]: Usb3Unit.LinkCommand,
};

const COUNTED_UNITS = [Usb3Unit.Tseq, Usb3Unit.Ts1, Usb3Unit.Ts2, Usb3Unit.Skip, Usb3Unit.LogicalIdle];

/** The frame of a packet for which `isUsb3Kind` holds, for an interface of `USB3_LINK_TYPE_NUMBER`. */
export function encodeUsb3Frame(trace: Trace, packet: number): Uint8Array {
  const chunk = trace.packets.chunkOf(packet);
  const row = packet & ROW_MASK;
  const kind: PacketKind = chunk.kind[row];
  const payloadFlags = kind === PacketKind.DataPacket || kind === PacketKind.Usb3Other ? chunk.pid[row] : 0;
  const unit = UNIT_OF_KIND[kind] ?? (payloadFlags & PayloadFlag.Headless ? Usb3Unit.Payload : Usb3Unit.Header);
  const isCutOff =
    payloadFlags & PayloadFlag.CutOff ||
    (unit === Usb3Unit.Lfps && chunk.fields[row]) ||
    (unit === Usb3Unit.Symbols && chunk.pid[row]);
  const flags =
    (chunk.errors[row] & (PacketError.Framing | PacketError.SkipSymbol) ? Usb3Flag.BadFraming : 0) |
    (payloadFlags & PayloadFlag.Aborted ? Usb3Flag.Aborted : 0) |
    (isCutOff ? Usb3Flag.CutOff : 0);
  const count = COUNTED_UNITS.includes(unit) ? chunk.fields[row] : 0;
  const event = { direction: chunk.direction[row], unit, flags, count, durationNs: chunk.duration[row] };
  return encodeUsb3Event(event, packetBytes(trace, packet));
}

const uint32At = (bytes: Uint8Array, at: number): number => int32(bytes, at) >>> 0;

function checkFrame({ buffer, start, length, wireLength, offset }: Frame, isFirst: boolean): void {
  const isOurs = length >= PREFIX_BYTES && uint32At(buffer, start) === MAGIC;
  if (isFirst && !isOurs) {
    throw new CaptureError(
      `This capture uses the private link type ${USB3_LINK_TYPE_NUMBER} (USER3) for something other than ` +
        `Busproof's USB 3 link events. Open it with the program that wrote it.`,
    );
  }
  if (isFirst && buffer[start + 4] > VERSION) {
    throw new CaptureError(
      `This capture holds USB 3 link events of version ${buffer[start + 4]}, and this Busproof reads version ` +
        `${VERSION}. Update Busproof.`,
    );
  }
  if (!isOurs || buffer[start + 4] !== VERSION || !(buffer[start + 5] in Usb3Unit)) {
    throw new CaptureDamage(offset, 'a frame is not a USB 3 link event');
  }
  if (length < wireLength) throw new CaptureDamage(offset, 'the snapshot length cut a USB 3 link event short');
  if (length - PREFIX_BYTES > MOST_EVENT_BYTES) throw new CaptureDamage(offset, 'a USB 3 link event is too long');
}

export const USB3_LINK_TYPE: LinkType = {
  numbers: [USB3_LINK_TYPE_NUMBER],
  content: USB3_CONTENT,
  open(sink, { bus }) {
    let isFirst = true;
    return {
      frame(frame) {
        checkFrame(frame, isFirst);
        isFirst = false;
        const { buffer, start } = frame;
        sink.usb3Record({
          seconds: frame.seconds,
          nanoseconds: frame.nanoseconds,
          buffer,
          start: start + PREFIX_BYTES,
          length: frame.length - PREFIX_BYTES,
          offset: frame.offset + PREFIX_BYTES,
          bus,
          direction: buffer[start + 6] & 1 ? Direction.In : Direction.Out,
          unit: buffer[start + 5],
          flags: buffer[start + 7],
          count: uint32At(buffer, start + 8),
          durationNs: uint32At(buffer, start + 12) + uint32At(buffer, start + 16) * 2 ** 32,
        });
      },
    };
  },
};
