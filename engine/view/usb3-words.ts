/** Plain words and colours for USB 3 packets and link events. */
import { ROW_MASK } from '../trace/table.ts';
import type { Trace } from '../trace/trace.ts';
import { TpSubtype } from '../trace/usb3-fields.ts';
import { Direction, PacketKind } from '../trace/vocabulary.ts';
import { decodeUsb3Packet } from '../usb/usb3/packet-fields.ts';
import type { Label, Tone } from './view-types.ts';

const ARROWS: Record<number, string> = { [Direction.None]: '', [Direction.In]: '← ', [Direction.Out]: '→ ' };

const TONE_OF_KIND: Partial<Record<PacketKind, Tone>> = {
  [PacketKind.Lfps]: 'bus',
  [PacketKind.LinkManagement]: 'bus',
  [PacketKind.DataPacket]: 'data',
  [PacketKind.Usb3Other]: 'bad',
};

const TONE_OF_SUBTYPE: Partial<Record<TpSubtype, Tone>> = {
  [TpSubtype.Ack]: 'good',
  [TpSubtype.Nrdy]: 'wait',
  [TpSubtype.Erdy]: 'wait',
  [TpSubtype.Status]: 'setup',
  [TpSubtype.Stall]: 'bad',
};

/** By the start of the command's name (USB 3.2, 7.2.2.2). */
const LINK_COMMANDS: [prefix: string, meaning: string, tone: Tone][] = [
  ['LGOOD', 'Header received', 'quiet'],
  ['LCRD', 'Header buffer is free', 'quiet'],
  ['LBAD', 'Header was damaged', 'wait'],
  ['LRTY', 'Headers are sent again', 'wait'],
  ['LGO', 'Asks to enter a low-power state', 'bus'],
  ['LAU', 'Low-power state accepted', 'bus'],
  ['LXU', 'Low-power state refused', 'bus'],
  ['LPMA', 'Entering the low-power state', 'bus'],
  ['LUP', 'Device is present', 'quiet'],
  ['LDN', 'Host is present', 'quiet'],
];

/** The arrow points right for what the host sends. */
export function usb3Words(trace: Trace, packet: number): { kind: Label; summary: string } {
  const chunk = trace.packets.chunkOf(packet);
  const row = packet & ROW_MASK;
  const kind: PacketKind = chunk.kind[row];
  const { name, summary } = decodeUsb3Packet(trace, packet);
  const [, meaning, linkTone] =
    (kind === PacketKind.LinkCommand && LINK_COMMANDS.find(([prefix]) => name.startsWith(prefix))) || [];
  const ownTone =
    kind === PacketKind.TransactionPacket
      ? (TONE_OF_SUBTYPE[chunk.pid[row] as TpSubtype] ?? 'bus')
      : TONE_OF_KIND[kind];
  return {
    kind: { text: ARROWS[chunk.direction[row]] + name, tone: linkTone ?? ownTone ?? 'quiet' },
    summary: meaning ?? summary.slice(name.length).trim(),
  };
}
