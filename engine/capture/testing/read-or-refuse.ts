import { openTrace } from '../../load/open-trace.ts';
import { scratchFile } from '../../testing/scratch.ts';
import type { Trace } from '../../trace/trace.ts';
import { CaptureError } from '../format.ts';

/** For many runs in one test: the trace is closed at once. A plain refusal gives undefined; any other error is thrown. */
export async function readOrRefuse<Result>(
  content: Uint8Array | string,
  folder: string,
  look: (trace: Trace) => Result,
) {
  const trace = await openTrace(scratchFile('capture', content, folder)).catch((error: unknown) => {
    if (!(error instanceof CaptureError)) throw error;
  });
  try {
    return trace ? look(trace) : undefined;
  } finally {
    trace?.close();
  }
}
