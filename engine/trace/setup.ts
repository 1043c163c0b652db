import { ROW_MASK } from './table.ts';
import type { Trace } from './trace.ts';
import { TransferFlag } from './vocabulary.ts';

export const SETUP_BYTES = 8;

/** A control request (USB 2.0, section 9.3). */
export interface Setup {
  bmRequestType: number;
  bRequest: number;
  wValue: number;
  wIndex: number;
  wLength: number;
}

export function parseSetup(bytes: Uint8Array): Setup {
  return {
    bmRequestType: bytes[0],
    bRequest: bytes[1],
    wValue: bytes[2] | (bytes[3] << 8),
    wIndex: bytes[4] | (bytes[5] << 8),
    wLength: bytes[6] | (bytes[7] << 8),
  };
}

export function encodeSetup({ bmRequestType, bRequest, wValue, wIndex, wLength }: Setup): Uint8Array {
  return Uint8Array.of(bmRequestType, bRequest, wValue, wValue >> 8, wIndex, wIndex >> 8, wLength, wLength >> 8);
}

export function setupOfTransfer(trace: Trace, transfer: number): Setup | undefined {
  const chunk = trace.transfers.chunkOf(transfer);
  const row = transfer & ROW_MASK;
  if (!(chunk.flags[row] & TransferFlag.HasSetup)) return undefined;
  const low = chunk.setupLow[row];
  const high = chunk.setupHigh[row];
  return {
    bmRequestType: low & 0xff,
    bRequest: (low >>> 8) & 0xff,
    wValue: low >>> 16,
    wIndex: high & 0xffff,
    wLength: high >>> 16,
  };
}

export function storeSetup(trace: Trace, transfer: number, setup: Setup): void {
  const chunk = trace.transfers.chunkOf(transfer);
  const row = transfer & ROW_MASK;
  chunk.flags[row] |= TransferFlag.HasSetup;
  chunk.setupLow[row] = setup.bmRequestType | (setup.bRequest << 8) | (setup.wValue << 16);
  chunk.setupHigh[row] = setup.wIndex | (setup.wLength << 16);
}
