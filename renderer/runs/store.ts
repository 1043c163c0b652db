/** The window's copy of the runs, and what the user can do with them. */
import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { RunSummary } from '../../electron/runs/contract.ts';
import type { Breakpoint } from '../../engine/runner/debug/debug-types.ts';
import { invoke, listen } from '../ipc.ts';
import { useSettings } from '../settings/store.ts';
import { useEditorSlot } from '../shell/editor-slot.ts';
import { reveal, setShown } from '../shell/layout.ts';
import { goToEvent } from '../traces/navigation.ts';
import { useTraces } from '../traces/store.ts';

interface Runs {
  runs: RunSummary[];
  /** The scripts that were started last, for Run Again. */
  lastStarted: string[];
  /** The script whose output is on show. Without one, it is the run that most needs attention. */
  shownScript?: string;
}

export const useRuns = create<Runs>(() => ({ runs: [], lastStarted: [] }));

export function connectRuns(): void {
  let frame = 0;
  // Once a frame at most, or on a busy machine the updates would leave no time for drawing; and after the
  // frame, so that React's work and the drawing are separate tasks.
  listen('runs.changed', (runs) => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => setTimeout(() => takeIn(runs)));
  });
  listen('runs.goTo', ({ traceId, event }) => {
    reveal('trace');
    goToEvent(traceId, event);
  });
}

/** A run that has not changed keeps its object, so that nothing redraws for it. */
function takeIn(received: RunSummary[]): void {
  const before = useRuns.getState().runs;
  const known = new Map(before.map((run) => [JSON.stringify(run), run]));
  const runs = received.map((run) => known.get(JSON.stringify(run)) ?? run);
  useRuns.setState({ runs });
  const hasAllEnded = before.some(isUnfinished) && runs.length > 0 && !runs.some(isUnfinished);
  if (hasAllEnded && useSettings.getState().showResultsWhenFinished) setShown('output', true);
}

/** The runs on the trace in front. */
export function useActiveRuns(): RunSummary[] {
  return useFromActiveRuns((runs) => runs);
}

/** For a component that should redraw only when what it picks has changed. */
export function useFromActiveRuns<Picked>(pick: (runs: RunSummary[]) => Picked): Picked {
  const activeId = useTraces((state) => state.activeId);
  return useRuns(useShallow(({ runs }) => pick(runs.filter(({ traceId }) => traceId === activeId))));
}

/** Runs scripts on the trace in front, as the editor has them. With `breakpoints`, it debugs them. */
export async function runScripts(scriptPaths: string[], breakpoints?: Breakpoint[]): Promise<void> {
  const traceId = useTraces.getState().activeId;
  if (traceId === undefined) throw new Error('Open a trace first: scripts run over the trace in front.');
  useRuns.setState({ lastStarted: scriptPaths, shownScript: scriptPaths.length === 1 ? scriptPaths[0] : undefined });
  if (useSettings.getState().showResultsWhenFinished) setShown('output', true);
  const unsavedTexts = useEditorSlot.getState().editor?.unsavedTexts() ?? {};
  await invoke('runs.start', { traceId, scriptPaths, unsavedTexts, breakpoints });
}

export function stopRuns(runs: RunSummary[]): Promise<void> {
  return invoke('runs.stop', idsOf(runs));
}

export function answerPrompt({ id, prompt }: RunSummary, answer: string | boolean | null): void {
  if (prompt) void invoke('runs.answer', { runId: id, promptId: prompt.id, answer });
}

export function showOutputOf(scriptPath: string): void {
  useRuns.setState({ shownScript: scriptPath });
}

export function isUnfinished(run: RunSummary): boolean {
  return run.result === undefined;
}

export function isPaused(run: RunSummary): boolean {
  return run.prompt?.kind === 'pause' || run.prompt?.kind === 'halt';
}

/** Runs that have not ended come after the failures, so that those are seen at once. */
export function worstFirst(runs: RunSummary[]): RunSummary[] {
  const rank = ({ result }: RunSummary): number => (result?.tone === 'bad' ? result.rank - 100 : (result?.rank ?? -1));
  return [...runs].sort((left, right) => rank(left) - rank(right));
}

export function idsOf(runs: RunSummary[]): number[] {
  return runs.map(({ id }) => id);
}
