/** Times as scripts hold them. Seconds and nanoseconds stay apart, so that no trace is too long to be exact. */
import { List, type Value } from '../../csl/values/value.ts';
import { normalTime, type TraceTime } from '../../trace/trace-time.ts';

export function timeValue({ seconds, nanoseconds }: TraceTime): List {
  return List.of([seconds | 0, nanoseconds | 0]);
}

export function asTime(value: Value): TraceTime | null {
  if (!(value instanceof List)) return null;
  const seconds = value.at(0);
  const nanoseconds = value.at(1);
  return typeof seconds === 'number' && typeof nanoseconds === 'number' ? normalTime(seconds, nanoseconds) : null;
}

export function timeDifference(later: TraceTime, earlier: TraceTime): TraceTime {
  return normalTime(later.seconds - earlier.seconds, later.nanoseconds - earlier.nanoseconds);
}

export function compareTimes(left: TraceTime, right: TraceTime): number {
  return left.seconds - right.seconds || left.nanoseconds - right.nanoseconds;
}
