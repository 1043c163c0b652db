import { ROW_MASK, setRare } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import {
  BusCondition,
  isUsb3Kind,
  NONE,
  PacketKind,
  PacketNote,
  Pid,
  TransactionError,
  TransactionFlag,
  TransferFlag,
  TransferStatus,
  TransferType,
} from '../../trace/vocabulary.ts';
import type { DecodeContext } from '../decode-context.ts';
import { TransferBuilder } from '../transfer-builder.ts';
import type { Bus } from './bus.ts';
import { ControlProtocol } from './control-protocol.ts';
import { DataReceiver } from './data-receiver.ts';
import { BusTraffic, type Flow } from './flow.ts';
import { Flows } from './flows.ts';
import type { PipeProtocol } from './pipe-protocol.ts';
import { SplitAssembler } from './split-assembler.ts';
import { StreamProtocol } from './stream-protocol.ts';
import { TransactionReader } from './transaction-reader.ts';
import { inferType } from './type-inference.ts';

/** Walks the packet rows and builds the three levels above them. */
export class TransactionAssembler {
  private readonly trace: Trace;
  private readonly read: TransactionReader;
  private readonly transfers: TransferBuilder;
  private readonly flows: Flows;
  private readonly splits: SplitAssembler;
  private readonly control: PipeProtocol;
  private readonly stream: PipeProtocol;
  private readonly traffic: BusTraffic[] = [];
  /** Reused, so that a transaction allocates nothing. */
  private readonly onePiece = [0];
  private nextPacket = 0;

  constructor(private readonly context: DecodeContext) {
    const { trace } = context;
    this.trace = trace;
    this.read = new TransactionReader(trace.packets);
    this.transfers = new TransferBuilder(context);
    this.flows = new Flows(context);
    this.splits = new SplitAssembler(trace, this.transfers);
    const receiver = new DataReceiver(trace, this.transfers);
    this.control = new ControlProtocol(trace, this.transfers, receiver);
    this.stream = new StreamProtocol(this.transfers, receiver);
  }

  addBus(bus: Bus): void {
    this.traffic[bus.number] = new BusTraffic(bus);
  }

  /** Takes the transactions that start before packet `end`. */
  assembleUpTo(end: number): void {
    const { packets } = this.trace;
    for (let packet = this.nextPacket; packet < end; packet++) {
      const chunk = packets.chunkOf(packet);
      const row = packet & ROW_MASK;
      const kind: PacketKind = chunk.kind[row];
      if (isUsb3Kind(kind)) continue;
      const traffic = this.traffic[chunk.bus[row]];
      if (traffic === undefined) continue;
      if (chunk.notes[row] !== 0) this.noteGap(traffic, chunk.notes[row]);
      if (kind === PacketKind.Sof) traffic.frames++;
      else if (packet <= traffic.lastTaken) continue;
      else if (kind === PacketKind.BusCondition) {
        if (chunk.fields[row] === BusCondition.Reset) this.context.devices.busReset(traffic.bus.number);
      } else if (kind === PacketKind.Token || kind === PacketKind.Split || kind === PacketKind.Pre) {
        if (this.read.read(packet, traffic.bus.number)) this.addTransaction(traffic);
      } else if (chunk.pid[row] !== Pid.Nak) {
        // A packet outside any transaction: its token, or the packet itself, was misread.
        this.doubt(traffic);
      }
    }
    this.nextPacket = Math.max(this.nextPacket, end);
  }

  finish(): void {
    this.assembleUpTo(this.trace.packets.count);
    this.transfers.finish();
  }

  private noteGap(traffic: BusTraffic, notes: number): void {
    if (notes & (PacketNote.FoldedBefore | PacketNote.LostBefore)) traffic.frames++;
    if (notes & PacketNote.FoldedBefore) this.trace.facts.hasFoldedFrames = true;
    if (!(notes & PacketNote.LostBefore)) return;
    this.trace.facts.hasLostData = true;
    this.doubt(traffic);
    this.transfers.finish(traffic.bus.number);
  }

  private doubt(traffic: BusTraffic): void {
    traffic.doubts++;
    traffic.transfersAtDoubt = this.trace.transfers.count;
  }

