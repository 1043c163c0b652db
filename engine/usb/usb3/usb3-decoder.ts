/** Turns the records of SuperSpeed links into packet rows, and passes their headers to the protocol layer. */
import type { Usb3Record } from '../../capture/usb3/usb3-record.ts';
import type { PacketChunk } from '../../trace/columns.ts';
import { ROW_MASK, setRare } from '../../trace/table.ts';
import { headerDeferred, headerSetup, LfpsType, LinkCommand, LinkFunction } from '../../trace/usb3-fields.ts';
import { Direction, PacketError, PacketKind, Speed } from '../../trace/vocabulary.ts';
import type { DecodeContext } from '../decode-context.ts';
import { LfpsClassifier } from './lfps-classifier.ts';
import { LinkRetries } from './link-retries.ts';
import { fillPacketRow } from './packet-row.ts';
import { Usb3Transactions } from './transactions.ts';

const UNREADABLE =
  PacketError.Usb3Crc5 | PacketError.Usb3Crc16 | PacketError.HeaderLength | PacketError.LinkCommandSymbol;
const SWAPPED_CHANNELS =
  'The channels look swapped: tx must be host to device, and rx device to host. For a dump made inside a device, ' +
  'exchange the two.';

interface Link {
  lfps: LfpsClassifier;
  retries: LinkRetries;
}

export class Usb3Decoder {
  private readonly links = new Map<number, Link>();
  private transactions: Usb3Transactions | undefined;

  constructor(private readonly context: DecodeContext) {}

  record(record: Usb3Record): void {
    const { packets } = this.context.trace;
    const packet = packets.append();
    const chunk = packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    this.context.storeTime(chunk, row, record);
    chunk.speed[row] = Speed.Super;
    chunk.direction[row] = record.direction;
    chunk.offsetLow[row] = record.offset;
    setRare(chunk, 'offsetHigh', row, Math.floor(record.offset / 2 ** 32));
    chunk.length[row] = record.length;
    setRare(chunk, 'bus', row, record.bus);
    setRare(chunk, 'duration', row, record.durationNs);
    fillPacketRow(chunk, row, record);
    this.follow(this.linkOf(record.bus), packet, chunk, row);
  }

  finish(): void {
    for (const { retries } of this.links.values()) retries.reset();
    this.transactions?.finish();
  }

  private linkOf(bus: number): Link {
    let link = this.links.get(bus);
    if (!link) {
      link = { lfps: new LfpsClassifier(), retries: new LinkRetries((packet) => this.passUp(packet)) };
      this.links.set(bus, link);
    }
    return link;
  }

  private follow(link: Link, packet: number, chunk: PacketChunk, row: number): void {
    const sender: Direction = chunk.direction[row];
    const isReadable = !(chunk.errors[row] & UNREADABLE);
    switch (chunk.kind[row]) {
      case PacketKind.Lfps:
        chunk.pid[row] = link.lfps.classify(sender, chunk.duration[row], chunk.fields[row] === 1);
        if (chunk.pid[row] === LfpsType.Reset) this.reset(link, chunk.bus[row]);
        break;
      case PacketKind.Tseq:
      case PacketKind.Ts1:
      case PacketKind.Ts2:
        link.lfps.trainingSet();
        link.retries.restarted(sender);
        // TSEQ is sent only when a link comes up, so whatever was attached before has lost its address.
        if (chunk.kind[row] === PacketKind.Tseq || chunk.pid[row] & LinkFunction.Reset)
          this.reset(link, chunk.bus[row]);
        break;
      case PacketKind.LinkCommand:
        if (isReadable) this.followCommand(link, sender, chunk.pid[row]);
        break;
      case PacketKind.LinkManagement:
      case PacketKind.IsochronousTimestamp:
      case PacketKind.TransactionPacket:
      case PacketKind.DataPacket:
      case PacketKind.Usb3Other:
        if (!isReadable) link.retries.damagedHeader(sender);
        else if (chunk.kind[row] !== PacketKind.Usb3Other) link.retries.header(packet, sender, chunk.fields[row]);
    }
  }

  private followCommand({ lfps, retries }: Link, sender: Direction, command: LinkCommand): void {
    const isFromHost = sender === Direction.Out;
    lfps.linkCommand(command);
    if (command < LinkCommand.Lbad) retries.acknowledged(isFromHost ? Direction.In : Direction.Out, command);
    else if (command === LinkCommand.Lrty) retries.restarted(sender);
    else if (command === (isFromHost ? LinkCommand.Lup : LinkCommand.Ldn)) this.context.warn(SWAPPED_CHANNELS);
  }

  private passUp(packet: number): void {
    const { kind, fields, direction } = this.context.trace.packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    if (kind[row] !== PacketKind.DataPacket && kind[row] !== PacketKind.TransactionPacket) return;
    const isSetupFromDevice =
      direction[row] === Direction.In && headerSetup(fields[row]) && !headerDeferred(fields[row]);
    if (isSetupFromDevice) this.context.warn(SWAPPED_CHANNELS);
    (this.transactions ??= new Usb3Transactions(this.context)).packet(packet);
  }

  private reset({ retries }: Link, bus: number): void {
    retries.reset();
    this.context.devices.busReset(bus);
  }
}
