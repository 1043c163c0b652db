/** The runs of all open traces, and the window's copy of that list. */
import { emit } from '../ipc/router.ts';
import type { Run } from './run.ts';

/** Often enough to look live, and seldom enough that a flood of output costs the window nothing. */
const PUBLISH_MS = 80;

const runs = new Map<number, Run>();
let timer: NodeJS.Timeout | undefined;

function allRuns(): Run[] {
  return [...runs.values()];
}

export function runsOf(traceId: number): Run[] {
  return allRuns().filter((run) => run.traceId === traceId);
}

export function findRun(id: number): Run | undefined {
  return runs.get(id);
}

export function requireRun(id: number): Run {
  const run = runs.get(id);
  if (!run) throw new Error('That output has been closed.');
  return run;
}

export function addRun(run: Run): void {
  runs.set(run.id, run);
  publishRuns();
}

/** The runs leave the list at once; the promise settles when they have stopped. */
export async function closeRuns(closing: Run[]): Promise<void> {
  for (const run of closing) {
    runs.delete(run.id);
    run.stop();
  }
  publishRuns();
  await Promise.all(closing.map((run) => run.finished.finally(() => run.log.close())));
}

export function publishRuns(): void {
  timer ??= setTimeout(() => {
    timer = undefined;
    const summaries = allRuns().map((run) => run.summary());
    emit('runs.changed', summaries);
  }, PUBLISH_MS);
}
