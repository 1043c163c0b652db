import type { ReactNode } from 'react';

/** Without a fraction it shows activity only. */
export function ProgressBar({ label, fraction }: { label: string; fraction?: number }): ReactNode {
  const percent = fraction === undefined ? undefined : Math.round(fraction * 100);
  return (
    <span className="progress" role="progressbar" aria-label={label} aria-valuenow={percent}>
      <span style={{ width: `${percent ?? 30}%` }} />
    </span>
  );
}
