import type { ReactNode } from 'react';
import { counted, durationText } from '../../engine/common/number-text.ts';
import { LEVEL_NAMES, LEVELS } from '../../engine/trace/vocabulary.ts';
import { useController, useView } from '../trace-view/view-context.ts';
import { Button } from '../ui/Button.tsx';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import { closeTrace } from './lifecycle.ts';
import { WarningsButton } from './Warnings.tsx';

export function StatusLine(): ReactNode {
  const rowCount = useView(({ page }) => page.layout.rowCount);
  const { facts, counts, durationNs } = useView(({ view }) => view.summary);
  const parts = [
    [facts.format, ...facts.contents].join(', '),
    facts.hasUnrealTimes ? 'no real timestamps' : durationText(durationNs),
    ...LEVELS.filter((level) => counts[level] > 0).map((level) => counted(counts[level], LEVEL_NAMES[level])),
  ];
  return (
    <div className="status-line" role="group" aria-label="Trace status">
      <span className="status-rows">{counted(rowCount, 'row')}</span>
      <span className="truncate" title={parts.join('\n')}>
        {facts.format && parts.join(' · ')}
      </span>
      <span className="spacer" />
      <Activity />
      <WarningsButton />
    </div>
  );
}

function Activity(): ReactNode {
  const controller = useController();
  const { view, isLoading, loadFraction, exportFraction, isSearching } = useView((state) => state);
  const task = (label: string, fraction: number | undefined, cancel?: () => unknown): ReactNode => (
    <span className="status-task">
      {label}
      <ProgressBar label={label} fraction={fraction} />
      {cancel && (
        <Button variant="link" aria-label={`Cancel ${label}`} onPress={cancel}>
          Cancel
        </Button>
      )}
    </span>
  );
  if (isLoading) return task('Loading', loadFraction, () => closeTrace(controller.id));
  if (exportFraction !== undefined) {
    return task('Exporting', exportFraction, () => controller.ask('trace.cancelExport', {}));
  }
  if (isSearching) return task('Searching', undefined, () => controller.cancelFind());
  return view.layout.progress < 1 && task('Filtering', view.layout.progress);
}
