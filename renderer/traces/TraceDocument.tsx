import { type ReactNode, useDeferredValue, useState } from 'react';
import { useCommands } from '../commands/registry.ts';
import { MarkerCommands } from '../markers/MarkerCommands.tsx';
import { useRemembered } from '../settings/remembered.ts';
import { Timeline } from '../timeline/Timeline.tsx';
import { EventGrid } from '../trace-view/EventGrid.tsx';
import { FindBar } from '../trace-view/FindBar.tsx';
import { NavigationCommands } from '../trace-view/NavigationCommands.tsx';
import { ViewCommands } from '../trace-view/view-commands.ts';
import { useView } from '../trace-view/view-context.ts';
import { ViewToolbar } from '../trace-view/ViewToolbar.tsx';
import { useElementSize } from '../ui/element-size.ts';
import { Split } from '../ui/Split.tsx';
import { ExportCommand } from './ExportCommand.tsx';
import { SidePane } from './SidePane.tsx';
import { StatusLine } from './StatusLine.tsx';
import { Warnings } from './Warnings.tsx';

/** Below this, the side pane would leave the rows no room for their words, so it shows only on request. */
const LEAST_WIDTH_FOR_SIDE = 760;

/** Everything about one trace. */
export function TraceDocument(): ReactNode {
  const [showsTimeline, setShowsTimeline] = useRemembered('trace.timeline', true);
  const [ref, { width }] = useElementSize();
  const isNarrow = width > 0 && width < LEAST_WIDTH_FOR_SIDE;
  const sideWhenWide = useRemembered('trace.side', true);
  const sideWhenNarrow = useState(false);
  const [showsSide, setShowsSide] = isNarrow ? sideWhenNarrow : sideWhenWide;
  // The first rows are drawn before anything around them.
  const isFurnished = useDeferredValue(useView((state) => state.hasFetched));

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

  const events = (
    <>
      <FindBar />
      <EventGrid />
    </>
  );
  const rows = (
    <Split
      id="trace-rows"
      orientation="vertical"
      panes={[
        showsTimeline && { id: 'timeline', size: 102, minSize: 44, content: isFurnished && <Timeline /> },
        { id: 'events', minSize: 100, content: events },
      ]}
    />
  );
  return (
    <div ref={ref} className="column">
      {isFurnished ? <ViewToolbar /> : <div className="bar" />}
      <Warnings />
      <Split
        id="trace"
        orientation="horizontal"
        panes={[
          { id: 'rows', minSize: 200, content: rows },
          showsSide && { id: 'side', size: '30%', minSize: 200, content: isFurnished && <SidePane /> },
        ]}
      />
      <StatusLine />
      <ViewCommands />
      <NavigationCommands />
      <MarkerCommands showSidePane={() => setShowsSide(true)} />
      <ExportCommand />
    </div>
  );
}
