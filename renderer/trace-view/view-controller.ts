import { createStore, type StoreApi } from 'zustand';
import type { ArgumentsOf, ResultOf } from '../../electron/ipc/contracts.ts';
import type { LoadProgress } from '../../electron/trace/contract.ts';
import type { QueryName } from '../../electron/trace/protocol.ts';
import type { EventRef, Level } from '../../engine/trace/vocabulary.ts';
import type { Place, Row, RowWindow, Search, ViewFilter } from '../../engine/view/view-types.ts';
import { invoke } from '../ipc.ts';
import { clampedTop, rowAfterKey, type RowScroll, rowsOnScreen, topShowing } from '../ui/row-scrolling.ts';
import { isSameEvent } from './event-names.ts';
import { firstViewState, type Stop, type ViewState } from './view-state.ts';

/** Rows fetched above and below the screen. */
const MARGIN = 30;
const MOST_FETCHED = 1000;
/** How often the device tree follows a load. */
const DEVICES_INTERVAL_MS = 1500;
const LONGEST_HISTORY = 100;

/** One trace's place, selection and history. It holds only the rows around the screen, and asks the worker for more. */
export class ViewController {
  readonly store: StoreApi<ViewState>;
  /** The event that the user chose last. The selection returns to it when a level or filter shows it again. */
  private anchor: EventRef | undefined;
  /** Whatever moves the selection goes in turn, so that fast keys act on the rows that they will find. */
  private queue: Promise<unknown> = Promise.resolve();
  private nextJump: EventRef | undefined;
  private devicesDueAt = 0;
  private isRefreshQueued = false;
  private isStale = false;
  private isDisposed = false;
  private changes = 0;
  private searches = 0;

  constructor(
    readonly id: number,
    private readonly firstFilter: ViewFilter,
  ) {
    this.store = createStore(() => firstViewState(firstFilter));
  }

  get state(): ViewState {
    return this.store.getState();
  }

  private get scroll(): RowScroll {
    const { page, top, visible } = this.state;
    return { count: page.layout.rowCount, top, visible };
  }

  /** Once the trace is closed it never settles, so that no caller has to expect that. */
  async ask<Name extends QueryName>(name: Name, args: Omit<ArgumentsOf<Name>, 'id'>): Promise<ResultOf<Name>> {
    const request = invoke as (name: QueryName, args: object) => Promise<ResultOf<Name>>;
    const answer = request(name, { ...args, id: this.id });
    await answer.catch(() => {});
    return this.isDisposed ? new Promise(() => {}) : answer;
  }

  dispose(): void {
    this.isDisposed = true;
  }

  /** Takes in the worker's latest report. */
  follow({ view, status, fraction, exportFraction, firstRows }: LoadProgress): void {
    if (!view) return;
    const isLoading = status === 'loading';
    const hasLoaded = this.state.isLoading && !isLoading;
    this.store.setState({ view, isLoading, loadFraction: fraction, exportFraction, hasReport: true });
    if (firstRows) requestAnimationFrame(() => setTimeout(() => this.ask('trace.resumeLoad', {})));
    if (firstRows?.layout.version === this.state.page.layout.version) this.take(firstRows);
    else this.isStale = true;
    this.refresh();
    // A trace of nothing but noise was opened for that noise.
    const isAllHidden = !isLoading && view.isSettled && view.layout.rowCount === 0;
    if (isAllHidden && this.state.filter === this.firstFilter) void this.setFilter({ hiddenNoise: [] });
    if (hasLoaded || (isLoading && performance.now() > this.devicesDueAt)) {
      this.devicesDueAt = performance.now() + DEVICES_INTERVAL_MS;
      void this.ask('trace.devices', {}).then((devices) => this.store.setState({ devices }));
    }
  }

  /** A pane that opens must not push the selection off the screen. */
  resize(visible: number): void {
    const { first, end } = rowsOnScreen(this.scroll);
    const { selectedRow, top } = this.state;
    this.store.setState({ visible });
    this.scrollTo(selectedRow >= first && selectedRow < end ? topShowing(this.scroll, selectedRow) : top);
  }

  scrollTo(top: number): void {
    this.store.setState({ top: clampedTop({ ...this.scroll, top }) });
    if (!this.holds(this.state.top)) this.refresh();
  }

  async setLevel(level: Level): Promise<void> {
    this.store.setState({ level });
    await this.change(this.ask('trace.setLevel', { level }));
  }

