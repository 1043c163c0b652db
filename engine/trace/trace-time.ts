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

export function addNanoseconds(time: TraceTime, nanoseconds: number): TraceTime {
  const total = time.nanoseconds + nanoseconds;
  const carry = Math.floor(total / NS_PER_SECOND);
  return { seconds: time.seconds + carry, nanoseconds: total - carry * NS_PER_SECOND };
}

/** Any count of nanoseconds, also a negative one, as whole seconds and the rest. */
export function timeOfNs(nanoseconds: number): TraceTime {
  const seconds = Math.floor(nanoseconds / NS_PER_SECOND);
  return { seconds, nanoseconds: nanoseconds - seconds * NS_PER_SECOND };
}

/** With nine decimals, and exact. */
export function secondsText({ seconds, nanoseconds }: TraceTime): string {
  if (seconds >= 0 || nanoseconds === 0) return `${seconds}.${String(nanoseconds).padStart(9, '0')}`;
  return `-${secondsText({ seconds: -seconds - 1, nanoseconds: NS_PER_SECOND - nanoseconds })}`;
}
