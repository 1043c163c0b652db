import type { ReactNode } from 'react';
import { CautionSign } from './RunStatus.tsx';
import { isPaused, useActiveRuns, worstFirst } from './store.ts';

/** Such as `2 failed, 31 passed`, for the trace in front. It is in view even when the dialog is closed. */
export function RunTally(): ReactNode {
  const runs = useActiveRuns();
  const counts = new Map<string, { count: number; tone: string }>();
  for (const run of worstFirst(runs)) {
    const state = run.result?.counted ?? (isPaused(run) ? 'paused' : 'running');
    counts.set(state, { count: (counts.get(state)?.count ?? 0) + 1, tone: run.result?.tone ?? 'quiet' });
  }
  // What qualifies every verdict, such as damage to the trace, qualifies their sum.
  const results = runs.flatMap(({ result }) => result ?? []);
  const shared = results[0]?.cautions.filter((caution) => results.every(({ cautions }) => cautions.includes(caution)));
  return (
    <div className="run-tally" role="status" aria-label="Results">
      <CautionSign cautions={shared ?? []} />
      {[...counts].map(([state, { count, tone }]) => (
        <span key={state} className={`tone-${tone}`}>{`${count} ${state} `}</span>
      ))}
    </div>
  );
}
