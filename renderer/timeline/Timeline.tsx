import './timeline.css';
import { Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { durationText } from '../../engine/common/number-text.ts';
import { nanosecondsOf } from '../../engine/trace/trace-time.ts';
import type { TimeRange } from '../../engine/view/view-types.ts';
import { useAnswer, useController, useView } from '../trace-view/view-context.ts';
import { useElementSize } from '../ui/element-size.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { rowsOnScreen } from '../ui/row-scrolling.ts';
import { LanePlot, MarkerPlot } from './Plot.tsx';
import { fractionAt, panned, spanOf, ticksOf, wholeRange, zoomed } from './time-range.ts';

const BUCKET_PIXELS = 2;
/** As in the style sheet: the height of lanes when there are more than fit. */
const LEAST_LANE_PIXELS = 13;
const TICK_PIXELS = 90;
/** How far from an event a click may land, and how far the pointer may move before a click becomes a drag. */
const SLACK_PIXELS = 4;
const WHEEL_PIXELS_TO_DOUBLE = 150;

/** Traffic over time, a lane for each endpoint. The wheel zooms, a drag pans and a click goes to the event. */
export function Timeline(): ReactNode {
  const view = useView((state) => state.view);
  const controller = useController();
  const zoom = useView((state) => state.zoom);
  const filter = useView((state) => state.filter);
  const [axisRef, { width }] = useElementSize();
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const [firstLane, setFirstLane] = useState(0);
  const [frameRef, { height }] = useElementSize();
  const press = useRef<{ x: number; range: TimeRange; lane?: number; hasMoved: boolean }>(undefined);
  const { durationNs, counts } = view.summary;
  const whole = useMemo(() => wholeRange(durationNs), [durationNs]);
  const range = zoom ?? whole;
  const buckets = Math.max(1, Math.min(4096, Math.floor(width / BUCKET_PIXELS)));
  const timeline = useAnswer(JSON.stringify([range, buckets, counts, view.markers.revision, view.isSettled]), () =>
    width > 0 ? controller.ask('trace.timeline', { range, buckets }) : undefined,
  );

  const setRange = (changed: TimeRange): void =>
    controller.store.setState({ zoom: changed === whole ? undefined : changed });
  const zoomBy = (factor: number): void => {
    const { selected } = controller.state;
    const at = selected ? fractionAt(range, nanosecondsOf(selected.time)) : -1;
    setRange(zoomed(range, factor, at >= 0 && at <= 1 ? at : 0.5, whole));
  };
  const fractionOf = (clientX: number): number => {
    const axis = scroller?.querySelector('.timeline-axis');
    return (clientX - (axis?.getBoundingClientRect().left ?? 0)) / width;
  };

  useEffect(() => {
    const wheel = (event: WheelEvent): void => {
      const at = fractionOf(event.clientX);
      // Over the names, the wheel scrolls the lanes.
      if (at < 0) return;
      event.preventDefault();
      const current = controller.state.zoom ?? whole;
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) setRange(panned(current, event.deltaX / width, whole));
      else setRange(zoomed(current, 2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE), at, whole));
    };
    // React's own wheel listeners are passive.
    scroller?.addEventListener('wheel', wheel, { passive: false });
    return () => scroller?.removeEventListener('wheel', wheel);
  });

  const startPress = (event: PointerEvent, lane?: number): void => {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    press.current = { x: event.clientX, range, lane, hasMoved: false };
  };
  const drag = ({ clientX }: PointerEvent): void => {
    if (!press.current) return;
    press.current.hasMoved ||= Math.abs(clientX - press.current.x) > SLACK_PIXELS;
    if (press.current.hasMoved) setRange(panned(press.current.range, (press.current.x - clientX) / width, whole));
  };
  const endPress = async ({ clientX }: PointerEvent): Promise<void> => {
    const ended = press.current;
    press.current = undefined;
    if (!ended || ended.hasMoved) return;
    const timeAt = (x: number): number => range.startNs + fractionOf(x) * spanOf(range);
    const around = { startNs: timeAt(clientX - SLACK_PIXELS), endNs: timeAt(clientX + SLACK_PIXELS) };
    await controller.jump(await controller.ask('trace.pick', { range: around, lane: ended.lane }));
  };
  const handleKey = ({ key }: KeyboardEvent): void => {
    if (key === '+' || key === '=') zoomBy(2);
    if (key === '-') zoomBy(1 / 2);
    if (key === '0') setRange(whole);
    if (key === 'ArrowLeft' || key === 'ArrowRight') setRange(panned(range, key === 'ArrowLeft' ? -0.2 : 0.2, whole));
  };

  const lanes = timeline?.lanes.filter(
    ({ endpoint }) =>
      !endpoint || !(filter.hiddenDevices.includes(endpoint.device) || filter.hiddenEndpoints.includes(endpoint.key)),
  );
  const isDrawn = (position: number): boolean =>
    position >= firstLane && position <= firstLane + height / LEAST_LANE_PIXELS;
  const from = durationText(Math.max(0, range.startNs), 6);
  return (
    <div ref={frameRef} className="column">
      <section
        ref={setScroller}
        className="timeline"
        aria-label="Timeline"
        tabIndex={0}
        onKeyDown={handleKey}
        onPointerMove={drag}
        onPointerUp={endPress}
        onScroll={({ currentTarget }) => setFirstLane(Math.floor(currentTarget.scrollTop / LEAST_LANE_PIXELS))}
      >
        <div className="timeline-content">
          <div className="timeline-head">
            <span className="timeline-zoom">
              <IconButton icon={ZoomIn} label="Zoom In on Timeline" shortcut="=" onPress={() => zoomBy(2)} />
              <IconButton
                icon={ZoomOut}
                label="Zoom Out of Timeline"
                shortcut="-"
                isDisabled={!zoom}
                onPress={() => zoomBy(1 / 2)}
              />
              <IconButton
                icon={Maximize2}
                label="Show Whole Trace"
                shortcut="0"
                isDisabled={!zoom}
                onPress={() => setRange(whole)}
              />
            </span>
            <div
              ref={axisRef}
              className="timeline-axis"
              role="group"
              aria-label={`From ${from} to ${durationText(Math.min(durationNs, range.endNs), 6)}`}
              onPointerDown={startPress}
            >
              {ticksOf(range, width / TICK_PIXELS).map(({ timeNs, label }) => (
                <span key={timeNs} className="tick" style={{ left: fractionAt(range, timeNs) * width }}>
                  {label}
                </span>
              ))}
              {timeline && <MarkerPlot markers={timeline.markers} counted={timeline} shown={range} />}
            </div>
          </div>
          {timeline &&
            lanes?.map((lane, position) => (
              <div key={lane.id} className="lane" title={`${lane.name}: ${lane.description}`}>
                <span className="truncate" aria-hidden>
                  {lane.name}
                </span>
                <div onPointerDown={(event) => startPress(event, lane.id)}>
                  {isDrawn(position) && <LanePlot lane={lane} counted={timeline} shown={range} />}
                </div>
              </div>
            ))}
          <Position range={range} whole={whole} />
        </div>
      </section>
    </div>
  );
}

