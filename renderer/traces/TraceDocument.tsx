import { TriangleAlert, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ViewStatus } from '../../engine/view/view-types.ts';
import { useCommands } from '../commands/registry.ts';
import { useMarkerCommands } from '../markers/marker-commands.tsx';
import { useRemembered } from '../settings/remembered.ts';
import { Timeline } from '../timeline/Timeline.tsx';
import { EventGrid } from '../trace-view/EventGrid.tsx';
import { FindBar } from '../trace-view/FindBar.tsx';
import { useNavigationCommands } from '../trace-view/navigation-commands.tsx';
import { useViewCommands } from '../trace-view/view-commands.ts';
import { ViewToolbar } from '../trace-view/ViewToolbar.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { Split } from '../ui/Split.tsx';
import { useExportCommand } from './ExportDialog.tsx';
import { SidePane } from './SidePane.tsx';
import { StatusLine } from './StatusLine.tsx';
import type { OpenTrace } from './store.ts';

/** Everything about one trace. */
export function TraceDocument({ trace, view }: { trace: OpenTrace; view: ViewStatus }): ReactNode {
  const [showsTimeline, setShowsTimeline] = useRemembered('trace.timeline', true);
  const [showsSide, setShowsSide] = useRemembered('trace.side', true);
  const [dismissed, setDismissed] = useState<string[]>([]);
  const { warnings } = view;
  const showsWarnings = warnings.some((warning) => !dismissed.includes(warning));

  useViewCommands(view.summary);
  const goToDialog = useNavigationCommands();
  const markerDialog = useMarkerCommands(view.markers);
  const exportDialog = useExportCommand(trace, view.summary);
  const pane = { menu: 'View', group: 4 } as const;
  useCommands([
    {
      ...pane,
      id: 'trace.timeline',
      label: 'Timeline',
      checked: showsTimeline,
      run: () => setShowsTimeline(!showsTimeline),
    },
    {
      ...pane,
      id: 'trace.side',
      label: 'Side Pane',
      shortcut: 'Mod+B',
      checked: showsSide,
      run: () => setShowsSide(!showsSide),
    },
  ]);

  const rows = (
    <Split
      id="trace-rows"
      orientation="vertical"
      panes={[
        showsTimeline && { id: 'timeline', size: 102, minSize: 44, content: <Timeline view={view} /> },
        {
          id: 'events',
          minSize: 100,
          content: (
            <>
              <FindBar />
              <EventGrid summary={view.summary} isLoading={trace.status === 'loading'} />
            </>
          ),
        },
      ]}
    />
  );
  return (
    <div className="column">
      <ViewToolbar />
      {showsWarnings && (
        <div className="trace-warnings" role="status" aria-label="Trace warnings">
          <TriangleAlert size={14} aria-hidden />
          <ul className="selectable" tabIndex={0}>
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
          <IconButton icon={X} label="Hide Warnings" onPress={() => setDismissed(warnings)} />
        </div>
      )}
      <Split
        id="trace"
        orientation="horizontal"
        panes={[
          { id: 'rows', minSize: 300, content: rows },
          showsSide && { id: 'side', size: '30%', minSize: 200, content: <SidePane view={view} /> },
        ]}
      />
      <StatusLine trace={trace} view={view} onToggleWarnings={() => setDismissed(showsWarnings ? warnings : [])} />
      {goToDialog}
      {markerDialog}
      {exportDialog}
    </div>
  );
}
