/** The window's copy of the runs, and what the user can do with them. */
import { useMemo } from 'react';
import { create } from 'zustand';
import type { RunSummary } from '../../electron/runs/contract.ts';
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
  listen('runs.changed', (runs) => {
    const hasAllEnded = useRuns.getState().runs.some(isUnfinished) && runs.length > 0 && !runs.some(isUnfinished);
    useRuns.setState({ runs });
    if (hasAllEnded && useSettings.getState().showResultsWhenFinished) setShown('output', true);
  });
  listen('runs.goTo', ({ traceId, event }) => {
    reveal('trace');
    goToEvent(traceId, event);
  });
}

/** The runs on the trace in front. */
export function useActiveRuns(): RunSummary[] {
  const runs = useRuns((state) => state.runs);
  const activeId = useTraces((state) => state.activeId);
  return useMemo(() => runs.filter(({ traceId }) => traceId === activeId), [runs, activeId]);
}

/** Runs scripts on the trace in front, as the editor has them. */
export async function runScripts(scriptPaths: string[]): Promise<void> {
  const traceId = useTraces.getState().activeId;
  if (traceId === undefined) throw new Error('Open a trace first: scripts run over the trace in front.');
  useRuns.setState({ lastStarted: scriptPaths, shownScript: scriptPaths.length === 1 ? scriptPaths[0] : undefined });
  if (useSettings.getState().showResultsWhenFinished) setShown('output', true);
  const unsavedTexts = useEditorSlot.getState().editor?.unsavedTexts() ?? {};
  await invoke('runs.start', { traceId, scriptPaths, unsavedTexts });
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
  return run.prompt?.kind === 'pause';
}

/** Runs that have not ended come after the failures, so that those are seen at once. */
export function worstFirst(runs: RunSummary[]): RunSummary[] {
  const rank = ({ result }: RunSummary): number => (result?.tone === 'bad' ? result.rank - 100 : (result?.rank ?? -1));
  return [...runs].sort((left, right) => rank(left) - rank(right));
}

export function idsOf(runs: RunSummary[]): number[] {
  return runs.map(({ id }) => id);
}
