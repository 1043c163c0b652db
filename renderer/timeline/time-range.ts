import { timeUnitOf } from '../../engine/common/number-text.ts';
import type { TimeRange } from '../../engine/view/view-types.ts';

const NARROWEST_NS = 100;
/** So that the first and last events do not lie on the edges. */
const PADDING = 0.005;

export const spanOf = ({ startNs, endNs }: TimeRange): number => endNs - startNs;

export function wholeRange(durationNs: number): TimeRange {
  const span = Math.max(durationNs, NARROWEST_NS);
  return { startNs: -span * PADDING, endNs: span * (1 + PADDING) };
}

/** The time at `pivot` (0 is the left edge, 1 the right) stays where it is. */
export function zoomed(range: TimeRange, factor: number, pivot: number, whole: TimeRange): TimeRange {
  const span = Math.max(NARROWEST_NS, spanOf(range) / factor);
  return within(range.startNs + pivot * (spanOf(range) - span), span, whole);
}

export function panned(range: TimeRange, widths: number, whole: TimeRange): TimeRange {
  return within(range.startNs + widths * spanOf(range), spanOf(range), whole);
}

export function fractionAt(range: TimeRange, timeNs: number): number {
  return (timeNs - range.startNs) / spanOf(range);
}

/** Round times, at most `most` of them, each with as many decimals as tell it from the next. */
export function ticksOf(range: TimeRange, most: number): { timeNs: number; label: string }[] {
  const least = Math.max(1, spanOf(range) / Math.max(1, most));
  const power = 10 ** Math.floor(Math.log10(least));
  const step = ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10) * power;
  const { size, name: unit } = timeUnitOf(range.endNs);
  const decimals = Math.max(0, Math.ceil(Math.log10(size / step) - 1e-9));
  const first = Math.max(0, Math.ceil(range.startNs / step));
  return Array.from({ length: Math.max(0, Math.floor(range.endNs / step) - first + 1) }, (_, position) => {
    const timeNs = (first + position) * step;
    return { timeNs, label: `${(timeNs / size).toFixed(decimals)} ${unit}` };
  });
}

function within(startNs: number, span: number, whole: TimeRange): TimeRange {
  if (span >= spanOf(whole)) return whole;
  const start = Math.max(whole.startNs, Math.min(startNs, whole.endNs - span));
  return { startNs: start, endNs: start + span };
}
