import type { Trace } from '../../trace/trace.ts';
import { Level, LEVEL_NAMES, LEVELS } from '../../trace/vocabulary.ts';
import { CHANNELS, EVENTS_AT, type Filters } from '../events/filters.ts';

export function whyNothingDelivered(trace: Trace, filters: Filters, withheldForCrc: number): string {
  return `No event reached the script: ${firstCause(trace, filters, withheldForCrc)}.`;
}

function firstCause(trace: Trace, filters: Filters, withheldForCrc: number): string {
  const levels = LEVELS.filter((level) => filters.hasLevel(level));
  const present = levels.filter((level) => trace.count(level) > 0);
  const named = (some: Level[]): string => some.map((level) => `${LEVEL_NAMES[level]}s`).join(' or ');

  if (trace.isEmpty) return 'the trace is empty';
  if (levels.length === 0) return 'it turned no level on; choose one with SendLevel in OnStartScript';
  if (present.length === 0 && trace.facts.isHostSide) {
    return `a host-side capture has no ${named(levels)}, only transfers, which SendLevel(_XFER) sends`;
  }
  if (present.length === 0) return `the trace has no ${named(levels)}`;
  if (!CHANNELS.some((channel) => filters.hasChannel(channel))) {
    return 'it turned no channel on; choose one with SendChannel in OnStartScript';
  }
  const hasKinds = (level: Level): boolean => EVENTS_AT[level].some((event) => filters.hasEvent(level, event));
  if (!present.some(hasKinds)) {
    const advice = LEVELS.some(hasKinds) ? 'SendLevel turns on the level of those it chose' : 'see SendTraceEvent';
    return `it chose no kind of event among ${named(present)}; ${advice}`;
  }
  if (withheldForCrc > 0) return 'the only packets that match have a bad CRC, and it did not call SendPktsWithBadCRC';
  if (filters.asleepUntil) return 'it slept past every event that matches its filters';
  return `none of the trace's ${named(present)} match its filters`;
}
