/** Walks the levels that are on, merged in the order in which their events begin. */
import { orderOf } from '../../trace/order.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { type Level, LEVELS, NONE } from '../../trace/vocabulary.ts';
import type { Filters } from './filters.ts';
import { type Scanner, scannerFor } from './scanners.ts';

/** How far a level is scanned ahead after a change of filters. It doubles while nothing matches. */
const FIRST_REACH = 16;

class Lane {
  /** Every event before this one has been delivered or left behind. */
  floor = 0;
  /** The next match, or else how far the scan has come. */
  head = 0;
  isMatch = false;
  reach = FIRST_REACH;

  constructor(
    readonly level: Level,
    readonly count: number,
    readonly scanner: Scanner,
  ) {}
}

export class EventWalk {
  level: Level = LEVELS[0];
  index = NONE;
  /** The levels that have been on at any point of the walk. */
  readonly levelsWalked = new Set<Level>();
  private readonly lanes: Lane[];
  private active: Lane[] = [];
  private filtersVersion = -1;

  /** `poll` is called between stretches of scanning, and may throw to end the walk. */
  constructor(
    private readonly trace: Trace,
    private readonly filters: Filters,
    private readonly poll: () => void,
  ) {
    this.lanes = LEVELS.map((level) => new Lane(level, trace.count(level), scannerFor(trace, filters, level)));
  }

  /** Moves to the next event that passes the filters; false at the end of the trace. */
  next(): boolean {
    if (this.filtersVersion !== this.filters.version) this.restartLanes();
    return this.active.length === 1 ? this.nextOfOne(this.active[0]) : this.nextOfSeveral();
  }

  /** 0 to 1. */
  fraction(): number {
    const total = this.active.reduce((sum, lane) => sum + lane.count, 0);
    return total === 0 ? 0 : this.active.reduce((sum, lane) => sum + lane.head, 0) / total;
  }

  private nextOfOne(lane: Lane): boolean {
    while (lane.head < lane.count) {
      const to = Math.min(lane.count, (lane.head | ROW_MASK) + 1);
      lane.head = lane.scanner.find(lane.head, to);
      if (lane.head < to) return this.take(lane);
      this.poll();
    }
    return false;
  }

  /**
   * Only the earliest lane is ever scanned, and only a little at first, so a script that changes its filters
   * at every event does not pay for a long look ahead each time.
   */
  private nextOfSeveral(): boolean {
    for (;;) {
      let earliest: Lane | undefined;
      for (const lane of this.active) {
        if (lane.head >= lane.count) continue;
        if (!earliest || orderOf(this.trace, lane.level, lane.head, earliest.level, earliest.head) < 0) earliest = lane;
      }
      if (!earliest) return false;
      if (earliest.isMatch) return this.take(earliest);
      this.scanAhead(earliest);
    }
  }

  private scanAhead(lane: Lane): void {
    const to = Math.min(lane.count, (lane.head | ROW_MASK) + 1, lane.head + lane.reach);
    lane.head = lane.scanner.find(lane.head, to);
    lane.isMatch = lane.head < to;
    if (lane.isMatch) return;
    if (lane.reach <= ROW_MASK) lane.reach *= 2;
    else this.poll();
  }

  private take(lane: Lane): true {
    this.level = lane.level;
    this.index = lane.head;
    lane.floor = ++lane.head;
    lane.isMatch = false;
    return true;
  }

  private restartLanes(): void {
    this.filtersVersion = this.filters.version;
    this.active = this.lanes.filter((lane) => this.filters.hasLevel(lane.level));
    for (const lane of this.active) {
      if (this.index !== NONE && lane.level !== this.level) this.skipThePast(lane);
      this.levelsWalked.add(lane.level);
      lane.head = lane.floor;
      lane.isMatch = false;
      lane.reach = FIRST_REACH;
      lane.scanner.prepare();
    }
  }

  private skipThePast(lane: Lane): void {
    const { trace, level, index } = this;
    while (lane.floor < lane.count && orderOf(trace, lane.level, lane.floor, level, index) < 0) lane.floor++;
  }
}
