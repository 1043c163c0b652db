import { durationText } from '../common/number-text.ts';
import { runInSlices } from '../common/slices.ts';
import { pipeOf } from '../trace/hierarchy.ts';
import { timeNsOf, timeOf, traceEndTime } from '../trace/times.ts';
import { nanosecondsBetween, nanosecondsOf } from '../trace/trace-time.ts';
import type { Trace } from '../trace/trace.ts';
import { type EventRef, Level, LEVELS } from '../trace/vocabulary.ts';
import { detailsOf } from './details.ts';
import { endpointRefOf } from './event-traits.ts';
import { existingEvent, nearestInTime, parseDestination } from './go-to.ts';
import { MarkerBook } from './marker-book.ts';
import { hasChildren } from './outline.ts';
import { rowTextOf } from './row-text.ts';
import { RowView } from './row-view.ts';
import { searchTest } from './search.ts';
import { TrafficLanes } from './timeline.ts';
import { ViewDecoder } from './view-decoder.ts';
import type {
  EventDetails,
  Row,
  RowWindow,
  Search,
  Timeline,
  TimeRange,
  ViewFilter,
  ViewStatus,
} from './view-types.ts';

interface TraceViewOptions {
  filter: ViewFilter;
  /** Where markers go when the trace's own folder cannot take them. */
  spareMarkerFolder: string;
  /** `status` may have changed. It is called very often. */
  onChange(): void;
}

/** All that a window shows of one trace, from its first bytes on. Long work is done in the background, in slices. */
export class TraceView {
  readonly rows: RowView;
  readonly markers: MarkerBook;
  readonly decoder: ViewDecoder;
  private lanes: TrafficLanes;
  private hasFaults = false;
  private finalDurationNs: number | undefined;
  private work: Promise<void> = Promise.resolve();
  /** Set by the last step itself: a change that came before `work` settled would otherwise be overlooked. */
  private isSettled = true;

  constructor(
    readonly trace: Trace,
    private readonly options: TraceViewOptions,
  ) {
    this.rows = new RowView(trace, options.filter, () => this.showFaults());
    this.markers = new MarkerBook(trace, options.spareMarkerFolder, options.onChange);
    this.lanes = new TrafficLanes(trace, this.rows.faults);
    this.decoder = new ViewDecoder(trace, options.onChange);
  }

  get status(): ViewStatus {
    const { trace } = this;
    const counts = LEVELS.map((level) => trace.count(level));
    const startsOfLast = LEVELS.map((level) => (counts[level] > 0 ? timeNsOf(trace, level, counts[level] - 1) : 0));
    return {
      summary: { facts: trace.facts, counts, durationNs: this.finalDurationNs ?? Math.max(...startsOfLast) },
      layout: this.rows.layout,
      markers: this.markers.status,
      warnings: [trace.facts, this.markers, this.decoder, this.rows].flatMap(({ warnings }) => warnings),
      textRevision: this.decoder.revision + Number(this.hasFaults),
      isSettled: this.isSettled,
    };
  }

  /** Catches up with a trace that has grown, or with a new level or filter. */
  update(): Promise<void> {
    const { rows, options } = this;
    if (!this.isSettled) return this.work;
    return (this.work = runInSlices(() => {
      this.isSettled = !(rows.step() || this.lanes.step() || rows.stepAhead());
      options.onChange();
      return !this.isSettled;
    }));
  }

  /** Takes the user's `.dec` files in these folders, for rows, details and the filter. */
  loadDecoders(folders: string[]): void {
    const options = { decoders: folders, includeFolders: folders };
    if (!this.decoder.load(options)) return;
    this.rows.useDecoders(options);
    void this.update();
  }

  finishLoading(): Promise<void> {
    this.finalDurationNs = nanosecondsOf(traceEndTime(this.trace));
    this.rows.finishGrowing();
    return this.update();
  }

  window(first: number, count: number): RowWindow {
    const { layout } = this.rows;
    const rows: Row[] = [];
    for (let row = first; row < Math.min(first + count, layout.rowCount); row++) rows.push(this.rowAt(row));
    return { layout, first, rows };
  }

  details(event: EventRef): EventDetails {
    const details = detailsOf(this.trace, existingEvent(this.trace, event), this.decoder);
    return { ...details, text: this.rows.faults.addedTo(details.text, event), markers: this.markers.on(event) };
  }

  find(search: Search, from: EventRef | undefined, direction: 1 | -1): Promise<EventRef | undefined> {
    return this.rows.find(searchTest(this.trace, search, this.decoder, this.rows.faults), from, direction);
  }

  async destination(text: string): Promise<EventRef> {
    const { trace, rows } = this;
    const wanted = parseDestination(text, trace.packets.count > 0 ? rows.layout.level : Level.Transfer);
    if ('index' in wanted) return existingEvent(trace, wanted);
    await this.update();
    const event = nearestInTime(trace, rows.outline.scan.rows, wanted.timeNs);
    if (!event) throw new Error(`No row is on view near ${durationText(wanted.timeNs)}.`);
    return event;
  }

  timeline(range: TimeRange, buckets: number): Timeline {
    const markers = this.markers.list.countsByBucket(range, buckets);
    return { ...range, lanes: this.lanes.lanes(range, buckets), markers };
  }

  /** What a click on the timeline means: the lane's event there, or without a lane a marker; else the nearest row. */
  pick(lane: number | undefined, range: TimeRange): EventRef | undefined {
    const hit = lane === undefined ? this.markers.list.within(range)[0]?.event : this.lanes.pick(lane, range);
    return hit ?? nearestInTime(this.trace, this.rows.outline.scan.rows, (range.startNs + range.endNs) / 2);
  }

  private showFaults(): void {
    this.hasFaults = true;
    this.lanes = new TrafficLanes(this.trace, this.rows.faults);
  }

  private rowAt(row: number): Row {
    const { trace, markers } = this;
    const { outline, faults } = this.rows;
    const { event, isExpanded, ...place } = outline.rowAt(row);
    const above = row > 0 ? outline.rowAt(row - 1).event : event;
    const time = timeOf(trace, event.level, event.index);
    const pipe = pipeOf(trace, event.level, event.index);
    return {
      ...faults.addedTo(rowTextOf(trace, event, this.decoder), event),
      ...place,
      event,
      time,
      deltaNs: nanosecondsBetween(timeOf(trace, above.level, above.index), time),
      isExpanded: hasChildren(trace, event) ? isExpanded : undefined,
      markers: markers.on(event),
      holdsMarker: markers.list.isOnOrIn(event),
      endpoint: pipe && endpointRefOf(pipe),
    };
  }
}
