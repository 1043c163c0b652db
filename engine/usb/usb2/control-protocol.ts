import { dataPacketOfTransaction } from '../../trace/hierarchy.ts';
import { packetPayloadLength, payloadLengthOf, payloadOf } from '../../trace/payloads.ts';
import { encodeSetup, parseSetup, type Setup, SETUP_BYTES } from '../../trace/setup.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { Direction, Level, NONE, Pid, TransactionFlag, TransferFlag, TransferStatus } from '../../trace/vocabulary.ts';
import { flagExchange } from '../exchange-rows.ts';
import type { TransferBuilder } from '../transfer-builder.ts';
import type { DataReceiver } from './data-receiver.ts';
import type { Flow } from './flow.ts';
import type { PipeProtocol } from './pipe-protocol.ts';

const directionOf = (token: Pid): Direction => (token === Pid.In ? Direction.In : Direction.Out);

/** The setup, data and status stages (USB 2.0, section 8.5.3). */
export class ControlProtocol implements PipeProtocol {
  constructor(
    private readonly trace: Trace,
    private readonly transfers: TransferBuilder,
    private readonly receiver: DataReceiver,
  ) {}

  start(flow: Flow, transaction: number, token: Pid, data: number): void {
    if (token === Pid.Setup) return this.startSetup(flow, transaction);
    // A packet that passed unseen may have been this transfer's.
    if (flow.forgetIfInDoubt()) this.transfers.flagTransfer(flow.pipe, TransferFlag.DataMissing);
    // The host goes on only after an ACK, recorded or not.
    flow.isSetupUnacknowledged = false;
    if (flow.unconfirmed !== NONE && this.isStatus(flow, token)) this.receiver.receive(flow, [flow.unconfirmed]);
    if (data === NONE) return;
    this.receiver.confirmBy(flow, data);
    if (this.transfers.openTransferOf(flow.pipe) === NONE) {
      if (flow.hasSeenSetup) return;
      this.transfers.begin(flow.pipe, transaction);
      this.transfers.flagTransfer(flow.pipe, TransferFlag.StartMissing);
    } else if (this.directionOfTransfer(flow) !== Direction.None) return;
    // The request is missing or damaged. An empty packet is most likely the status stage, which runs against the data.
    const isIn = (token === Pid.In) === packetPayloadLength(this.trace, data) > 0;
    const transfer = this.transfers.openTransferOf(flow.pipe);
    this.trace.transfers.chunkOf(transfer).direction[transfer & ROW_MASK] = isIn ? Direction.In : Direction.Out;
  }

  deliver(flow: Flow, token: Pid, pieces: readonly number[]): void {
    const { transfers } = this;
    const transaction = pieces[pieces.length - 1];
    if (token === Pid.Setup) {
      flow.isSetupUnacknowledged = false;
      this.receiver.expectPid(flow, transaction, Pid.Data0);
    } else if (transfers.openTransferOf(flow.pipe) === NONE) {
      const isEmpty = packetPayloadLength(this.trace, dataPacketOfTransaction(this.trace, transaction)) === 0;
      if (isEmpty) flagExchange(this.trace, transaction, TransactionFlag.Retry);
    } else if (this.isStatus(flow, token)) {
      this.receiver.expectPid(flow, transaction, Pid.Data1);
      // A device that answers a read of 0 bytes with data has sent more than was asked for.
      const isData = this.directionOfTransfer(flow) === directionOf(token);
      if (isData && payloadLengthOf(this.trace, Level.Transaction, transaction) > 0)
        transfers.acceptData(flow.pipe, ...pieces);
      flow.hasSeenSetup = true;
      transfers.end(flow.pipe, TransferStatus.Completed);
    } else {
      this.receiver.receive(flow, pieces);
    }
  }

  leaveUnconfirmed(flow: Flow, token: Pid, transaction: number): void {
    if (token !== Pid.Setup && !this.isStatus(flow, token)) flow.unconfirmed = transaction;
  }

  private startSetup(flow: Flow, transaction: number): void {
    const bytes = payloadOf(this.trace, Level.Transaction, transaction);
    const setup = bytes.length === SETUP_BYTES ? parseSetup(bytes) : undefined;
    const isRetry = flow.isSetupUnacknowledged && mayBeSame(this.transfers.setupOf(flow.pipe), setup);
    this.transfers.beginControl(flow.pipe, transaction, setup, isRetry);
    flow.restartToggle(Pid.Data1);
    flow.hasSeenSetup = flow.isSetupUnacknowledged = true;
  }

  private isStatus(flow: Flow, token: Pid): boolean {
    if (this.transfers.setupOf(flow.pipe)?.wLength === 0) return token === Pid.In;
    const direction = this.directionOfTransfer(flow);
    return direction !== Direction.None && direction !== directionOf(token);
  }

  private directionOfTransfer(flow: Flow): Direction {
    const transfer = this.transfers.openTransferOf(flow.pipe);
    return transfer === NONE ? Direction.None : this.trace.transfers.chunkOf(transfer).direction[transfer & ROW_MASK];
  }
}

function mayBeSame(earlier: Setup | undefined, later: Setup | undefined): boolean {
  return !earlier || !later || Buffer.compare(encodeSetup(earlier), encodeSetup(later)) === 0;
}
