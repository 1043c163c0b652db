import { normalTime, timeOfNs, type TraceTime } from '../../engine/trace/trace-time.ts';
import type { Row } from '../../engine/view/view-types.ts';

export type TimeMode = 'relative' | 'absolute' | 'delta';

export interface Clock {
  mode: TimeMode;
  /** The first event's time as the file states it. */
  origin: TraceTime;
  /** What relative times count from, if not the first event. */
  reference?: TraceTime;
  /** The step of the file's timestamps. */
  resolutionNs: number;
}

/** A clock that reads less than this (1990) counts from power-on or from the start of the recording. */
const EARLIEST_DATE_SECONDS = 631_152_000;
const LATEST_DATE_SECONDS = 253_402_300_799;

export function timeText({ time, deltaNs }: Pick<Row, 'time' | 'deltaNs'>, clock: Clock): string {
  const { mode, origin, reference } = clock;
  const digits = clock.resolutionNs >= 1000 ? 6 : 9;
  if (mode === 'delta') return (deltaNs < 0 ? '' : '+') + secondsText(timeOfNs(deltaNs), digits);
  if (mode === 'relative') return secondsText(reference ? shifted(time, reference, -1) : time, digits);
  const absolute = shifted(time, origin, 1);
  return dateText(absolute, digits)?.slice('0000-00-00 '.length) ?? secondsText(absolute, digits);
}

/** The date and time in UTC, where the file's clock tells them. */
export function dateOf(time: TraceTime, origin: TraceTime): string | undefined {
  return dateText(shifted(time, origin, 1), 9);
}

function shifted(time: TraceTime, by: TraceTime, sign: 1 | -1): TraceTime {
  return normalTime(time.seconds + sign * by.seconds, time.nanoseconds + sign * by.nanoseconds);
}

function secondsText({ seconds, nanoseconds }: TraceTime, digits: number): string {
  if (seconds < 0) return `−${secondsText(normalTime(-seconds, -nanoseconds), digits)}`;
  return `${seconds}.${fractionText(nanoseconds, digits)}`;
}

function dateText({ seconds, nanoseconds }: TraceTime, digits: number): string | undefined {
  if (seconds < EARLIEST_DATE_SECONDS || seconds > LATEST_DATE_SECONDS) return undefined;
  return `${new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ')}.${fractionText(nanoseconds, digits)}`;
}

function fractionText(nanoseconds: number, digits: number): string {
  const all = String(nanoseconds).padStart(9, '0');
  return all.slice(0, digits).replace(/\d{3}(?!$)/g, '$& ');
}
