import type { TimeRange } from './view-types.ts';

const BLOCK_EVENTS = 512;

/** What an event adds to its lane, in rising order of interest. */
export enum Activity {
  Poll = 0,
  Data = 1,
  Error = 2,
}

const ACTIVITIES = 4;
export const NOT_DRAWN = -1;

export const cellOf = (lane: number, activity: Activity): number => lane * ACTIVITIES + activity;
export const laneOfCell = (cell: number): number => Math.floor(cell / ACTIVITIES);
export const activityOfCell = (cell: number): Activity => cell % ACTIVITIES;

interface TrackSource {
  count(): number;
  timeNs(index: number): number;
  /** From `cellOf`, or `NOT_DRAWN`. */
  cell(index: number): number;
}

interface Block {
  first: number;
  earliestNs: number;
  latestNs: number;
  /** Triples: a cell, how many events have it, and the first of them. */
  tallies: number[];
}

/** `count` events of one cell, of which the first is `index`. */
type Visitor = (cell: number, timeNs: number, count: number, index: number) => void;

/** Sums one level's events in blocks, so that the work of drawing depends on the pixels and not on the events. */
export class Track {
  private readonly blocks: Block[] = [];
  private summed = 0;

  constructor(private readonly source: TrackSource) {}

  /** Sums one more block; false when no whole one is left. */
  step(): boolean {
    const { source, summed: first } = this;
    if (first + BLOCK_EVENTS > source.count()) return false;
    const block: Block = { first, earliestNs: Infinity, latestNs: -Infinity, tallies: [] };
    const { tallies } = block;
    for (let index = first; index < first + BLOCK_EVENTS; index++) {
      const cell = source.cell(index);
      if (cell === NOT_DRAWN) continue;
      const timeNs = source.timeNs(index);
      block.earliestNs = Math.min(block.earliestNs, timeNs);
      block.latestNs = Math.max(block.latestNs, timeNs);
      let at = 0;
      while (at < tallies.length && tallies[at] !== cell) at += 3;
      if (at < tallies.length) tallies[at + 1]++;
      else tallies.push(cell, 1, index);
    }
    if (tallies.length > 0) this.blocks.push(block);
    this.summed += BLOCK_EVENTS;
    return true;
  }

  /** Visits what is summed so far. A block that lies inside one of the range's buckets is visited as a whole. */
  visit(range: TimeRange, buckets: number, visitor: Visitor): void {
    const { startNs, endNs } = range;
    const bucketOf = (timeNs: number): number => Math.floor(((timeNs - startNs) * buckets) / (endNs - startNs));
    for (const { first, earliestNs, latestNs, tallies } of this.blocks) {
      if (latestNs < startNs || earliestNs >= endNs) continue;
      if (bucketOf(earliestNs) !== bucketOf(latestNs)) this.visitEach(first, first + BLOCK_EVENTS, range, visitor);
      else
        for (let at = 0; at < tallies.length; at += 3)
          visitor(tallies[at], earliestNs, tallies[at + 1], tallies[at + 2]);
    }
    this.visitEach(this.summed, Math.min(this.source.count(), this.summed + BLOCK_EVENTS), range, visitor);
  }

  private visitEach(first: number, end: number, { startNs, endNs }: TimeRange, visitor: Visitor): void {
    const { source } = this;
    for (let index = first; index < end; index++) {
      const cell = source.cell(index);
      if (cell === NOT_DRAWN) continue;
      const timeNs = source.timeNs(index);
      if (timeNs >= startNs && timeNs < endNs) visitor(cell, timeNs, 1, index);
    }
  }
}