  private addTransaction(traffic: BusTraffic): void {
    const { read } = this;
    const { transactions, packets } = this.trace;
    traffic.lastTaken = read.last;
    const transaction = transactions.append();
    const chunk = transactions.chunkOf(transaction);
    const row = transaction & ROW_MASK;
    chunk.firstPacket[row] = read.first;
    chunk.lastDistance[row] = read.last - read.first;
    if (read.data !== NONE) chunk.dataDistancePlusOne[row] = read.data - read.first + 1;
    chunk.token[row] = read.token;
    chunk.handshake[row] = read.handshake;
    const splitFlag = read.split === NONE ? 0 : TransactionFlag.Split;

    if (read.isAddressDamaged) {
      chunk.pipe[row] = this.flows.strayPipeFor(traffic, read).index;
      chunk.flags[row] = splitFlag;
      setRare(chunk, 'error', row, read.error);
      // An answer shows that the device read the token well, and only the sniffer did not.
      if (read.data !== NONE && (read.token === Pid.In || read.handshake !== Pid.None)) this.doubt(traffic);
      return;
    }

    const flow = this.flows.flowFor(traffic, read);
    chunk.pipe[row] = flow.pipe.index;
    if (flow.pipe.type === TransferType.Unknown && read.token !== Pid.Ext) {
      inferType(flow, read, packets.chunkOf(read.tokenPacket).speed[read.tokenPacket & ROW_MASK]);
    }
    const completeness = this.completeness(flow);
    chunk.flags[row] = splitFlag | completeness;
    if (read.error) setRare(chunk, 'error', row, read.error);
    else if (completeness === 0 && !this.isExcused(traffic.bus))
      setRare(chunk, 'error', row, TransactionError.Turnaround);

    if (read.token === Pid.Ext) return;
    const protocol = flow.isControl ? this.control : this.stream;
    if (read.split === NONE) this.addDirect(flow, protocol, transaction, completeness);
    else this.splits.add(flow, protocol, transaction, read);
  }

  /** `Complete`, `Ambiguous` or 0. */
  private completeness(flow: Flow): number {
    const { token, data, handshake, split } = this.read;
    const hasData = data !== NONE;
    const hasHandshake = handshake !== Pid.None;
    let isComplete: boolean;
    if (split !== NONE) {
      if (this.read.isCompleteSplit) isComplete = hasData || hasHandshake;
      else isComplete = (token === Pid.In || hasData) && (hasHandshake || this.read.isUnansweredStartSplit);
    } else if (hasData) {
      isComplete = hasHandshake || flow.isIsochronous;
      const mayBeIsochronous = flow.pipe.type === TransferType.Unknown && !flow.hasHandshakes;
      if (!isComplete && mayBeIsochronous && !flow.traffic.bus.lacksHandshakes) return TransactionFlag.Ambiguous;
    } else {
      isComplete = hasHandshake && (token === Pid.In ? handshake !== Pid.Ack : token === Pid.Ping || token === Pid.Ext);
    }
    return isComplete ? TransactionFlag.Complete : 0;
  }

  /** Whether the recording, and not the bus, may be why a packet is missing. */
  private isExcused(bus: Bus): boolean {
    const { isCutOff, token, data, handshake } = this.read;
    if (isCutOff || bus.lacksHandshakes) return true;
    const nakWouldFit = token === Pid.In ? data === NONE : token !== Pid.Setup;
    return bus.lacksNaks && nakWouldFit && handshake === Pid.None;
  }

  private addDirect(flow: Flow, protocol: PipeProtocol, transaction: number, completeness: number): void {
    const { token, data, handshake, isDataDamaged } = this.read;
    const { transfers, onePiece } = this;
    protocol.start(flow, transaction, token, data, handshake === Pid.Stall);
    transfers.attach(flow.pipe, transaction);
    if (handshake === Pid.Stall) return transfers.end(flow.pipe, TransferStatus.Stalled);
    if (data === NONE) {
      if (handshake !== Pid.Ack || token === Pid.Ping) return;
      // Data was acknowledged that the recording lacks.
      transfers.flagTransfer(flow.pipe, TransferFlag.DataMissing);
      return flow.restartToggle(Pid.None);
    }
    onePiece[0] = transaction;
    if (handshake === Pid.Ack || handshake === Pid.Nyet || flow.isIsochronous) {
      protocol.deliver(flow, token, onePiece);
    } else if (completeness === TransactionFlag.Ambiguous) {
      flow.restartToggle(Pid.None);
      protocol.deliver(flow, token, onePiece);
      transfers.end(flow.pipe, TransferStatus.Completed);
    } else if (handshake === Pid.None && !isDataDamaged) {
      if (flow.traffic.bus.lacksHandshakes) protocol.deliver(flow, token, onePiece);
      else protocol.leaveUnconfirmed(flow, token, transaction);
    }
  }
}
