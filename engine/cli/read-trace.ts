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
  if (path === '-' && process.stdin.isTTY) throw new Error('The trace - is standard input, but nothing is piped in.');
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
