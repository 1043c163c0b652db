import {
  Check,
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CircleMinus,
  CirclePause,
  CircleStop,
  CircleX,
  type LucideIcon,
  OctagonAlert,
  TriangleAlert,
} from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { RunSummary } from '../../electron/runs/contract.ts';
import type { Verdict } from '../../engine/vse/run-types.ts';
import { useLibrary } from '../library/store.ts';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import './runs.css';
import { isPaused } from './store.ts';

const ICONS: Record<Verdict, LucideIcon> = {
  ERROR: OctagonAlert,
  FAILED: CircleX,
  STOPPED: CircleStop,
  PASSED_WARNING: CircleAlert,
  PASSED_WITH_NOTE: CircleCheck,
  PASSED: CircleCheck,
  DONE: Check,
  NOT_APPLICABLE: CircleMinus,
};

function verdictText(verdict: Verdict): string {
  return verdict.replaceAll('_', ' ');
}

export const RunIcon = memo(function RunIcon({ run }: { run: RunSummary }): ReactNode {
  const Icon = run.result ? ICONS[run.result.verdict] : run.prompt ? CirclePause : CircleDashed;
  return <Icon size={13} className={`tone-${run.result?.tone ?? 'quiet'}`} aria-hidden />;
});

/** The verdict, or how far the run has come. */
export function RunStatus({ run, isBrief }: { run: RunSummary; isBrief?: boolean }): ReactNode {
  if (isBrief && run.result?.verdict === 'NOT_APPLICABLE') {
    return (
      <span className="verdict tone-quiet" title="Not applicable">
        N/A
      </span>
    );
  }
  if (run.result) return <span className={`verdict tone-${run.result.tone}`}>{verdictText(run.result.verdict)}</span>;
  if (run.prompt) return <span className="run-state tone-warn">{isPaused(run) ? 'Paused' : 'Waiting for you'}</span>;
  if (run.fraction === undefined) return <span className="run-state muted">Queued</span>;
  return <ProgressBar label={`Progress of ${run.name}`} fraction={run.fraction || undefined} />;
}

/** All that qualifies a run's verdict. */
export function useCautions(run: RunSummary | undefined): string[] {
  const changedAt = useLibrary(({ scripts }) => scripts.find(({ path }) => path === run?.scriptPath)?.changedAt);
  if (!run?.result) return [];
  const isOutdated = changedAt !== undefined && changedAt !== run.scriptChangedAt;
  return [...run.result.cautions, ...(isOutdated ? ['The script has changed since this run.'] : [])];
}

/** Stands for the cautions where there is no room for their text. */
export function CautionSign({ cautions }: { cautions: string[] }): ReactNode {
  if (cautions.length === 0) return null;
  return (
    <span className="caution-sign tone-warn" role="img" aria-label={cautions.join(' ')} title={cautions.join('\n')}>
      <TriangleAlert size={13} aria-hidden />
    </span>
  );
}

export function Cautions({ cautions }: { cautions: string[] }): ReactNode {
  if (cautions.length === 0) return null;
  return (
    <div className="cautions selectable" role="note" aria-label="Cautions" tabIndex={0}>
      {cautions.map((caution) => (
        <p key={caution}>
          <TriangleAlert size={13} className="tone-warn" aria-hidden />
          {caution}
        </p>
      ))}
    </div>
  );
}
