import { addAbortSignal } from 'node:stream';
import { openTrace } from '../load/open-trace.ts';
import type { Trace } from '../trace/trace.ts';
import { ProgressLine } from './terminal/progress-line.ts';

export interface TraceOptions {
  /** VCD signal names by role. */
  signal?: Record<string, string>;
}

/** Opens a trace, and shows how far it has got. */
export async function readTrace(
  path: string,
  options: TraceOptions,
  interrupt: AbortSignal,
  progress = new ProgressLine(),
): Promise<Trace> {
  // A pipe that is silent would otherwise keep the reader waiting.
  if (path === '-') addAbortSignal(interrupt, process.stdin);
  try {
    return await openTrace(path, {
      signals: options.signal,
      signal: interrupt,
      onProgress: (read) => progress.showReading(path, read),
    });
  } catch (error) {
    throw interrupt.aborted ? interrupt.reason : error;
  } finally {
    progress.clear();
  }
}
