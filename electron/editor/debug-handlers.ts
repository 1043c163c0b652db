import type { DebugCalls } from '../../engine/runner/debug/debug-types.ts';
import { RunEndedError } from '../../engine/runner/runner-types.ts';
import { handle } from '../ipc/router.ts';
import { findRun } from '../runs/run-list.ts';

export function registerDebugHandlers(): void {
  handle('debug.setBreakpoints', ({ runId, breakpoints }) => {
    const run = findRun(runId);
    // For a run that is still waiting for its trace.
    if (run?.breakpoints) run.breakpoints = breakpoints;
    return ask(runId, 'setBreakpoints', breakpoints);
  });
  handle('debug.interrupt', ({ runId }) => ask(runId, 'interrupt'));
  handle('debug.scopes', ({ runId, frame }) => ask(runId, 'scopes', frame));
  handle('debug.evaluate', ({ runId, expressions, frame }) => ask(runId, 'evaluate', expressions, frame));
}

async function ask<Name extends keyof DebugCalls>(
  runId: number,
  name: Name,
  ...args: Parameters<DebugCalls[Name]>
): Promise<ReturnType<DebugCalls[Name]> | undefined> {
  try {
    return await findRun(runId)?.handle?.debug(name, ...args);
  } catch (error) {
    if (error instanceof RunEndedError) return undefined;
    throw error;
  }
}