  /** Rejects if the expression is wrong, and then changes nothing. */
  async setFilter(change: Partial<ViewFilter>): Promise<void> {
    const { expression } = this.state.filter;
    const filter = { ...this.state.filter, ...change };
    this.store.setState({ filter: { ...filter, expression } });
    const accept = (): void => this.store.setState({ filter: { ...this.state.filter, expression: filter.expression } });
    await this.change(this.ask('trace.setFilter', { filter }).then(accept));
  }

  select(row: number, selected: Row): void {
    this.anchor = selected.event;
    this.store.setState({ selectedRow: row, selected });
  }

  /** For the arrow, page, Home and End keys. */
  pressKey(key: string): Promise<void> {
    return this.inTurn(async () => {
      const { selected, selectedRow } = this.state;
      if (selected && key === 'ArrowLeft') {
        if (selected.isExpanded) return this.expand(selected.event, false, false);
        if (selected.parent) await this.show(await this.ask('trace.locate', { event: selected.parent }), 'nearest');
        this.anchor = this.state.selected?.event;
      } else if (selected && key === 'ArrowRight') {
        if (selected.isExpanded === false) return this.expand(selected.event, true, false);
        if (selected.isExpanded) await this.selectRow(rowAfterKey('ArrowDown', selectedRow, this.scroll));
      } else {
        await this.selectRow(rowAfterKey(key, selectedRow, this.scroll));
      }
    });
  }

  /** Without `isExpanded`, it toggles. */
  expandSelected(isExpanded?: boolean, isDeep = false): Promise<void> {
    return this.inTurn(async () => {
      const { selected } = this.state;
      if (selected?.isExpanded !== undefined)
        await this.expand(selected.event, isExpanded ?? !selected.isExpanded, isDeep);
    });
  }

  collapseAll(): Promise<void> {
    return this.inTurn(async () => {
      await this.ask('trace.collapseAll', {});
      await this.relocate();
    });
  }

  /** Shows the event whatever hides it. Of jumps that come faster than they can be shown, the last one counts. */
  async jump(event: EventRef | undefined): Promise<void> {
    if (!event) return;
    const isQueued = this.nextJump !== undefined;
    this.nextJump = event;
    if (isQueued) return;
    await this.inTurn(async () => {
      const target = this.nextJump as EventRef;
      this.nextJump = undefined;
      await this.visit(target);
    });
  }

  travel(way: 'back' | 'forward'): Promise<void> {
    return this.inTurn(async () => {
      const [stop, from] = [this.state[way].at(-1), this.currentStop()];
      if (!stop) return;
      const other = way === 'back' ? 'forward' : 'back';
      this.store.setState({
        [way]: this.state[way].slice(0, -1),
        [other]: [...this.state[other], ...(from ? [from] : [])],
      });
      await this.ask('trace.setLevel', { level: stop.level });
      await this.reveal(stop.event);
    });
  }

  async find(search: Search, direction: 1 | -1): Promise<'found' | 'absent' | 'cancelled'> {
    const serial = ++this.searches;
    this.store.setState({ isSearching: true });
    try {
      const from = (await this.settledSelection())?.event;
      const { level, filter } = this.state;
      const found = await this.ask('trace.find', { search, direction, from });
      if (serial !== this.searches || level !== this.state.level || filter !== this.state.filter) return 'cancelled';
      await this.jump(found);
      return found ? 'found' : 'absent';
    } finally {
      if (serial === this.searches) this.store.setState({ isSearching: false });
    }
  }

  cancelFind(): void {
    this.searches++;
    this.store.setState({ isSearching: false });
    void this.ask('trace.cancelFind', {});
  }

  stepMarker(direction: 1 | -1): Promise<void> {
    return this.inTurn(async () => {
      const event = await this.ask('trace.stepMarker', { direction, from: this.state.selected?.event });
      if (event) await this.visit(event);
    });
  }

  /** The selection once the keys pressed so far have had their effect. */
  settledSelection(): Promise<Row | undefined> {
    return this.inTurn(async () => this.state.selected);
  }

  /** The request does not wait its turn, so it also ends a slow search for the selection under the old filter. */
  private async change(request: Promise<void>): Promise<void> {
    this.changes++;
    const relocated = this.inTurn(() => request.then(() => this.relocate()));
    await Promise.all([request, relocated]).finally(() => this.changes--);
  }

