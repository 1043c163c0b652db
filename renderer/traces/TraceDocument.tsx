import { type ReactNode, useState } from 'react';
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
import { useStage } from '../ui/stages.ts';
import { ExportCommand } from './ExportCommand.tsx';
import { SidePane } from './SidePane.tsx';
import { StatusLine } from './StatusLine.tsx';
import { Warnings } from './Warnings.tsx';

/** Below this, the side pane would leave the rows no room for their words, so it shows only on request. */
const LEAST_WIDTH_FOR_SIDE = 760;

// Made once, so that React passes over them when the document is rendered again.
const EVENTS = (
  <>
    <FindBar />
    <EventGrid />
  </>
);
/** The first rows are drawn before anything around them. */
const AFTER_THE_ROWS = [ViewToolbar, Timeline, SidePane].map((Part, key) => <Part key={key} />);

/** Everything about one trace. */
export function TraceDocument(): ReactNode {
  const [showsTimeline, setShowsTimeline] = useRemembered('trace.timeline', true);
  const [ref, { width }] = useElementSize();
  const isNarrow = width > 0 && width < LEAST_WIDTH_FOR_SIDE;
  const sideWhenWide = useRemembered('trace.side', true);
  const sideWhenNarrow = useState(false);
  const [showsSide, setShowsSide] = isNarrow ? sideWhenNarrow : sideWhenWide;
  const hasFetched = useView((state) => state.hasFetched);
  const stage = useStage(AFTER_THE_ROWS.length, hasFetched);
  const [toolbar, timeline, sidePane] = AFTER_THE_ROWS.slice(0, stage);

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
        showsTimeline && { id: 'timeline', size: 102, minSize: 44, content: timeline },
        { id: 'events', minSize: 100, content: EVENTS },
      ]}
    />
  );
  return (
    <div ref={ref} className="column">
      {toolbar ?? <div className="bar" />}
      <Warnings />
      <Split
        id="trace"
        orientation="horizontal"
        panes={[
          { id: 'rows', minSize: 200, content: rows },
          showsSide && { id: 'side', size: '30%', minSize: 200, content: sidePane },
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
