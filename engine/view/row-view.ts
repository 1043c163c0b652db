import { runInSlices } from '../common/slices.ts';
import type { Trace } from '../trace/trace.ts';
import { type EventRef, Level, LEVELS } from '../trace/vocabulary.ts';
import { NOT_A_TRANSFER } from '../vse/decoders/script-fields.ts';
import { compileEventFilter } from '../vse/event-filter.ts';
import type { LoadOptions } from '../vse/run-types.ts';
import { BusFaultMarks } from './bus-fault-marks.ts';
import { compareEvents } from './event-order.ts';
import { existingEvent } from './go-to.ts';
import { inclusionTest } from './inclusion.ts';
import { Outline } from './outline.ts';
import { type EventTest, type Expression, RowFilter } from './row-filter.ts';
import { RowScan } from './row-scan.ts';
import type { Place, RowLayout, ViewFilter } from './view-types.ts';

const ROWS_PER_SEARCH_STEP = 8;
/** Spent on the rows beyond a located event, so that those below it usually come with it. */
const LOOK_BEYOND_MS = 3;

/** Which rows a trace shows, at each level. Its owner calls `step` until the rows are all found. */
export class RowView {
  readonly faults: BusFaultMarks;
  private isSeekingFaults = false;
  private loadOptions: LoadOptions = {};
  private level: Level = Level.Transfer;
  private version = 0;
  private isGrowing = true;
  private filter: RowFilter;
  private readonly outlines: Outline[];
  /** Takes the place of rows that may be out of date, when it has caught up. */
  private replacement: RowScan | undefined;
  private searches = 0;

  constructor(
    private readonly trace: Trace,
    settings: ViewFilter,
    private readonly onFaultsFound: () => void,
  ) {
    this.faults = new BusFaultMarks(trace);
    this.filter = this.newFilter(settings);
    this.outlines = LEVELS.map((level) => new Outline(trace, this.newScan(level)));
  }

  get outline(): Outline {
    return this.outlines[this.level];
  }

  get layout(): RowLayout {
    const { level, version, outline } = this;
    return { version, level, rowCount: outline.rowCount, progress: outline.scan.progress };
  }

  /** Why the filter expression's results may be incomplete. */
  get warnings(): string[] {
    const { error, expression } = this.filter;
    const remarks = (expression?.diagnostics ?? [])
      // Among transfers, a reset or a stray packet is a row too.
      .filter(({ code }) => code !== NOT_A_TRANSFER || this.level !== Level.Transfer)
      .map(({ message }) => `Filter: ${message}`);
    return error === undefined
      ? remarks
      : [`The filter failed, and matches nothing from there on: ${error}`, ...remarks];
  }

  setLevel(level: Level): void {
    this.level = level;
    this.version++;
  }

  /** Throws if the expression is wrong, and then changes nothing. */
  setFilter(settings: ViewFilter): void {
    this.filter = this.newFilter(settings);
    for (const outline of this.outlines) outline.useScan(this.newScan(outline.scan.level));
    this.replacement = undefined;
    this.version++;
  }

  /** A filter that reads decoded fields is applied anew. */
  useDecoders(options: LoadOptions): void {
    this.loadOptions = options;
    if (this.filter.expression?.usesDecoders) this.setFilter(this.filter.settings);
  }

  finishGrowing(): void {
    this.isGrowing = false;
    this.isSeekingFaults = true;
    this.scanAgain();
  }

  /** Does a little of the outstanding work; false when there is none. */
  step(): boolean {
    if (this.outline.scan.step(this.isGrowing)) return true;
    if (!this.replacement) return this.seekFaults();
    if (this.replacement.step(false)) return true;
    this.outlines[this.replacement.level].useScan(this.replacement);
    this.replacement = undefined;
    this.version++;
    return true;
  }

  /** Finds the rows of the other levels ahead of need, so that a jump to one of them takes no time. */
  stepAhead(): boolean {
    return !this.isGrowing && !this.filter.expression && this.outlines.some(({ scan }) => scan.step(false));
  }

