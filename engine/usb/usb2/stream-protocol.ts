import { NONE, Pid } from '../../trace/vocabulary.ts';
import type { TransferBuilder } from '../transfer-builder.ts';
import type { DataReceiver } from './data-receiver.ts';
import type { Flow } from './flow.ts';
import type { PipeProtocol } from './pipe-protocol.ts';

/** Bulk, interrupt and isochronous pipes. */
export class StreamProtocol implements PipeProtocol {
  constructor(
    private readonly transfers: TransferBuilder,
    private readonly receiver: DataReceiver,
  ) {}

  start(flow: Flow, transaction: number, token: Pid, data: number, isStalled: boolean): void {
    if (data === NONE) {
      // An IN that brings nothing is idle polling, whereas a PING shows that the host has data.
      if (token !== Pid.In || isStalled) this.transfers.begin(flow.pipe, transaction);
      return;
    }
    flow.forgetIfInDoubt();
    this.receiver.confirmBy(flow, data);
    if (flow.isIsochronous || !this.receiver.isRetry(flow, data)) this.transfers.begin(flow.pipe, transaction);
  }

  deliver(flow: Flow, _token: Pid, pieces: readonly number[]): void {
    if (flow.isIsochronous) this.transfers.acceptData(flow.pipe, ...pieces);
    else this.receiver.receive(flow, pieces);
  }

  leaveUnconfirmed(flow: Flow, _token: Pid, transaction: number): void {
    flow.unconfirmed = transaction;
  }
}
