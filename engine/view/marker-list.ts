import { eventKey, type Markers } from '../trace/markers.ts';
import { timeNsOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import type { EventRef } from '../trace/vocabulary.ts';
import { compareEvents, lineageOf } from './event-order.ts';
import { partitionPoint } from './ranked-bits.ts';
import type { ListedMarker, TimeRange } from './view-types.ts';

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

  /** The position of the next or previous marker on another event. It wraps around; -1 when there are none. */
  step(from: EventRef | undefined, direction: 1 | -1): number {
    const { entries, trace } = this;
    if (entries.length === 0) return -1;
    if (!from) return direction > 0 ? 0 : entries.length - 1;
    const now = timeNsOf(trace, from.level, from.index);
    const before = partitionPoint(entries.length, (position) => {
      const order = entries[position].timeNs - now || compareEvents(trace, entries[position].event, from);
      return direction > 0 ? order <= 0 : order < 0;
    });
    return (before + (direction > 0 ? 0 : entries.length - 1)) % entries.length;
  }

  within({ startNs, endNs }: TimeRange): ListedMarker[] {
    return this.entries.slice(this.countBefore(startNs), this.countBefore(endNs));
  }

  countsByBucket({ startNs, endNs }: TimeRange, buckets: number): Uint32Array {
    const before = (bucket: number): number => this.countBefore(startNs + ((endNs - startNs) * bucket) / buckets);
    return Uint32Array.from({ length: buckets }, (_, bucket) => before(bucket + 1) - before(bucket));
  }

  private countBefore(timeNs: number): number {
    return partitionPoint(this.entries.length, (position) => this.entries[position].timeNs < timeNs);
  }
}