/** The selection as a line, and the rows on screen as a band. A zoomed timeline follows a selection that leaves it. */
function Position({ range, whole }: { range: TimeRange; whole: TimeRange }): ReactNode {
  const controller = useController();
  const { selected, page, top, visible } = useView((state) => state);
  const selectedNs = selected && nanosecondsOf(selected.time);
  useEffect(() => {
    const { zoom } = controller.state;
    if (!zoom || selectedNs === undefined) return;
    const at = fractionAt(zoom, selectedNs);
    if (at < 0 || at > 1) controller.store.setState({ zoom: panned(zoom, at - 0.5, whole) });
  }, [controller, selectedNs, whole]);

  const { first, end } = rowsOnScreen({ count: page.layout.rowCount, top, visible });
  const times = page.rows
    .slice(Math.max(0, first - page.first), Math.max(0, end - page.first))
    .map(({ time }) => nanosecondsOf(time));
  const percent = (timeNs: number): number => Math.max(-1, Math.min(101, fractionAt(range, timeNs) * 100));
  return (
    <div className="timeline-position">
      {times.length > 0 && (
        <span
          className="band"
          style={{ left: `${percent(Math.min(...times))}%`, right: `${100 - percent(Math.max(...times))}%` }}
        />
      )}
      {selectedNs !== undefined && <span className="cursor" style={{ left: `${percent(selectedNs)}%` }} />}
    </div>
  );
}
