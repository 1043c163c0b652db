import type { HostRecord } from '../../capture/host/host-record.ts';
import type { Device, Pipe } from '../../trace/devices.ts';
import { payloadOf } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { Level, Speed, TransferFlag, TransferStatus, TransferType } from '../../trace/vocabulary.ts';
import type { DecodeContext } from '../decode-context.ts';
import { DescriptorType, RequestKind, requestKind, StandardRequest } from '../requests.ts';

/** The first four setup bytes of GET_DESCRIPTOR(DEVICE), and the first two of SET_CONFIGURATION. */
const GET_DEVICE_DESCRIPTOR = 0x80 | (StandardRequest.GetDescriptor << 8) | (DescriptorType.Device << 24);
const SET_CONFIGURATION = StandardRequest.SetConfiguration << 8;

/**
 * Finds the device of each host-side transfer.
 *
 * An xHCI controller sends SET_ADDRESS by itself, so the capture shows a device answering at address 0 and later at
 * its own address. They are joined when the device descriptor read at the new address matches the one read at 0.
 * Until that answer is in, the request borrows the pipe at address 0, so that no device is made for it too early.
 */
export class HostDevices {
  /** By bus: the control pipe of the device that was last seen at address 0. */
  private readonly unaddressed = new Map<number, Pipe>();
  /** By transfer: the address that it really went to. */
  private readonly borrowers = new Map<number, number>();

  constructor(private readonly context: DecodeContext) {}

  pipeFor(record: HostRecord, transfer: number): Pipe {
    const { bus, address } = record;
    if (record.hasSetup && record.setupLow === GET_DEVICE_DESCRIPTOR && address !== 0) {
      const waiting = this.waitingOn(bus);
      if (waiting) {
        this.borrowers.set(transfer, address);
        return waiting;
      }
    }
    let pipe = this.context.devices.pipeFor(bus, address, record.endpointAddress, record.type);
    if (record.speed !== Speed.Unknown) pipe = this.withStatedIdentity(record, pipe);
    if (address === 0 && pipe.endpoint === 0) this.unaddressed.set(bus, pipe);
    return pipe;
  }

  /** Call it once the row is final. */
  controlTransferEnded(transfer: number): void {
    if (this.borrowers.size > 0) this.returnBorrowedPipe(transfer);
    const { trace, devices } = this.context;
    const { status, flags, setupLow, pipe } = trace.transfers.chunkOf(transfer);
    const row = transfer & ROW_MASK;
    if (status[row] !== TransferStatus.Completed || requestKind(setupLow[row]) !== RequestKind.Standard) return;
    // The real request came before the capture, and so may have requests that chose alternate settings.
    if (flags[row] & TransferFlag.Injected && (setupLow[row] & 0xffff) === SET_CONFIGURATION) return;
    devices.controlTransferCompleted(transfer);
    // The answer may have shown that another device is at address 0 now.
    const answering = trace.pipes[pipe[row]];
    if (answering.address === 0) this.unaddressed.set(answering.bus, answering);
  }

  finish(): void {
    for (const transfer of this.borrowers.keys()) this.returnBorrowedPipe(transfer);
  }

  /** Only the pipe of a damaged token has no device, and a host-side capture has no tokens. */
  private deviceOf(pipe: Pipe): Device {
    return this.context.trace.devices[pipe.device!];
  }

  private waitingOn(bus: number): Pipe | undefined {
    const pipe = this.unaddressed.get(bus);
    return pipe && this.deviceOf(pipe).address === 0 ? pipe : undefined;
  }

  private returnBorrowedPipe(transfer: number): void {
    const address = this.borrowers.get(transfer);
    if (address === undefined) return;
    this.borrowers.delete(transfer);
    const { trace, devices } = this.context;
    const { pipe } = trace.transfers.chunkOf(transfer);
    const { bus } = trace.pipes[pipe[transfer & ROW_MASK]];
    const waiting = this.waitingOn(bus);
    if (waiting && this.isSameDevice(waiting, transfer, address)) devices.addressGiven(bus, address);
    pipe[transfer & ROW_MASK] = devices.pipeFor(bus, address, 0, TransferType.Control).index;
  }

  private isSameDevice(waiting: Pipe, transfer: number, address: number): boolean {
    const { trace } = this.context;
    const earlier = this.deviceOf(waiting).descriptors.find(({ type }) => type === DescriptorType.Device);
    const answer = payloadOf(trace, Level.Transfer, transfer, earlier?.bytes.length ?? 0);
    if (earlier && answer.length > 0) return answer.every((byte, at) => byte === earlier.bytes[at]);
    // With no answers to compare, only an address that is new on the bus points to the waiting device.
    return !trace.devices.some((device) => device.bus === waiting.bus && device.address === address);
  }

  /** macOS names the device in every record, which tells when an address has passed to another one. */
  private withStatedIdentity(record: HostRecord, pipe: Pipe): Pipe {
    const { devices } = this.context;
    const { bus, address, vendorId, productId } = record;
    let device = this.deviceOf(pipe);
    if (vendorId !== 0) {
      if ((device.vendorId ?? vendorId) !== vendorId || (device.productId ?? productId) !== productId) {
        devices.deviceLeft(bus, address);
        pipe = devices.pipeFor(bus, address, record.endpointAddress, record.type);
        device = this.deviceOf(pipe);
      }
      device.vendorId = vendorId;
      device.productId = productId;
    }
    device.speed = record.speed;
    return pipe;
  }
}
