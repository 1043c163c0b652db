import { ChevronDown } from 'lucide-react';
import { type CSSProperties, type KeyboardEvent, memo, type ReactNode, useEffect, useMemo } from 'react';
import type { TraceSummary } from '../../engine/view/view-types.ts';
import { runCommand, useCommandList } from '../commands/registry.ts';
import { matchesShortcut } from '../commands/shortcuts.ts';
import { IS_MAC } from '../ipc.ts';
import { Button } from '../ui/Button.tsx';
import { useElementSize } from '../ui/element-size.ts';
import { DropdownMenu } from '../ui/Menu.tsx';
import { rowsOfWheel, rowsOnScreen } from '../ui/row-scrolling.ts';
import { Scrollbar } from '../ui/Scrollbar.tsx';
import { EventRow } from './EventRow.tsx';
import { focusRows, GRID_ID } from './focus-rows.ts';
import { NoRows } from './NoRows.tsx';
import { copyRow, RowMenu } from './RowMenu.tsx';
import { type Clock, timeText } from './time-text.ts';
import { TIME_CHOICES, useTimeMode } from './view-commands.ts';
import { useController, useView } from './view-context.ts';

const ROW_HEIGHT = 22;
const MOVING_KEYS = /^(Arrow(Up|Down|Left|Right)|Page(Up|Down)|Home|End)$/;

export function EventGrid(): ReactNode {
  const controller = useController();
  const { page, top, visible, selectedRow, isBusy, isLoading, view } = useView((state) => state);
  const { summary } = view;
  const [body, { height }] = useElementSize();
  const clock = useClock(summary);
  useEffect(() => {
    if (height > 0) controller.resize(height / ROW_HEIGHT);
  }, [controller, height]);
  useEffect(() => {
    if (document.activeElement === document.body) focusRows();
  }, []);

  const count = page.layout.rowCount;
  // Until the rows for a new position arrive, the nearest ones at hand stay on screen.
  const drawnTop = Math.max(page.first, Math.min(top, page.first + page.rows.length - visible));
  const { first, end } = rowsOnScreen({ count: page.first + page.rows.length, top: drawnTop, visible });

  const handleKey = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return;
    const { key } = event;
    if (key === '*' || (key === 'ArrowRight' && event.shiftKey)) runCommand('view.expand');
    else if (MOVING_KEYS.test(key)) void controller.pressKey(key);
    else if (key === 'Enter' || key === ' ') void controller.expandSelected();
    else if (key === 'Escape') controller.cancelFind();
    else if (matchesShortcut(event, 'Mod+C', IS_MAC)) copyRow(controller, clock);
    else return;
    event.preventDefault();
  };

  return (
    <div
      className="scrolling"
      onWheel={(event) => controller.scrollTo(controller.state.top + rowsOfWheel(event, ROW_HEIGHT, visible))}
    >
      <RowMenu clock={clock}>
        <div
          id={GRID_ID}
          className="scrolled event-grid"
          style={columnWidths(summary, clock)}
          role="treegrid"
          tabIndex={0}
          aria-label="Events"
          aria-rowcount={count + 1}
          aria-busy={isBusy}
          aria-activedescendant={selectedRow >= first && selectedRow < end ? `event-row-${selectedRow}` : undefined}
          onKeyDown={handleKey}
        >
          <Headings clock={clock} />
          <div ref={body} className="event-rows" role="rowgroup">
            <div style={{ marginTop: Math.round((first - drawnTop) * ROW_HEIGHT) }}>
              {page.rows.slice(first - page.first, end - page.first).map((row, offset) => (
                <EventRow
                  key={(first + offset) % Math.ceil(visible + 2)}
                  row={row}
                  number={first + offset}
                  isSelected={first + offset === selectedRow}
                  clock={clock}
                />
              ))}
            </div>
          </div>
        </div>
      </RowMenu>
      <Scrollbar
        count={count}
        top={top}
        visible={visible}
        label="Scroll Events"
        controls={GRID_ID}
        onScroll={(row) => controller.scrollTo(row)}
      />
      {count === 0 && !isLoading && page.layout.progress === 1 && <NoRows summary={summary} />}
    </div>
  );
}

const Headings = memo(function Headings({ clock }: { clock: Clock }): ReactNode {
  const commands = useCommandList();
  const timeCommands = commands.filter(({ submenu }) => submenu === 'Time');
  const isShifted = clock.mode === 'relative' && clock.reference;
  return (
    <div className="event-row headings" role="row" aria-rowindex={1}>
      <span role="columnheader" className="event-index">
        Event
      </span>
      <span role="columnheader" className="event-time">
        <DropdownMenu
          label="Time"
          groups={[timeCommands.slice(0, TIME_CHOICES.length), timeCommands.slice(TIME_CHOICES.length)]}
        >
          <Button variant="quiet" excludeFromTabOrder>
            {isShifted ? 'From ref. (s)' : TIME_CHOICES.find(({ mode }) => mode === clock.mode)?.heading}
            <ChevronDown size={12} aria-hidden />
          </Button>
        </DropdownMenu>
      </span>
      <span
        role="columnheader"
        className="event-target"
        title="Address and endpoint; with several buses, the bus first"
      >
        Dev.EP
      </span>
      <span role="columnheader" className="event-summary">
        Summary
      </span>
      <span role="columnheader" className="event-length">
        Bytes
      </span>
      <span role="columnheader">Result</span>
    </div>
  );
});

function useClock({ facts }: TraceSummary): Clock {
  const [mode] = useTimeMode();
  const reference = useView((state) => state.timeReference);
  const {
    origin: { seconds, nanoseconds },
    timeResolutionNs: resolutionNs,
  } = facts;
  return useMemo(
    () => ({ mode, reference, resolutionNs, origin: { seconds, nanoseconds } }),
    [mode, reference, resolutionNs, seconds, nanoseconds],
  );
}

/** Wide enough for the trace's last index and time. */
function columnWidths({ counts, durationNs }: TraceSummary, clock: Clock): CSSProperties {
  const latest = { time: { seconds: Math.ceil(durationNs / 1e9), nanoseconds: 0 }, deltaNs: durationNs };
  return {
    '--index-digits': String(Math.max(...counts)).length,
    '--time-digits':
      timeText(latest, { ...clock, reference: undefined }).length + Number(clock.reference !== undefined),
  } as CSSProperties;
}
