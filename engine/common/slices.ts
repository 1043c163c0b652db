import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 12;

/** Calls `step` until it returns false, letting the thread answer other requests every few milliseconds. */
export async function runInSlices(step: () => boolean): Promise<void> {
  for (;;) {
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) if (!step()) return;
    await setImmediate();
  }
}
