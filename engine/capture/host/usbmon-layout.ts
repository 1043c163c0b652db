/** The record of Linux's usbmon, as both its reader and its writer need it. */
import { TransferStatus, TransferType } from '../../trace/vocabulary.ts';

export const USBMON_LINK_TYPE = 220;
export const USBMON_SHORT_LINK_TYPE = 189;
export const USBMON_CONTENT = 'Linux usbmon';

export const HEADER_BYTES = 64;
export const SHORT_HEADER_BYTES = 48;
export const FRAME_DESCRIPTOR_BYTES = 16;

/** Offsets in the header. */
export const At = {
  id: 0,
  event: 8,
  type: 9,
  endpoint: 10,
  address: 11,
  bus: 12,
  setupFlag: 14,
  dataFlag: 15,
  seconds: 16,
  microseconds: 24,
  status: 28,
  length: 32,
  capturedLength: 36,
  setup: 40,
  frameCount: 44,
  transferFlags: 56,
  descriptorCount: 60,
} as const;

export const SUBMITTED = 0x53;
export const COMPLETED = 0x43;
export const REFUSED = 0x45;

/** A transfer flag that Linux does not use. Our exports mark with it what a capture driver made up. */
export const INJECTED_FLAG = 1 << 31;

/** By the header's number. USBPcap numbers them alike. */
export const TRANSFER_TYPES: readonly TransferType[] = [
  TransferType.Isochronous,
  TransferType.Interrupt,
  TransferType.Control,
  TransferType.Bulk,
];

export enum Errno {
  Killed = -2,
  SomeFramesFailed = -18,
  Stall = -32,
  Protocol = -71,
  Unlinked = -104,
  Shutdown = -108,
  InProgress = -115,
  ShortPacket = -121,
}

export function statusOfErrno(errno: number): TransferStatus {
  switch (errno) {
    case 0:
    // A short packet ends a transfer normally on the bus, even when the driver asked to hear of it as an error.
    case Errno.ShortPacket:
    case Errno.SomeFramesFailed:
      return TransferStatus.Completed;
    case Errno.Stall:
      return TransferStatus.Stalled;
    case Errno.Killed:
    case Errno.Unlinked:
    case Errno.Shutdown:
      return TransferStatus.Cancelled;
    default:
      return TransferStatus.Failed;
  }
}
