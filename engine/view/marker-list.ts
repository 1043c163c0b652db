import { eventKey, type Markers } from '../trace/markers.ts';
import { timeNsOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import type { EventRef } from '../trace/vocabulary.ts';
import { compareEvents, lineageOf } from './event-order.ts';
import { partitionPoint } from './ranked-bits.ts';
import type { ListedMarker, MarkerWindow, TimeRange } from './view-types.ts';

/** The markers at one moment, in trace order. Those on events that the trace does not have (yet) are left out. */
export class MarkerList {
  readonly entries: ListedMarker[] = [];
  private holders: Set<number> | undefined;

  constructor(
    private readonly trace: Trace,
    markers: Markers,
  ) {
    for (const { script, markers: ofScript } of markers.groups()) {
      for (const { level, index, text } of ofScript) {
        if (index >= trace.count(level)) continue;
        this.entries.push({ event: { level, index }, text, script, timeNs: timeNsOf(trace, level, index) });
      }
    }
    this.entries.sort((left, right) => left.timeNs - right.timeNs || compareEvents(trace, left.event, right.event));
  }

  isOnOrIn(event: EventRef): boolean {
    this.holders ??= new Set(this.entries.flatMap((entry) => lineageOf(this.trace, entry.event).map(eventKey)));
    return this.holders.has(eventKey(event));
  }

  /** The next or previous marked event. It wraps around. */
  step(from: EventRef | undefined, direction: 1 | -1): EventRef | undefined {
    const { entries } = this;
    if (entries.length === 0) return undefined;
    if (!from) return entries[direction > 0 ? 0 : entries.length - 1].event;
    const before = this.countUpTo(from, direction > 0);
    return entries[(before + (direction > 0 ? 0 : entries.length - 1)) % entries.length].event;
  }

  window(first: number, count: number, selected: EventRef | undefined): MarkerWindow {
    const position = selected && this.countUpTo(selected, false);
    const isMarked = selected && position !== this.countUpTo(selected, true);
    return {
      first,
      markers: this.entries.slice(first, first + count),
      selectedPosition: isMarked ? position : undefined,
    };
  }

  within({ startNs, endNs }: TimeRange): ListedMarker[] {
    return this.entries.slice(this.countBefore(startNs), this.countBefore(endNs));
  }

  countsByBucket({ startNs, endNs }: TimeRange, buckets: number): Uint32Array {
    const before = (bucket: number): number => this.countBefore(startNs + ((endNs - startNs) * bucket) / buckets);
    return Uint32Array.from({ length: buckets }, (_, bucket) => before(bucket + 1) - before(bucket));
  }

  private countUpTo(event: EventRef, isInclusive: boolean): number {
    const { entries, trace } = this;
    const timeNs = timeNsOf(trace, event.level, event.index);
    return partitionPoint(entries.length, (position) => {
      const order = entries[position].timeNs - timeNs || compareEvents(trace, entries[position].event, event);
      return isInclusive ? order <= 0 : order < 0;
    });
  }

  private countBefore(timeNs: number): number {
    return partitionPoint(this.entries.length, (position) => this.entries[position].timeNs < timeNs);
  }
}
