import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { LEVEL_NAMES, LEVELS } from '../../engine/trace/vocabulary.ts';
import type { ViewStatus } from '../../engine/view/view-types.ts';
import { counted } from '../text.ts';
import { spanText } from '../trace-view/time-text.ts';
import { useController, useView } from '../trace-view/view-context.ts';
import { Button } from '../ui/Button.tsx';
import { ProgressBar } from '../ui/ProgressBar.tsx';
import { closeTrace } from './lifecycle.ts';
import type { OpenTrace } from './store.ts';

interface Props {
  trace: OpenTrace;
  view: ViewStatus;
  onToggleWarnings(): void;
}

export function StatusLine({ trace, view, onToggleWarnings }: Props): ReactNode {
  const rowCount = useView(({ page }) => page.layout.rowCount);
  const { facts, counts, durationNs } = view.summary;
  const parts = [
    [facts.format, ...facts.contents].join(', '),
    spanText(durationNs),
    ...LEVELS.filter((level) => counts[level] > 0).map((level) => counted(counts[level], LEVEL_NAMES[level])),
  ];
  return (
    <div className="status-line" role="group" aria-label="Trace status">
      <span className="status-rows">{counted(rowCount, 'row')}</span>
      <span className="truncate">{parts.join(' · ')}</span>
      <span className="spacer" />
      <Activity trace={trace} view={view} />
      {view.warnings.length > 0 && (
        <Button variant="quiet" icon={TriangleAlert} onPress={onToggleWarnings}>
          {counted(view.warnings.length, 'warning')}
        </Button>
      )}
    </div>
  );
}

function Activity({ trace, view }: Pick<Props, 'trace' | 'view'>): ReactNode {
  const controller = useController();
  const isSearching = useView((state) => state.isSearching);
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
  if (trace.status === 'loading') return task('Loading', trace.fraction, () => closeTrace(trace.id));
  if (trace.exportFraction !== undefined) {
    return task('Exporting', trace.exportFraction, () => controller.ask('trace.cancelExport', {}));
  }
  if (isSearching) return task('Searching', undefined, () => controller.cancelFind());
  return view.layout.progress < 1 && task('Filtering', view.layout.progress);
}
