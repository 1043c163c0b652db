import type { TraceTime } from '../../engine/trace/trace-time.ts';
import { type EventRef, Level } from '../../engine/trace/vocabulary.ts';
import type {
  DeviceNode,
  Row,
  RowLayout,
  RowWindow,
  TimeRange,
  ViewFilter,
  ViewStatus,
} from '../../engine/view/view-types.ts';

/** A place in the history of jumps. */
export interface Stop {
  event: EventRef;
  level: Level;
}

export interface ViewState {
  /** This and the next three are as the worker last reported. */
  view: ViewStatus;
  isLoading: boolean;
  loadFraction?: number;
  exportFraction?: number;
  hasReport: boolean;
  devices: DeviceNode[];

  /** These two are as the user asked; `page` follows. */
  level: Level;
  filter: ViewFilter;
  /** The rows on screen, and some around them. */
  page: RowWindow;
  hasFetched: boolean;
  top: number;
  visible: number;
  selectedRow: number;
  selected?: Row;
  back: Stop[];
  forward: Stop[];

  timeReference?: TraceTime;
  /** The timeline's range, unless it shows the whole trace. */
  zoom?: TimeRange;
  dismissedWarnings: string[];
  isBusy: boolean;
  isSearching: boolean;
}

/** Of a trace of which nothing has been read yet. */
export function firstViewState(filter: ViewFilter): ViewState {
  const layout: RowLayout = { version: 0, level: Level.Transfer, rowCount: 0, progress: 0 };
  const facts = {
    format: '',
    contents: [],
    origin: { seconds: 0, nanoseconds: 0 },
    timeResolutionNs: 1,
    hasUnrealTimes: false,
  };
  return {
    view: {
      summary: { facts, counts: [0, 0, 0, 0], durationNs: 0 },
      layout,
      markers: { revision: 0, count: 0, groups: [] },
      warnings: [],
      textRevision: 0,
      isSettled: false,
    },
    isLoading: true,
    hasReport: false,
    devices: [],
    level: layout.level,
    filter,
    page: { layout, first: 0, rows: [] },
    hasFetched: false,
    top: 0,
    visible: 30,
    selectedRow: 0,
    back: [],
    forward: [],
    dismissedWarnings: [],
    isBusy: false,
    isSearching: false,
  };
}
