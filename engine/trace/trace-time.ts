/** Arithmetic on exact times. */

export const NS_PER_SECOND = 1_000_000_000;

/** Exact over any trace length. `nanoseconds` is 0 to 999,999,999. */
export interface TraceTime {
  seconds: number;
  nanoseconds: number;
}

export function nanosecondsBetween(from: TraceTime, to: TraceTime): number {
  return (to.seconds - from.seconds) * NS_PER_SECOND + (to.nanoseconds - from.nanoseconds);
}

/** Exact for the first 104 days. */
export function nanosecondsOf({ seconds, nanoseconds }: TraceTime): number {
  return seconds * NS_PER_SECOND + nanoseconds;
}

/** Carries any excess or lack of nanoseconds into the seconds. */
export function normalTime(seconds: number, nanoseconds: number): TraceTime {
  const carry = Math.floor(nanoseconds / NS_PER_SECOND);
  return { seconds: seconds + carry, nanoseconds: nanoseconds - carry * NS_PER_SECOND };
}

export function addNanoseconds(time: TraceTime, nanoseconds: number): TraceTime {
  return normalTime(time.seconds, time.nanoseconds + nanoseconds);
}

/** Any count of nanoseconds, also a negative one, as whole seconds and the rest. */
export function timeOfNs(nanoseconds: number): TraceTime {
  return normalTime(0, nanoseconds);
}

/** With nine decimals, and exact. */
export function secondsText({ seconds, nanoseconds }: TraceTime): string {
  if (seconds >= 0 || nanoseconds === 0) return `${seconds}.${String(nanoseconds).padStart(9, '0')}`;
  return `-${secondsText({ seconds: -seconds - 1, nanoseconds: NS_PER_SECOND - nanoseconds })}`;
}