  /** The row of the event, or the nearest one; the first row without an event. */
  async locate(event: EventRef | undefined): Promise<Place> {
    const isReady = ({ scan }: Outline): boolean =>
      event ? scan.hasPassed(event) && scan.rows.count > 0 : scan.rows.count > 0;
    await runInSlices(() => !isReady(this.outline) && this.outline.scan.step(this.isGrowing));
    const end = performance.now() + LOOK_BEYOND_MS;
    while (this.outline.scan.step(this.isGrowing) && performance.now() < end);
    const { outline, layout } = this;
    if (layout.rowCount === 0) return { layout, row: 0 };
    const row = event ? outline.rowNearest(event) : 0;
    return { layout, row, event: outline.rowAt(row).event };
  }

  /** Shows the event whatever hides it: inside the rows that contain it, or at its own level if that is higher. */
  reveal(event: EventRef): Promise<Place> {
    if (existingEvent(this.trace, event).level > this.level) this.level = event.level;
    this.outline.reveal(event);
    this.version++;
    return this.locate(event);
  }

  /** With `isDeep`, the rows inside it are expanded too. */
  setExpanded(event: EventRef, isExpanded: boolean, isDeep: boolean): void {
    this.outline.setExpanded(event, isExpanded);
    if (isExpanded && isDeep) this.outline.expandInside(event);
    this.version++;
  }

  collapseAll(): void {
    this.outline.collapseAll();
    this.version++;
  }

  /** Looks once round through the rows, those inside expanded ones too. Another search, or a new level or filter, ends it. */
  async find(test: EventTest, from: EventRef | undefined, direction: 1 | -1): Promise<EventRef | undefined> {
    const search = ++this.searches;
    const { filter, level } = this;
    const isWanted = (): boolean => search === this.searches && filter === this.filter && level === this.level;
    await runInSlices(() => isWanted() && this.step());
    const rows = this.outline.snapshot();
    const { count } = rows;
    if (count === 0) return undefined;
    const start = from ? this.outline.rowNearest(from) : 0;
    const order = from ? compareEvents(this.trace, rows.at(start), from) : 1;
    const first = Math.sign(order) === direction ? start : start + direction;
    let tried = 0;
    let found: EventRef | undefined;
    await runInSlices(() => {
      for (const end = Math.min(count, tried + ROWS_PER_SEARCH_STEP); tried < end && !found; tried++) {
        const event = rows.at((first + direction * tried + count) % count);
        if (test(event.level, event.index)) found = event;
      }
      return !found && tried < count && isWanted();
    });
    return found;
  }

  cancelSearch(): void {
    this.searches++;
  }

  /** Tells for each event of `level` whether it is on view, by itself or inside a row. Undefined if all are. Throws if the filter fails. */
  async inclusion(level: Level): Promise<((index: number) => boolean) | undefined> {
    if (this.filter.hidesNothing) return undefined;
    const scan = this.newScan(this.level);
    await runInSlices(() => this.seekFaults());
    await runInSlices(() => scan.filter.error === undefined && scan.step(this.isGrowing));
    if (scan.filter.error !== undefined) throw new Error(`The filter failed: ${scan.filter.error}`);
    return inclusionTest(this.trace, scan, level);
  }

  private seekFaults(): boolean {
    if (!this.isSeekingFaults) return false;
    this.isSeekingFaults = this.faults.step();
    if (this.isSeekingFaults || this.faults.isEmpty) return true;
    // Some of them may lie in what was hidden as noise.
    this.scanAgain();
    this.onFaultsFound();
    return true;
  }

  private scanAgain(): void {
    this.replacement = this.newScan(this.level);
    for (const outline of this.outlines) {
      if (outline !== this.outline) outline.useScan(this.newScan(outline.scan.level));
    }
  }

  private newScan(level: Level): RowScan {
    return new RowScan(this.trace, level, this.filter);
  }

  private newFilter(settings: ViewFilter): RowFilter {
    return new RowFilter(this.trace, this.faults, settings, this.compile(settings.expression));
  }

  private compile(expression: string): Expression | undefined {
    if (expression.trim() === '') return undefined;
    const compiled = compileEventFilter(this.trace, expression, { ...this.loadOptions, isTimed: true });
    const { matches, diagnostics } = compiled;
    if (matches) return { ...compiled, matches };
    const { message, column } = diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
    throw new Error(column ? `Column ${column}: ${message}` : message);
  }
}
