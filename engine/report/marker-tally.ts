import type { Trace } from '../trace/trace.ts';
import { type EventRef, type Level, LEVELS } from '../trace/vocabulary.ts';

const MOST_IN_A_BYTE = 0xff;

/** How often each event has been marked, at one byte for each event of a level that has markers. */
export class MarkerTally {
  /** Events with at least one marker. */
  size = 0;
  hasRepeats = false;
  private readonly counts: (Uint8Array | undefined)[] = [];
  private readonly excess = LEVELS.map(() => new Map<number, number>());
  private readonly eventCounts: number[];

  constructor(trace: Trace) {
    this.eventCounts = LEVELS.map((level) => trace.count(level));
  }

  add({ level, index }: EventRef): void {
    const counts = (this.counts[level] ??= new Uint8Array(this.eventCounts[level]));
    if (counts[index] === 0) this.size++;
    else this.hasRepeats = true;
    if (counts[index] < MOST_IN_A_BYTE) counts[index]++;
    else this.excess[level].set(index, (this.excess[level].get(index) ?? 0) + 1);
  }

  /** For going through the same marks again: the result says whether a mark is the last one on its event. */
  lastMarkTest(): (event: EventRef) => boolean {
    const countsLeft = Array.from(this.counts, (counts) => counts?.slice() ?? new Uint8Array());
    const excessLeft = this.excess.map((excess) => new Map(excess));
    return ({ level, index }) => {
      const excess = excessLeft[level].get(index);
      if (excess) excessLeft[level].set(index, excess - 1);
      return !excess && --countsLeft[level][index] === 0;
    };
  }

  forEach(visit: (level: Level, index: number) => void): void {
    this.counts.forEach((counts, level) => {
      for (let index = 0; counts && index < counts.length; index++) if (counts[index] > 0) visit(level, index);
    });
  }
}
