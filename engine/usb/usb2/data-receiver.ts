import { dataPacketOfTransaction } from '../../trace/hierarchy.ts';
import { ROW_MASK, setRare } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import {
  NONE,
  PacketError,
  Pid,
  TransactionError,
  TransactionFlag,
  TransferFlag,
  TransferType,
} from '../../trace/vocabulary.ts';
import { faultExchange, flagExchange } from '../exchange-rows.ts';
import type { TransferBuilder } from '../transfer-builder.ts';
import type { Flow } from './flow.ts';
import { judgeToggle, pidOf, Toggle, toggled } from './toggles.ts';

/** Decides, as the receiving end would, which data packets count towards a transfer. */
export class DataReceiver {
  constructor(
    private readonly trace: Trace,
    private readonly transfers: TransferBuilder,
  ) {}

  isRetry(flow: Flow, packet: number): boolean {
    return judgeToggle(this.trace, flow, packet) === Toggle.Retry;
  }

  /** `pieces` are the transactions that together carry one acknowledged packet; the last has its PID. */
  receive(flow: Flow, pieces: readonly number[]): void {
    const { trace } = this;
    const transaction = pieces[pieces.length - 1];
    const packet = dataPacketOfTransaction(trace, transaction);
    const verdict = judgeToggle(trace, flow, packet);
    flow.unconfirmed = NONE;
    if (verdict === Toggle.Retry) return flagExchange(trace, transaction, TransactionFlag.Retry);
    // Without handshakes and descriptors, isochronous data cannot be told from data that should toggle.
    const mayBeIsochronous = flow.traffic.bus.lacksHandshakes && flow.pipe.type === TransferType.Unknown;
    if (verdict !== Toggle.New && !mayBeIsochronous) {
      this.faultToggle(flow, transaction);
      if (verdict === Toggle.Stale) return;
    }
    flow.expectedPid = toggled(pidOf(trace, packet));
    flow.takenPacket = packet;
    this.transfers.acceptData(flow.pipe, ...pieces);
  }

  /** A sender that goes on to the other PID did get its ACK, although the recording lacks it. */
  confirmBy(flow: Flow, nextPacket: number): void {
    if (flow.unconfirmed === NONE) return;
    const earlierPid = pidOf(this.trace, dataPacketOfTransaction(this.trace, flow.unconfirmed));
    if (pidOf(this.trace, nextPacket) !== earlierPid) this.receive(flow, [flow.unconfirmed]);
  }

  /** For the stages of a control transfer whose PID is fixed. */
  expectPid(flow: Flow, transaction: number, pid: Pid): void {
    if (pidOf(this.trace, dataPacketOfTransaction(this.trace, transaction)) !== pid)
      this.faultToggle(flow, transaction);
  }

  private faultToggle(flow: Flow, transaction: number): void {
    const packet = dataPacketOfTransaction(this.trace, transaction);
    const chunk = this.trace.packets.chunkOf(packet);
    setRare(chunk, 'errors', packet & ROW_MASK, chunk.errors[packet & ROW_MASK] | PacketError.DataToggle);
    faultExchange(this.trace, transaction, TransactionError.Toggle);
    this.transfers.flagTransfer(flow.pipe, TransferFlag.HasError);
  }
}
