import {
  dataPacketOfTransaction,
  firstPacketOf,
  firstPacketOfTransaction,
  lastPacketOfTransaction,
} from '../trace/hierarchy.ts';
import { ROW_MASK } from '../trace/table.ts';
import { timeNsOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import { type EventRef, Level, NONE, PacketKind, TransactionFlag } from '../trace/vocabulary.ts';
import { LONGEST_ASSEMBLY_LAG } from '../usb/usb2/usb2-decoder.ts';
import type { RowFilter } from './row-filter.ts';
import { RowList } from './row-list.ts';

/** A transaction's packets lie within this distance of its first. */
const OWNER_MASK = 0xffff;

/**
 * Lists the rows of one level under one filter, a step at a time. They are that level's events and whatever lower
 * events belong to none of them, so that a reset or a damaged packet shows at every level.
 */
export class RowScan {
  readonly rows = new RowList();
  private packet = 0;
  private transaction = 0;
  private split = 0;
  private transfer = 0;
  /** For the packets just ahead: their transaction's index plus 1, or 0. */
  private readonly owners = new Uint32Array(OWNER_MASK + 1);

  constructor(
    private readonly trace: Trace,
    readonly level: Level,
    readonly filter: RowFilter,
  ) {}

  get progress(): number {
    const { packets, transfers } = this.trace;
    const total = packets.count + (this.level === Level.Transfer ? transfers.count : 0);
    return total === 0 ? 1 : (this.packet + this.transfer) / total;
  }

  hasPassed({ level, index }: EventRef): boolean {
    const packet = firstPacketOf(this.trace, level, index);
    return packet === NONE ? index < this.transfer : packet < this.packet;
  }

  /** Returns false when there was nothing left to do. */
  step(isGrowing: boolean): boolean {
    const { trace } = this;
    const available = isGrowing ? this.settledPackets() : trace.packets.count;
    if (this.packet < available) {
      this.scanPackets(Math.min(available, this.packet + this.filter.eventsPerStep));
      return true;
    }
    if (this.packet < trace.packets.count || this.level !== Level.Transfer || this.transfer === trace.transfers.count)
      return false;
    const end = Math.min(trace.transfers.count, this.transfer + this.filter.eventsPerStep);
    while (this.transfer < end) this.offer(Level.Transfer, this.transfer++);
    return true;
  }

  /** During a load, transactions are assembled some way behind the packets, and the last one may be unfinished. */
  private settledPackets(): number {
    const { packets, transactions } = this.trace;
    const assembled = transactions.count > 0 ? firstPacketOfTransaction(this.trace, transactions.count - 1) : 0;
    return Math.max(assembled, packets.count - LONGEST_ASSEMBLY_LAG);
  }

  private scanPackets(end: number): void {
    const { trace, owners, level, filter, rows } = this;
    const hasHostSide = level === Level.Transfer && trace.facts.isHostSide;
    let nextStart = this.nextTransactionStart();
    for (let packet = this.packet; packet < end; packet++) {
      if (hasHostSide) this.offerTransfersUpTo(packet);
      for (; nextStart <= packet; nextStart = this.nextTransactionStart()) this.enter(this.transaction++, packet);
      const owner = owners[packet & OWNER_MASK] - 1;
      owners[packet & OWNER_MASK] = 0;
      if ((owner === NONE || level === Level.Packet) && filter.showsPacket(packet, owner))
        rows.add(Level.Packet, packet);
    }
    this.packet = end;
  }

  private nextTransactionStart(): number {
    const { trace, transaction } = this;
    return transaction < trace.transactions.count ? firstPacketOfTransaction(trace, transaction) : trace.packets.count;
  }

  private enter(transaction: number, packet: number): void {
    const { trace, level } = this;
    const { transferPlusOne, splitPlusOne } = trace.transactions.chunkOf(transaction);
    this.claimPackets(transaction, packet);
    if (level === Level.Packet) return;
    const row = transaction & ROW_MASK;
    if (level === Level.Transfer && transferPlusOne[row] !== 0) {
      while (this.transfer < transferPlusOne[row]) this.offer(Level.Transfer, this.transfer++);
    } else if (level === Level.Transaction || splitPlusOne[row] === 0) {
      this.offer(Level.Transaction, transaction);
    } else if (splitPlusOne[row] > this.split) {
      this.split = splitPlusOne[row];
      this.offer(Level.Split, this.split - 1);
    }
  }

  /** The same packets as `packetsOfTransaction`, without making a list. */
  private claimPackets(transaction: number, first: number): void {
    const { trace, owners } = this;
    const last = lastPacketOfTransaction(trace, transaction);
    if (trace.transactions.chunkOf(transaction).flags[transaction & ROW_MASK] & TransactionFlag.Usb3) {
      for (const packet of [first, dataPacketOfTransaction(trace, transaction), last]) {
        if (packet >= first) owners[packet & OWNER_MASK] = transaction + 1;
      }
      return;
    }
    const ownBus = trace.packets.chunkOf(first).bus[first & ROW_MASK];
    for (let packet = first; packet <= last; packet++) {
      const { kind, bus } = trace.packets.chunkOf(packet);
      const row = packet & ROW_MASK;
      if (kind[row] !== PacketKind.BusCondition && bus[row] === ownBus) owners[packet & OWNER_MASK] = transaction + 1;
    }
  }

  /** For a file that holds both kinds of capture: host-side transfers go between the packets by time. */
  private offerTransfersUpTo(packet: number): void {
    const { trace } = this;
    const now = timeNsOf(trace, Level.Packet, packet);
    while (
      this.transfer < trace.transfers.count &&
      firstPacketOf(trace, Level.Transfer, this.transfer) === NONE &&
      timeNsOf(trace, Level.Transfer, this.transfer) <= now
    ) {
      this.offer(Level.Transfer, this.transfer++);
    }
  }

  private offer(level: Exclude<Level, Level.Packet>, index: number): void {
    if (this.filter.shows(level, index)) this.rows.add(level, index);
  }
}
