import { Level } from '../trace/vocabulary.ts';
import type { TraceView } from '../view/trace-view.ts';
import { exportTrace } from './export-trace.ts';
import type { ExportOptions, ExportResult } from './export-types.ts';

type ViewExport = Omit<ExportOptions, 'includes' | 'decoder'> & { level: Level; isFiltered: boolean };

/** `level` is that of the rows of a CSV or JSON lines file. */
export async function exportView(
  { trace, rows, decoder }: TraceView,
  path: string,
  options: ViewExport,
): Promise<ExportResult> {
  const hasRows = options.format === 'csv' || options.format === 'jsonl';
  // Choosing by packet leaves out the hidden polling inside a transfer too.
  const lowest = trace.facts.isHostSide ? Level.Transfer : Level.Packet;
  const level = hasRows ? options.level : lowest;
  const includes = options.isFiltered ? await rows.inclusion(level) : undefined;
  const result = await exportTrace(trace, path, { ...options, level, includes, decoder });
  if (includes) result.warnings.push(...rows.warnings);
  if (hasRows && level === Level.Transfer) result.warnings.push(...decoder.warnings);
  return result;
}
