/** Host-side transfers from any system, as the records that Linux would have made of them. */
import { payloadOf } from '../../trace/payloads.ts';
import { encodeSetup, setupOfTransfer } from '../../trace/setup.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { Direction, Level, TransferFlag, TransferStatus, TransferType } from '../../trace/vocabulary.ts';
import { ENDPOINT_IN } from '../../usb/requests.ts';
import type { UsbmonEvent } from '../host/usbmon-encoder.ts';
import { Errno, statusOfErrno, USBMON_CONTENT } from '../host/usbmon-layout.ts';
import type { Timestamp } from '../records.ts';

const ERRNO_OF_STATUS: Record<TransferStatus, number> = {
  [TransferStatus.Unfinished]: Errno.InProgress,
  [TransferStatus.Completed]: 0,
  [TransferStatus.Stalled]: Errno.Stall,
  [TransferStatus.Cancelled]: Errno.Killed,
  [TransferStatus.Failed]: Errno.Protocol,
};

export function usbmonEventOf(trace: Trace, transfer: number, time: Timestamp, isCompletion: boolean): UsbmonEvent {
  const chunk = trace.transfers.chunkOf(transfer);
  const row = transfer & ROW_MASK;
  const { bus, address, endpoint, type } = trace.pipes[chunk.pipe[row]];
  const isIn = chunk.direction[row] === Direction.In;
  const lacksStart = (chunk.flags[row] & TransferFlag.StartMissing) !== 0;
  const carriesData = isCompletion ? isIn || lacksStart : !isIn;
  const data = carriesData ? payloadOf(trace, Level.Transfer, transfer) : undefined;
  const setup = isCompletion ? undefined : setupOfTransfer(trace, transfer);
  return {
    time,
    id: transfer + 1,
    bus,
    address,
    endpointAddress: endpoint | (isIn ? ENDPOINT_IN : 0),
    type,
    errno: isCompletion ? errnoOf(trace, chunk.status[row], chunk.hostStatus[row]) : undefined,
    length: isCompletion ? chunk.length[row] : Math.max(chunk.requestedLength[row], chunk.length[row]),
    setup: setup && encodeSetup(setup),
    data: data?.length ? data : undefined,
    frames: type === TransferType.Isochronous && (isCompletion || !isIn) ? framesOf(trace, transfer) : undefined,
    isInjected: (chunk.flags[row] & TransferFlag.Injected) !== 0,
  };
}

/** Linux's own code is kept; another system's gives way to the errno of the same outcome. */
function errnoOf(trace: Trace, status: TransferStatus, hostStatus: number): number {
  const isErrno = trace.facts.contents.includes(USBMON_CONTENT) && statusOfErrno(hostStatus) === status;
  return isErrno ? hostStatus : ERRNO_OF_STATUS[status];
}

function framesOf(trace: Trace, transfer: number): UsbmonEvent['frames'] {
  const { firstSegment, segmentCount } = trace.transfers.chunkOf(transfer);
  const isLinux = trace.facts.contents.includes(USBMON_CONTENT);
  let end = 0;
  return Array.from({ length: segmentCount[transfer & ROW_MASK] }, (_, position) => {
    const segment = firstSegment[transfer & ROW_MASK] + position;
    const chunk = trace.segments.chunkOf(segment);
    const status = chunk.hostStatus[segment & ROW_MASK];
    const length = chunk.length[segment & ROW_MASK];
    end += length;
    return { status: isLinux || status === 0 ? status : Errno.Protocol, offset: end - length, length };
  });
}
