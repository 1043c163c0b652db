import type { Pipe } from '../../trace/devices.ts';
import { payloadOf } from '../../trace/payloads.ts';
import { type Setup, setupOfTransfer } from '../../trace/setup.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { Level, TransferFlag, type TransferType } from '../../trace/vocabulary.ts';
import {
  DescriptorType,
  isDeviceToHost,
  Recipient,
  RequestKind,
  requestKind,
  requestRecipient,
  StandardRequest,
} from '../requests.ts';
import { addPipe, DeviceState } from './device-state.ts';

const ENDPOINT_HALT = 0;
const ADDRESSES_PER_BUS = 0x10000;

interface PipeListener {
  /** The pipe is gone: its device was reset, readdressed or reconfigured. */
  pipeClosed(pipe: Pipe): void;
  /** CLEAR_FEATURE(ENDPOINT_HALT) succeeded, which also resets the data toggle. */
  haltCleared(pipe: Pipe): void;
}

/** Learns devices and their pipes from completed control transfers, for every kind of source. */
export class DeviceTracker {
  private readonly byAddress = new Map<number, DeviceState>();
  private readonly strays = new Map<number, Pipe>();
  private readonly listeners: PipeListener[] = [];

  constructor(private readonly trace: Trace) {}

  listen(listener: PipeListener): void {
    this.listeners.push(listener);
  }

  /** `statedType` is what the source or the token says, else `Unknown`; a descriptor overrides it. */
  pipeFor(bus: number, address: number, endpointAddress: number, statedType: TransferType): Pipe {
    return this.deviceAt(bus, address).pipeFor(endpointAddress, statedType);
  }

  /** A pipe for the address that a damaged token seems to hold. It belongs to no device, so it invents none. */
  strayPipe(bus: number, address: number, endpointAddress: number): Pipe {
    const key = addressKey(bus, address) * 256 + endpointAddress;
    const pipe = this.strays.get(key) ?? addPipe(this.trace, { index: undefined, bus, address }, endpointAddress);
    this.strays.set(key, pipe);
    return pipe;
  }

  /** Call it once the transfer's row is final and its status is `Completed`. */
  controlTransferCompleted(transfer: number): void {
    const setup = setupOfTransfer(this.trace, transfer);
    if (!setup || requestKind(setup.bmRequestType) !== RequestKind.Standard) return;
    const pipe = this.trace.pipes[this.trace.transfers.chunkOf(transfer).pipe[transfer & ROW_MASK]];
    const state = this.byAddress.get(addressKey(pipe.bus, pipe.address));
    if (!state || state.device.index !== pipe.device) return;
    if (isDeviceToHost(setup.bmRequestType)) this.learnFromAnswer(state, setup, transfer);
    else this.applyRequest(state, setup, transfer);
  }

  /** Ends every device's addressed state, except that a device still at address 0 stays the same device. */
  busReset(bus: number): void {
    for (const [key, state] of this.byAddress) {
      if (state.device.bus !== bus) continue;
      if (state.device.address === 0) state.closePipes(() => true);
      else this.release(key);
    }
  }

  /** The device at address 0 has this address now, although the recording holds no SET_ADDRESS. */
  addressGiven(bus: number, address: number): void {
    this.moveDevice(this.deviceAt(bus, 0), address);
  }

  /** Whatever answers at this address next is another device. */
  deviceLeft(bus: number, address: number): void {
    this.release(addressKey(bus, address));
  }

  private learnFromAnswer(state: DeviceState, setup: Setup, transfer: number): void {
    if (setup.bRequest !== StandardRequest.GetDescriptor && setup.bRequest !== StandardRequest.GetConfiguration) return;
    // A host-side capture lacks only the end of an answer. On the wire the hole may be anywhere.
    const flags = this.trace.transfers.chunkOf(transfer).flags[transfer & ROW_MASK];
    if (flags & TransferFlag.DataMissing && !(flags & TransferFlag.HostSide)) return;
    const bytes = payloadOf(this.trace, Level.Transfer, transfer, setup.wLength).slice();
    if (bytes.length === 0) return;
    if (setup.bRequest === StandardRequest.GetConfiguration) return state.reportConfiguration(bytes[0]);
    const type = setup.wValue >> 8;
    const owner = type === DescriptorType.Device ? this.ownerOfIdentity(state, bytes, transfer) : state;
    owner.learnDescriptor({ type, index: setup.wValue & 0xff, wIndex: setup.wIndex, bytes, transfer });
  }

  /** A host-side capture may lack SET_ADDRESS, so another vendor or product id is the only sign of a new device. */
  private ownerOfIdentity(state: DeviceState, bytes: Uint8Array, transfer: number): DeviceState {
    const { vendorId, productId, bus, address } = state.device;
    if (vendorId === undefined || bytes.length < 12) return state;
    if (vendorId === (bytes[8] | (bytes[9] << 8)) && productId === (bytes[10] | (bytes[11] << 8))) return state;
    this.release(addressKey(bus, address));
    const successor = this.deviceAt(bus, address);
    const { pipe } = this.trace.transfers.chunkOf(transfer);
    pipe[transfer & ROW_MASK] = successor.pipeFor(0, this.trace.pipes[pipe[transfer & ROW_MASK]].type).index;
    return successor;
  }

  private applyRequest(state: DeviceState, { bmRequestType, bRequest, wValue, wIndex }: Setup, transfer: number): void {
    const recipient = requestRecipient(bmRequestType);
    if (bRequest === StandardRequest.SetAddress && recipient === Recipient.Device) {
      this.moveDevice(state, wValue & 0x7f);
    } else if (bRequest === StandardRequest.SetConfiguration && recipient === Recipient.Device) {
      state.setConfiguration(wValue & 0xff, transfer);
    } else if (bRequest === StandardRequest.SetInterface) {
      state.setInterface(wIndex & 0xff, wValue & 0xff);
    } else if (
      bRequest === StandardRequest.ClearFeature &&
      recipient === Recipient.Endpoint &&
      wValue === ENDPOINT_HALT
    ) {
      const pipe = state.openPipeAt(wIndex & 0x8f);
      if (pipe) for (const listener of this.listeners) listener.haltCleared(pipe);
    }
  }

  private moveDevice(state: DeviceState, address: number): void {
    const { bus } = state.device;
    this.byAddress.delete(addressKey(bus, state.device.address));
    this.release(addressKey(bus, address));
    state.setAddress(address);
    this.byAddress.set(addressKey(bus, address), state);
  }

  private release(key: number): void {
    this.byAddress.get(key)?.closePipes(() => true);
    this.byAddress.delete(key);
  }

  private deviceAt(bus: number, address: number): DeviceState {
    let state = this.byAddress.get(addressKey(bus, address));
    if (!state) {
      state = new DeviceState(this.trace, bus, address, (pipe) => {
        for (const listener of this.listeners) listener.pipeClosed(pipe);
      });
      this.byAddress.set(addressKey(bus, address), state);
    }
    return state;
  }
}

function addressKey(bus: number, address: number): number {
  return bus * ADDRESSES_PER_BUS + address;
}
