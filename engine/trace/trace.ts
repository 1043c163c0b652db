import { type ByteSource, ByteStore } from './byte-store.ts';
import {
  type PacketChunk,
  packetLayout,
  type SegmentChunk,
  segmentLayout,
  type SplitChunk,
  splitLayout,
  type TransactionChunk,
  transactionLayout,
  type TransferChunk,
  transferLayout,
} from './columns.ts';
import type { Device, Pipe } from './devices.ts';
import { type SharedTable, Table } from './table.ts';
import { Level } from './vocabulary.ts';

/** What the recording can and cannot show. A check consults it before it blames the bus. */
export interface TraceFacts {
  /** As the user named it; `-` for standard input. */
  path: string;
  /** Such as `pcapng`. */
  format: string;
  /** Such as `USB 2.0 wire` or `Linux usbmon`. */
  contents: string[];
  /** The first event's time as the file states it; often, but not always, counted from 1970. */
  origin: { seconds: number; nanoseconds: number };
  /** The coarsest step of the file's timestamps. */
  timeResolutionNs: number;
  /** It holds transfers as an operating system saw them, and no packets for them. */
  isHostSide: boolean;
  /** No speed was stated, so it was worked out from the traffic. */
  isSpeedInferred: boolean;
  /** The sniffer left out every handshake. */
  lacksHandshakes: boolean;
  /** The sniffer left out NAKs, so a token with no answer is no fault. */
  lacksNaks: boolean;
  /** Packets are stamped closer together than the bus allows, so no interval in the trace can be trusted. */
  hasUnrealTimes: boolean;
  /** Some idle frames or polls were left out; see `PacketNote.FoldedBefore`. */
  hasFoldedFrames: boolean;
  /** Some traffic was lost; see `PacketNote.LostBefore`. */
  hasLostData: boolean;
  /** Reading stopped at damage in the file, so the trace is only its first part. A warning gives the offset. */
  isDamaged: boolean;
  /** To be shown beside every verdict. */
  warnings: string[];
}

/** A trace in a form that `postMessage` carries to another thread without copying its columns. */
export interface SharedTrace {
  facts: TraceFacts;
  source: ByteSource;
  packets: SharedTable<PacketChunk>;
  transactions: SharedTable<TransactionChunk>;
  splits: SharedTable<SplitChunk>;
  transfers: SharedTable<TransferChunk>;
  segments: SharedTable<SegmentChunk>;
  devices: Device[];
  pipes: Pipe[];
}

/** Takes the columns from a trace, and from the `Trace` that shared it. Returns how many rows they held. */
export function dropColumns({ packets, transactions, splits, transfers, segments }: SharedTrace): number {
  const tables = [packets, transactions, splits, transfers, segments];
  for (const { chunks } of tables) chunks.length = 0;
  return tables.reduce((rows, { count }) => rows + count, 0);
}

/** The decoded trace. `times.ts`, `hierarchy.ts` and `payloads.ts` hold the queries. */
export class Trace {
  readonly packets: Table<PacketChunk>;
  readonly transactions: Table<TransactionChunk>;
  readonly splits: Table<SplitChunk>;
  readonly transfers: Table<TransferChunk>;
  readonly segments: Table<SegmentChunk>;
  readonly devices: Device[];
  readonly pipes: Pipe[];

  constructor(
    readonly facts: TraceFacts,
    readonly bytes: ByteStore,
    shared?: SharedTrace,
  ) {
    this.packets = new Table(packetLayout, shared?.packets);
    this.transactions = new Table(transactionLayout, shared?.transactions);
    this.splits = new Table(splitLayout, shared?.splits);
    this.transfers = new Table(transferLayout, shared?.transfers);
    this.segments = new Table(segmentLayout, shared?.segments);
    this.devices = shared?.devices ?? [];
    this.pipes = shared?.pipes ?? [];
  }

  static attach(shared: SharedTrace): Trace {
    return new Trace(shared.facts, new ByteStore(shared.source), shared);
  }

  get isEmpty(): boolean {
    return this.packets.count + this.transfers.count === 0;
  }

  count(level: Level): number {
    switch (level) {
      case Level.Packet:
        return this.packets.count;
      case Level.Transaction:
        return this.transactions.count;
      case Level.Split:
        return this.splits.count;
      case Level.Transfer:
        return this.transfers.count;
    }
  }

  share(): SharedTrace {
    return {
      facts: this.facts,
      source: this.bytes.source,
      packets: this.packets.share(),
      transactions: this.transactions.share(),
      splits: this.splits.share(),
      transfers: this.transfers.share(),
      segments: this.segments.share(),
      devices: this.devices,
      pipes: this.pipes,
    };
  }

  /** Releases this thread's hold on the file. On the trace that `openTrace` gave, it also removes the spill file. */
  close(): void {
    this.bytes.close();
  }
}
