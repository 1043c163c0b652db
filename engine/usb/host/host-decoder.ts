import { HostEvent, type HostRecord, LENGTH_NOT_STATED } from '../../capture/host/host-record.ts';
import { counted } from '../../common/number-text.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { NS_PER_SECOND } from '../../trace/trace-time.ts';
import type { Trace } from '../../trace/trace.ts';
import { Direction, NONE, TransferFlag, TransferStatus, TransferType } from '../../trace/vocabulary.ts';
import type { DecodeContext } from '../decode-context.ts';
import { ENDPOINT_IN } from '../requests.ts';
import { HostDevices } from './host-devices.ts';
import { storeFrameStatuses, storeSegments, trimSegments } from './host-payloads.ts';
import { OpenRequests } from './open-requests.ts';

/** Makes one transfer of each request in a host-side capture. A transfer starts when it is submitted. */
export class HostDecoder {
  private readonly trace: Trace;
  private readonly open = new OpenRequests();
  private readonly devices: HostDevices;
  private readonly sourceOfBus = new Map<number, number>();
  private lastSource = NONE;
  private lastBus = NONE;
  private hasSingleRecords = false;
  private lostCompletions = 0;
  private cutPayloads = 0;

  constructor(private readonly context: DecodeContext) {
    this.trace = context.trace;
    this.devices = new HostDevices(context);
  }

  record(record: HostRecord): void {
    if (record.source !== this.lastSource || record.bus !== this.lastBus) this.noteSource(record);
    this.hasSingleRecords = record.hasSingleRecords;
    if (record.event === HostEvent.Submission) return this.submit(record);
    const isLast = record.event === HostEvent.Completion;
    let transfer = isLast ? this.open.take(record) : this.open.find(record);
    if (transfer === NONE) {
      transfer = this.start(record, TransferFlag.StartMissing);
      if (!isLast) this.open.put(record, transfer);
    }
    if (isLast) this.complete(transfer, record);
    else this.takeData(transfer, record, Math.max(0, record.length));
  }

  finish(): void {
    const { context, lostCompletions, cutPayloads } = this;
    this.devices.finish();
    if (this.hasSingleRecords) this.acceptSingleRecords();
    else if (lostCompletions > 0) {
      this.trace.facts.hasLostData = true;
      context.warn(
        `The capture dropped records: the completion of ${counted(lostCompletions, 'transfer')} is missing.`,
      );
    }
    if (cutPayloads > 0)
      context.warn(`The capture holds only part of the payload of ${counted(cutPayloads, 'transfer')}.`);
  }

  private noteSource({ source, bus }: HostRecord): void {
    this.trace.facts.isHostSide = true;
    this.lastSource = source;
    this.lastBus = bus;
    const first = this.sourceOfBus.get(bus);
    if (first === undefined) this.sourceOfBus.set(bus, source);
    else if (first !== source) {
      this.sourceOfBus.set(bus, source);
      this.context.warn(`Bus ${bus} was recorded on more than one interface, so its transfers may appear twice.`);
    }
  }

  private start(record: HostRecord, flags: number): number {
    const transfer = this.trace.transfers.append();
    const chunk = this.trace.transfers.chunkOf(transfer);
    const row = transfer & ROW_MASK;
    this.context.storeTime(chunk, row, record);
    chunk.pipe[row] = this.devices.pipeFor(record, transfer).index;
    const isIn = (record.hasSetup ? record.setupLow : record.endpointAddress) & ENDPOINT_IN;
    chunk.direction[row] = isIn ? Direction.In : Direction.Out;
    if (record.hasSetup) {
      flags |= TransferFlag.HasSetup;
      chunk.setupLow[row] = record.setupLow;
      chunk.setupHigh[row] = record.setupHigh;
    }
    chunk.flags[row] = flags | TransferFlag.HostSide | (record.isInjected ? TransferFlag.Injected : 0);
    return transfer;
  }

  private submit(record: HostRecord): void {
    const transfer = this.start(record, 0);
    if (this.open.put(record, transfer) !== NONE) this.lostCompletions++;
    const chunk = this.trace.transfers.chunkOf(transfer);
    const length = Math.max(0, record.length);
    chunk.requestedLength[transfer & ROW_MASK] = length;
    if (chunk.direction[transfer & ROW_MASK] === Direction.Out) this.takeData(transfer, record, length);
  }

  private takeData(transfer: number, record: HostRecord, length: number): void {
    storeSegments(this.trace, transfer, record, length);
    this.setLength(transfer, length);
  }

  private setLength(transfer: number, length: number): boolean {
    const chunk = this.trace.transfers.chunkOf(transfer);
    const row = transfer & ROW_MASK;
    const isCut = trimSegments(this.trace, transfer, length) < length;
    chunk.length[row] = length;
    chunk.flags[row] = (chunk.flags[row] & ~TransferFlag.DataMissing) | (isCut ? TransferFlag.DataMissing : 0);
    return isCut;
  }

  private complete(transfer: number, record: HostRecord): void {
    const { trace } = this;
    const chunk = trace.transfers.chunkOf(transfer);
    const row = transfer & ROW_MASK;
    const { status } = record;
    let { length } = record;
    if (length === LENGTH_NOT_STATED) {
      // Windows does not say how much of a failed OUT transfer arrived, so none of it counts.
      length = status === TransferStatus.Completed || chunk.direction[row] === Direction.In ? chunk.length[row] : 0;
    }
    if (chunk.segmentCount[row] === 0) storeSegments(trace, transfer, record, length);
    const lacksSubmittedData = chunk.flags[row] & TransferFlag.StartMissing && chunk.direction[row] === Direction.Out;
    if (this.setLength(transfer, length) && !lacksSubmittedData) this.cutPayloads++;
    const hasFailedFrames = record.frameCount > 0 && storeFrameStatuses(trace, transfer, record);
    if (status === TransferStatus.Failed || (hasFailedFrames && status !== TransferStatus.Cancelled)) {
      chunk.flags[row] |= TransferFlag.HasError;
    }
    chunk.status[row] = status;
    if (record.hostStatus !== 0) chunk.hostStatus[row] = record.hostStatus;
    const { origin } = trace.facts;
    const seconds = record.seconds - origin.seconds - chunk.seconds[row];
    const nanoseconds = record.nanoseconds - origin.nanoseconds - chunk.nanoseconds[row];
    chunk.duration[row] = Math.max(0, seconds * NS_PER_SECOND + nanoseconds);
    if (record.type === TransferType.Control) this.devices.controlTransferEnded(transfer);
  }

  /** Old USBPcap drivers record a bulk or interrupt transfer once, with its data, so nothing of it was lost. */
  private acceptSingleRecords(): void {
    const { transfers, pipes } = this.trace;
    let assumed = 0;
    for (let transfer = 0; transfer < transfers.count; transfer++) {
      const { pipe, flags, status } = transfers.chunkOf(transfer);
      const row = transfer & ROW_MASK;
      const { type } = pipes[pipe[row]];
      if (!(flags[row] & TransferFlag.HostSide) || type === TransferType.Control || type === TransferType.Isochronous) {
        continue;
      }
      flags[row] &= ~TransferFlag.StartMissing;
      if (status[row] !== TransferStatus.Unfinished) continue;
      status[row] = TransferStatus.Completed;
      assumed++;
    }
    if (assumed === 0) return;
    this.context.warn(
      'This version of USBPcap does not record how bulk and interrupt OUT transfers end. ' +
        `Success is assumed for ${counted(assumed, 'transfer')}.`,
    );
  }
}