  private inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(task);
    this.queue = result.catch(() => {});
    return result;
  }

  private currentStop(): Stop | undefined {
    const { selected, page } = this.state;
    return selected && { event: selected.event, level: page.layout.level };
  }

  private async visit(event: EventRef): Promise<void> {
    const from = this.currentStop();
    await this.reveal(event);
    if (!from || isSameEvent(from.event, event)) return;
    this.store.setState({ back: [...this.state.back, from].slice(-LONGEST_HISTORY), forward: [] });
  }

  private async reveal(event: EventRef): Promise<void> {
    const place = await this.busyWith(this.ask('trace.reveal', { event }));
    this.anchor = event;
    this.store.setState({ level: place.layout.level });
    await this.show(place, 'centre');
  }

  private async expand(event: EventRef, isExpanded: boolean, isDeep: boolean): Promise<void> {
    this.anchor = event;
    await this.ask('trace.setExpanded', { event, isExpanded, isDeep });
    await this.relocate();
  }

  private async relocate(): Promise<void> {
    await this.show(await this.busyWith(this.ask('trace.locate', { event: this.anchor })), 'steady');
  }

  private async selectRow(row: number | undefined): Promise<void> {
    if (row === undefined) return;
    await this.show({ layout: this.state.page.layout, row }, 'nearest', true);
    this.anchor = this.state.selected?.event;
  }

  private async busyWith<Result>(answer: Promise<Result>): Promise<Result> {
    this.store.setState({ isBusy: true });
    return answer.finally(() => this.store.setState({ isBusy: false }));
  }

  /** Selects the place's row. `steady` keeps the selection at its height on the screen; `unmoved` does not scroll. */
  private async show(
    { layout, row }: Place,
    scrolling: 'nearest' | 'centre' | 'steady' | 'unmoved',
    mayReuseRows = false,
  ): Promise<void> {
    const { top: oldTop, visible, selectedRow, selected } = this.state;
    const isOnScreen = (one: number): boolean => one >= oldTop - 1 && one < oldTop + visible;
    const centred = Math.round(row - visible / 2 + 1);
    const wanted = {
      nearest: topShowing(this.scroll, row),
      centre: row >= oldTop && row + 2 <= oldTop + visible ? oldTop : centred,
      steady: isOnScreen(selectedRow) ? oldTop + row - selectedRow : centred,
      unmoved: oldTop,
    }[scrolling];
    const top = clampedTop({ count: layout.progress < 1 ? Infinity : layout.rowCount, top: wanted, visible });
    const page = mayReuseRows && this.holds(top) ? this.state.page : await this.fetch(top);
    const shown: Row | undefined = page.rows[row - page.first];
    this.store.setState({
      page,
      top,
      selectedRow: row,
      selected: shown ?? (layout.rowCount > 0 ? selected : undefined),
    });
    // The rows were renumbered in between, as they are once at the end of a load.
    if (page.layout.version !== layout.version) await this.relocate();
  }

  private fetch(top: number): Promise<RowWindow> {
    const count = Math.min(MOST_FETCHED, Math.ceil(this.state.visible) + 2 * MARGIN);
    return this.ask('trace.rows', { first: Math.max(0, Math.floor(top) - MARGIN), count });
  }

  private holds(top: number): boolean {
    const { page } = this.state;
    const { first, end } = rowsOnScreen({ ...this.scroll, top });
    return first >= page.first && end <= page.first + page.rows.length;
  }

  /** Fetches the rows on screen again. */
  private refresh(): void {
    if (this.isRefreshQueued) return;
    this.isRefreshQueued = true;
    void this.inTurn(async () => {
      this.isRefreshQueued = false;
      if (!this.isStale && this.holds(this.state.top)) return;
      this.isStale = false;
      const page = await this.fetch(this.state.top);
      if (page.layout.version === this.state.page.layout.version) return this.take(page);
      this.store.setState({ hasFetched: true });
      // After a change of level or filter, its own turn is still to come.
      if (this.changes === 0) await this.show(await this.ask('trace.locate', { event: this.anchor }), 'unmoved');
    });
  }

  /** For rows that are numbered as those on screen are. */
  private take(page: RowWindow): void {
    const { selected, selectedRow, top } = this.state;
    this.store.setState({ page, hasFetched: true, selected: page.rows[selectedRow - page.first] ?? selected });
    this.scrollTo(top);
  }
}
