import type { Pipe } from '../trace/devices.ts';
import { dataPacketOfTransaction, firstPacketOfTransaction, splitOfTransaction } from '../trace/hierarchy.ts';
import { lacksBytes, packetPayloadLength, payloadLengthOf } from '../trace/payloads.ts';
import { type Setup, setupOfTransfer, storeSetup } from '../trace/setup.ts';
import { ROW_MASK } from '../trace/table.ts';
import type { Trace } from '../trace/trace.ts';
import { Direction, Level, NONE, TransactionFlag, TransferFlag, TransferStatus } from '../trace/vocabulary.ts';
import type { DecodeContext } from './decode-context.ts';
import { flagExchange } from './exchange-rows.ts';
import { isDeviceToHost } from './requests.ts';
import { TransferBoundaries } from './transfer-boundaries.ts';

/**
 * Groups the transactions of a wire capture into transfers, for USB 2 and USB 3 alike. For each transaction, in
 * order: `begin` or `beginControl` if it shows that a transfer is under way (an idle poll does not); then `attach`;
 * then `acceptData` or `end` if it moved data or settled the transfer.
 */
export class TransferBuilder {
  private readonly trace: Trace;
  private readonly boundaries: TransferBoundaries;
  /** The open transfer of each pipe. */
  private readonly open = new Map<Pipe, number>();

  constructor(private readonly context: DecodeContext) {
    this.trace = context.trace;
    this.boundaries = new TransferBoundaries(context.trace);
    context.devices.listen({
      pipeClosed: (pipe) => {
        this.end(pipe, TransferStatus.Cancelled);
        this.boundaries.forget(pipe);
      },
      haltCleared: (pipe) => this.end(pipe, TransferStatus.Cancelled),
    });
  }

  openTransferOf(pipe: Pipe): number {
    return this.open.get(pipe) ?? NONE;
  }

  /** Opens a transfer at this transaction, unless the pipe has one open. */
  begin(pipe: Pipe, transaction: number): void {
    if (this.open.has(pipe)) return;
    const { transfers, packets } = this.trace;
    const transfer = transfers.append();
    const chunk = transfers.chunkOf(transfer);
    const row = transfer & ROW_MASK;
    const packet = firstPacketOfTransaction(this.trace, transaction);
    chunk.seconds[row] = packets.chunkOf(packet).seconds[packet & ROW_MASK];
    chunk.nanoseconds[row] = packets.chunkOf(packet).nanoseconds[packet & ROW_MASK];
    chunk.pipe[row] = pipe.index;
    chunk.direction[row] = pipe.direction;
    chunk.firstTransaction[row] = transaction;
    chunk.lastTransaction[row] = transaction;
    this.open.set(pipe, transfer);
    flagExchange(this.trace, transaction, TransactionFlag.FirstInTransfer);
  }

  /** A SETUP overtakes the pipe's open transfer, unless it `isRetry` of that one's own. `setup` is absent if damaged. */
  beginControl(pipe: Pipe, transaction: number, setup: Setup | undefined, isRetry = false): void {
    if (!isRetry) this.end(pipe, TransferStatus.Cancelled);
    this.begin(pipe, transaction);
    if (!setup) return;
    const transfer = this.openTransferOf(pipe);
    storeSetup(this.trace, transfer, setup);
    const direction = isDeviceToHost(setup.bmRequestType) ? Direction.In : Direction.Out;
    this.trace.transfers.chunkOf(transfer).direction[transfer & ROW_MASK] = direction;
  }

  /** Adds the transaction to the pipe's open transfer, if there is one. */
  attach(pipe: Pipe, transaction: number): void {
    const transfer = this.openTransferOf(pipe);
    if (transfer === NONE) return;
    const { transactions, transfers, splits } = this.trace;
    const { transferPlusOne, error } = transactions.chunkOf(transaction);
    transferPlusOne[transaction & ROW_MASK] = transfer + 1;
    const { lastTransaction } = transfers.chunkOf(transfer);
    lastTransaction[transfer & ROW_MASK] = Math.max(lastTransaction[transfer & ROW_MASK], transaction);
    if (error[transaction & ROW_MASK]) this.flagTransfer(pipe, TransferFlag.HasError);
    const split = splitOfTransaction(this.trace, transaction);
    if (split !== NONE) splits.chunkOf(split).transferPlusOne[split & ROW_MASK] = transfer + 1;
  }

  flagTransfer(pipe: Pipe, flag: TransferFlag): void {
    const transfer = this.openTransferOf(pipe);
    if (transfer !== NONE) this.trace.transfers.chunkOf(transfer).flags[transfer & ROW_MASK] |= flag;
  }

  setupOf(pipe: Pipe): Setup | undefined {
    const transfer = this.openTransferOf(pipe);
    return transfer === NONE ? undefined : setupOfTransfer(this.trace, transfer);
  }

  /**
   * Counts the data of attached transactions, which together are one packet as the device saw it. On any but a
   * control pipe, this completes the transfer where that packet is its last.
   */
  acceptData(pipe: Pipe, ...pieces: number[]): void {
    const transfer = this.openTransferOf(pipe);
    if (transfer === NONE) return;
    const { trace } = this;
    let packetLength = 0;
    for (const transaction of pieces) {
      const packet = dataPacketOfTransaction(trace, transaction);
      const length = packet === NONE ? 0 : packetPayloadLength(trace, packet);
      packetLength += length;
      // Data with a bad CRC counts for nothing, although its length still shows whether the transfer goes on.
      const isSound = payloadLengthOf(trace, Level.Transaction, transaction) === length;
      if (!isSound || (packet !== NONE && lacksBytes(trace, packet))) this.flagTransfer(pipe, TransferFlag.DataMissing);
      if (!isSound) continue;
      flagExchange(trace, transaction, TransactionFlag.DataAccepted);
      trace.transfers.chunkOf(transfer).length[transfer & ROW_MASK] += length;
    }
    if (this.boundaries.endsTransfer(pipe, transfer, packetLength)) this.end(pipe, TransferStatus.Completed);
  }

  end(pipe: Pipe, status: TransferStatus): void {
    const transfer = this.openTransferOf(pipe);
    if (transfer === NONE) return;
    this.open.delete(pipe);
    const chunk = this.trace.transfers.chunkOf(transfer);
    chunk.status[transfer & ROW_MASK] = status;
    flagExchange(this.trace, chunk.lastTransaction[transfer & ROW_MASK], TransactionFlag.LastInTransfer);
    this.boundaries.transferEnded(pipe, transfer);
    if (status === TransferStatus.Completed) this.context.devices.controlTransferCompleted(transfer);
  }

  /** At the end of the trace, or of one bus's recording: what is open stays unfinished. */
  finish(bus?: number): void {
    for (const pipe of this.open.keys())
      if (bus === undefined || pipe.bus === bus) this.end(pipe, TransferStatus.Unfinished);
  }
}
