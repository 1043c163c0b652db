import { onTestFinished } from 'vitest';
import { openTrace } from '../load/open-trace.ts';
import type { Trace } from '../trace/trace.ts';
import { capturePath } from './captures.ts';
import { scratchFile } from './scratch.ts';

/** A trace that is closed when the current test ends. */
export async function openForTest(path: string): Promise<Trace> {
  const trace = await openTrace(path);
  // Holding only the file lets go of the columns, of which a long property test would pile up gigabytes.
  const { bytes } = trace;
  onTestFinished(() => bytes.close());
  return trace;
}

export const openCapture = (name: string): Promise<Trace> => openForTest(capturePath(name));

export const openBytes = (bytes: Uint8Array | string): Promise<Trace> => openForTest(scratchFile('capture', bytes));
