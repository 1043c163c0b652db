import { packetsOf } from '../../trace/hierarchy.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { type EventRef, Level, TransferFlag } from '../../trace/vocabulary.ts';

export function isHostTransfer(trace: Trace, transfer: number): boolean {
  return (trace.transfers.chunkOf(transfer).flags[transfer & ROW_MASK] & TransferFlag.HostSide) !== 0;
}

class BitSet {
  private readonly bytes: Uint8Array;

  constructor(size: number) {
    this.bytes = new Uint8Array(Math.ceil(size / 8));
  }

  add(index: number): void {
    this.bytes[index >>> 3] |= 1 << (index & 7);
  }

  has(index: number): boolean {
    return (this.bytes[index >>> 3] & (1 << (index & 7))) !== 0;
  }
}

/** Events of any level, reduced to what a capture file holds: packets, and transfers that have none. */
export class Selection {
  readonly packets: BitSet;
  readonly hostTransfers: BitSet;

  constructor(private readonly trace: Trace) {
    this.packets = new BitSet(trace.packets.count);
    this.hostTransfers = new BitSet(trace.transfers.count);
  }

  add(event: EventRef): void {
    const { trace } = this;
    if (event.level === Level.Transfer && isHostTransfer(trace, event.index)) this.hostTransfers.add(event.index);
    else for (const packet of packetsOf(trace, event)) this.packets.add(packet);
  }

  isWholeTrace(): boolean {
    const { trace } = this;
    for (let packet = 0; packet < trace.packets.count; packet++) if (!this.packets.has(packet)) return false;
    for (let transfer = 0; transfer < trace.transfers.count; transfer++) {
      if (isHostTransfer(trace, transfer) && !this.hostTransfers.has(transfer)) return false;
    }
    return true;
  }
}
