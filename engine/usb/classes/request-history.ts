/** What the class requests in a trace say about a device, for where its descriptors are missing or do not tell. */
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { TransferStatus } from '../../trace/vocabulary.ts';
import { RequestKind, requestKind } from '../requests.ts';
import { type ControlTransfer, isControl, Transfer } from './transfer.ts';

/** bRequest and bmRequestType of HID's SET_PROTOCOL. */
const SET_PROTOCOL = 0x0b21;

interface DeviceHistory {
  /** The first of each kind of request, by bRequest and bmRequestType. */
  examples: Map<number, ControlTransfer>;
  protocolChanges: ControlTransfer[];
}

const histories = new WeakMap<Trace, { scanned: number; devices: Map<number | undefined, DeviceHistory> }>();

/** One of each kind of class request that the transfer's device is sent anywhere in the trace. */
export function classRequestsTo(transfer: Transfer): ControlTransfer[] {
  return [...(historyOf(transfer)?.examples.values() ?? [])];
}

/** Whether the host has switched this HID interface to the boot protocol, and not reset it since. */
export function isInBootProtocol(transfer: Transfer, interfaceNumber: number): boolean {
  const change = historyOf(transfer)?.protocolChanges.findLast(
    ({ index, setup }) => index < transfer.index && setup.wIndex === interfaceNumber,
  );
  if (change?.setup.wValue !== 0) return false;
  return !transfer.device.configurationChanges.some(
    (one) => one.transfer > change.index && one.transfer < transfer.index,
  );
}

function historyOf({ trace, pipe }: Transfer): DeviceHistory | undefined {
  const history = histories.get(trace) ?? { scanned: 0, devices: new Map<number | undefined, DeviceHistory>() };
  histories.set(trace, history);
  for (; history.scanned < trace.transfers.count; history.scanned++) {
    const chunk = trace.transfers.chunkOf(history.scanned);
    const row = history.scanned & ROW_MASK;
    const request = chunk.setupLow[row] & 0xffff;
    if (requestKind(request) !== RequestKind.Class) continue;
    const { device } = trace.pipes[chunk.pipe[row]];
    const known: DeviceHistory = history.devices.get(device) ?? { examples: new Map(), protocolChanges: [] };
    history.devices.set(device, known);
    const isProtocolChange = request === SET_PROTOCOL && chunk.status[row] === TransferStatus.Completed;
    if (known.examples.has(request) && !isProtocolChange) continue;
    const transfer = new Transfer(trace, history.scanned);
    if (!isControl(transfer)) continue;
    known.examples.set(request, transfer);
    if (isProtocolChange) known.protocolChanges.push(transfer);
  }
  return history.devices.get(pipe.device);
}
