import { onTestFinished } from 'vitest';
import { openTrace } from '../load/open-trace.ts';
import type { Trace } from '../trace/trace.ts';
import { capturePath } from './captures.ts';
import { scratchFile } from './scratch.ts';

/** A trace that is closed when the current test ends. */
export async function openForTest(path: string): Promise<Trace> {
  const trace = await openTrace(path);
  onTestFinished(() => trace.close());
  return trace;
}

export const openCapture = (name: string): Promise<Trace> => openForTest(capturePath(name));

export const openBytes = (bytes: Uint8Array | string): Promise<Trace> => openForTest(scratchFile('capture', bytes));
