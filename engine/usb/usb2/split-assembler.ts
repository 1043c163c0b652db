import { ROW_MASK, setRare } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { splitE, splitS } from '../../trace/usb2-fields.ts';
import { NONE, PacketKind, Pid, TransactionFlag, TransferFlag, TransferStatus } from '../../trace/vocabulary.ts';
import { faultExchange } from '../exchange-rows.ts';
import type { TransferBuilder } from '../transfer-builder.ts';
import type { Flow } from './flow.ts';
import type { PipeProtocol } from './pipe-protocol.ts';
import { pidOf } from './toggles.ts';
import { TransactionReader } from './transaction-reader.ts';

/** A hub has the answer within a frame, and a host fetches it soon after. */
const ANSWER_REACH = 1024;

/** Joins a start-split with its complete-splits (USB 2.0, sections 11.17 to 11.21). */
export class SplitAssembler {
  private readonly ahead: TransactionReader;

  constructor(
    private readonly trace: Trace,
    private readonly transfers: TransferBuilder,
  ) {
    this.ahead = new TransactionReader(trace.packets);
  }

  add(flow: Flow, protocol: PipeProtocol, transaction: number, read: TransactionReader): void {
    if (read.isCompleteSplit) this.addCompleteSplit(flow, protocol, transaction, read);
    else this.addStartSplit(flow, protocol, transaction, read);
  }

  private addStartSplit(flow: Flow, protocol: PipeProtocol, transaction: number, read: TransactionReader): void {
    const isIsochronousOut = flow.isIsochronous && read.token === Pid.Out;
    const isLaterPiece = isIsochronousOut && splitS(read.split) === 0 && flow.split !== NONE;
    if (!isLaterPiece) {
      this.noteUnreadResult(flow);
      this.open(flow, transaction, read);
    }
    this.join(flow, transaction);
    if (read.token === Pid.In && read.handshake !== Pid.Nak && this.findAnswer(flow, read)) {
      protocol.start(flow, transaction, read.token, this.ahead.data, this.ahead.handshake === Pid.Stall);
    } else {
      protocol.start(flow, transaction, read.token, read.data, false);
    }
    this.transfers.attach(flow.pipe, transaction);
    if (read.data !== NONE) flow.splitPieces.push(transaction);
    // NAK here is the hub's: it has no room, and the host starts again.
    if (read.handshake === Pid.Nak) this.close(flow, Pid.Nak);
    else if (isIsochronousOut && splitE(read.split) === 1) this.closeWithData(flow, protocol, Pid.Out, Pid.None);
  }

  private addCompleteSplit(flow: Flow, protocol: PipeProtocol, transaction: number, read: TransactionReader): void {
    const { token, handshake, data } = read;
    if (flow.split === NONE || this.trace.splits.chunkOf(flow.split).token[flow.split & ROW_MASK] !== token) {
      this.open(flow, transaction, read);
    }
    this.join(flow, transaction);
    if (token === Pid.In && flow.splitPieces.length === 0) {
      protocol.start(flow, transaction, token, data, handshake === Pid.Stall);
    }
    this.transfers.attach(flow.pipe, transaction);
    if (data !== NONE) {
      if (read.isDataDamaged) return;
      flow.splitPieces.push(transaction);
      if (pidOf(this.trace, data) !== Pid.MData) this.closeWithData(flow, protocol, token, Pid.None);
    } else if (handshake === Pid.Ack) {
      this.closeWithData(flow, protocol, token, handshake);
    } else if (handshake !== Pid.None && handshake !== Pid.Nyet) {
      this.close(flow, handshake);
      if (handshake === Pid.Stall) this.transfers.end(flow.pipe, TransferStatus.Stalled);
    } else if (handshake === Pid.None && token !== Pid.In && flow.traffic.bus.lacksHandshakes) {
      this.closeWithData(flow, protocol, token, Pid.None);
    }
  }

  /** A host that goes on after a damaged or missing result may have got it, although the sniffer did not. */
  private noteUnreadResult(flow: Flow): void {
    if (flow.split === NONE) return;
    const { error, firstTransaction, lastTransaction } = this.trace.splits.chunkOf(flow.split);
    const row = flow.split & ROW_MASK;
    if (!error[row] || firstTransaction[row] === lastTransaction[row]) return;
    this.transfers.flagTransfer(flow.pipe, TransferFlag.DataMissing);
    flow.restartToggle(Pid.None);
  }

  /** Transfers are listed by their start, so an IN's answer must be known at its start-split. Leaves it in `ahead`. */
  private findAnswer(flow: Flow, start: TransactionReader): boolean {
    const { ahead } = this;
    const { packets } = this.trace;
    const bus = flow.traffic.bus.number;
    const end = Math.min(packets.count, start.last + ANSWER_REACH);
    for (let packet = start.last + 1; packet < end; packet++) {
      const chunk = packets.chunkOf(packet);
      const row = packet & ROW_MASK;
      if (chunk.kind[row] !== PacketKind.Split || chunk.bus[row] !== bus || !ahead.read(packet, bus)) continue;
      if (ahead.tokenFields !== start.tokenFields || (ahead.token !== Pid.In && !flow.isControl)) continue;
      if (!ahead.isCompleteSplit || ahead.token !== Pid.In) return false;
      if (ahead.data !== NONE || (ahead.handshake !== Pid.None && ahead.handshake !== Pid.Nyet)) return true;
    }
    return false;
  }

  /** One that is still open stays incomplete. */
  private open(flow: Flow, transaction: number, read: TransactionReader): void {
    const { splits } = this.trace;
    flow.split = splits.append();
    flow.splitPieces.length = 0;
    flow.hasStartSplit = !read.isCompleteSplit;
    const chunk = splits.chunkOf(flow.split);
    const row = flow.split & ROW_MASK;
    chunk.pipe[row] = flow.pipe.index;
    chunk.token[row] = read.token;
    chunk.flags[row] = TransactionFlag.Split;
    chunk.firstTransaction[row] = transaction;
  }

  private join(flow: Flow, transaction: number): void {
    const member = this.trace.transactions.chunkOf(transaction);
    setRare(member, 'splitPlusOne', transaction & ROW_MASK, flow.split + 1);
    const chunk = this.trace.splits.chunkOf(flow.split);
    chunk.lastTransaction[flow.split & ROW_MASK] = transaction;
    const error = member.error[transaction & ROW_MASK];
    if (error) faultExchange(this.trace, transaction, error);
  }

  private closeWithData(flow: Flow, protocol: PipeProtocol, token: Pid, handshake: Pid): void {
    this.close(flow, handshake);
    if (flow.splitPieces.length > 0) protocol.deliver(flow, token, flow.splitPieces);
  }

  private close(flow: Flow, handshake: Pid): void {
    const chunk = this.trace.splits.chunkOf(flow.split);
    const row = flow.split & ROW_MASK;
    chunk.handshake[row] = handshake;
    if (flow.hasStartSplit) chunk.flags[row] |= TransactionFlag.Complete;
    flow.split = NONE;
  }
}
