import type { ExchangeColumns, PacketChunk, TransferChunk } from '../../trace/columns.ts';
import type { Pipe } from '../../trace/devices.ts';
import { exchangeChunkOf } from '../../trace/hierarchy.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { timeOf } from '../../trace/times.ts';
import type { TraceTime } from '../../trace/trace-time.ts';
import type { Trace } from '../../trace/trace.ts';
import { type EventRef, Level, NONE, type PacketKind } from '../../trace/vocabulary.ts';

/** The event behind `in.`. One object is moved from event to event, so that a move allocates nothing. */
export class EventCursor {
  /** `NONE` before the first event. */
  level: Level | typeof NONE = NONE;
  index = NONE;
  /** The event's row in whichever of the three chunks below belongs to its level. */
  row = 0;
  /** `NONE` unless the event is a packet, so that one comparison tests both level and kind. */
  kind: PacketKind | typeof NONE = NONE;
  packets!: PacketChunk;
  exchanges!: ExchangeColumns;
  transfers!: TransferChunk;

  constructor(readonly trace: Trace) {}

  moveTo(level: Level, index: number): void {
    this.level = level;
    this.index = index;
    this.row = index & ROW_MASK;
    if (level === Level.Packet) {
      this.packets = this.trace.packets.chunkOf(index);
      this.kind = this.packets.kind[this.row];
      return;
    }
    this.kind = NONE;
    if (level === Level.Transfer) this.transfers = this.trace.transfers.chunkOf(index);
    else this.exchanges = exchangeChunkOf(this.trace, level, index);
  }

  /** Zero before the first event. */
  time(): TraceTime {
    return this.level === NONE ? { seconds: 0, nanoseconds: 0 } : timeOf(this.trace, this.level, this.index);
  }

  /** Wraps a reader so that it runs once an event, however often a script asks. Before the first event it is null. */
  memoise<Result>(read: (level: Level, index: number) => Result): () => Result | null {
    let level = this.level;
    let index = NONE;
    let result: Result | null = null;
    return () => {
      if (this.level === NONE || (this.index === index && this.level === level)) return result;
      result = read(this.level, this.index);
      ({ level, index } = this);
      return result;
    };
  }

  /** A transaction or a split transaction. */
  get isExchange(): boolean {
    return this.level === Level.Transaction || this.level === Level.Split;
  }

  /** Of a packet. */
  get fields(): number {
    return this.packets.fields[this.row];
  }

  /** Of an event above the packet level. */
  get pipe(): Pipe {
    return this.trace.pipes[(this.level === Level.Transfer ? this.transfers : this.exchanges).pipe[this.row]];
  }

  ref(): EventRef | undefined {
    return this.level === NONE ? undefined : { level: this.level, index: this.index };
  }
}
