import { TransferType } from '../../trace/vocabulary.ts';
import { ENDPOINT_IN } from '../../usb/requests.ts';
import type { Timestamp } from '../records.ts';
import {
  At,
  COMPLETED,
  Errno,
  FRAME_DESCRIPTOR_BYTES,
  HEADER_BYTES,
  INJECTED_FLAG,
  SUBMITTED,
  TRANSFER_TYPES,
} from './usbmon-layout.ts';

export interface UsbmonEvent {
  time: Timestamp;
  id: number;
  bus: number;
  address: number;
  /** On a control transfer too, bit 7 gives the direction of the data. */
  endpointAddress: number;
  type: TransferType;
  /** Present on a completion, absent on a submission. */
  errno?: number;
  /** Asked for, or moved. */
  length: number;
  setup?: Uint8Array;
  data?: Uint8Array;
  /** Isochronous frames; offsets count into `data`. */
  frames?: readonly { status: number; offset: number; length: number }[];
  isInjected?: boolean;
}

/** A little-endian record of link type 220. */
export function encodeUsbmon(event: UsbmonEvent): Uint8Array {
  const { time, errno, setup, data, frames = [] } = event;
  const dataStart = HEADER_BYTES + frames.length * FRAME_DESCRIPTOR_BYTES;
  const record = Buffer.allocUnsafe(dataStart + (data?.length ?? 0)).fill(0, 0, dataStart);
  record.writeUIntLE(event.id, At.id, 6);
  record[At.event] = errno === undefined ? SUBMITTED : COMPLETED;
  record[At.type] = TRANSFER_TYPES.indexOf(event.type === TransferType.Unknown ? TransferType.Bulk : event.type);
  record[At.endpoint] = event.endpointAddress;
  record[At.address] = event.address;
  record.writeUInt16LE(event.bus, At.bus);
  record[At.setupFlag] = setup ? 0 : '-'.charCodeAt(0);
  record[At.dataFlag] = data ? 0 : (event.endpointAddress & ENDPOINT_IN ? '<' : '>').charCodeAt(0);
  record.writeUIntLE(time.seconds, At.seconds, 6);
  record.writeUInt32LE(Math.floor(time.nanoseconds / 1000), At.microseconds);
  record.writeInt32LE(errno ?? Errno.InProgress, At.status);
  record.writeUInt32LE(event.length, At.length);
  record.writeUInt32LE(record.length - HEADER_BYTES, At.capturedLength);
  if (setup) record.set(setup, At.setup);
  else record.writeUInt32LE(frames.length, At.frameCount);
  if (event.isInjected) record.writeInt32LE(INJECTED_FLAG, At.transferFlags);
  record.writeUInt32LE(frames.length, At.descriptorCount);
  frames.forEach(({ status, offset, length }, position) => {
    const at = HEADER_BYTES + position * FRAME_DESCRIPTOR_BYTES;
    record.writeInt32LE(status, at);
    record.writeUInt32LE(offset, at + 4);
    record.writeUInt32LE(length, at + 8);
  });
  if (data) record.set(data, dataStart);
  return record;
}
