import { childrenOf } from '../trace/hierarchy.ts';
import type { Trace } from '../trace/trace.ts';
import { type EventRef, Level } from '../trace/vocabulary.ts';
import { lineageOf } from './event-order.ts';
import type { RowScan } from './row-scan.ts';

/**
 * Carries a view's filter over to any level, for an export. A lower event is included when it lies in a row and is not
 * hidden polling; a higher one when some row lies in it.
 */
export function inclusionTest(
  trace: Trace,
  { rows, filter, level: viewLevel }: RowScan,
  level: Level,
): (index: number) => boolean {
  const holdsRow = (event: EventRef): boolean => rows.has(event) || childrenOf(trace, event).some(holdsRow);
  const isHiddenPolling = (event: EventRef): boolean =>
    (event.level === Level.Transaction || event.level === Level.Split) &&
    filter.hidesAsPolling(event.level, event.index);
  return (index) => {
    const event = { level, index };
    if (level >= viewLevel) return level === viewLevel ? rows.has(event) : holdsRow(event);
    const lineage = lineageOf(trace, event);
    return lineage.some((one) => rows.has(one)) && !lineage.some(isHiddenPolling);
  };
}
