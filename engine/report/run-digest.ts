import { counted } from '../common/number-text.ts';
import type { RunEvent } from '../runner/runner-types.ts';
import { eventKey } from '../trace/markers.ts';
import type { Trace } from '../trace/trace.ts';
import type { EventRef } from '../trace/vocabulary.ts';
import { MarkerTally } from './marker-tally.ts';
import { shortened } from './shortened.ts';
import { eventName } from './wording.ts';

const FIRST_LINES = 1000;
/** Scripts tend to end with a summary. */
const LAST_LINES = 200;
const FINDINGS = 100;

export interface Finding {
  event: EventRef;
  text: string;
}

/** What a report shows of a run. It stays small however much the script prints, and says what it leaves out. */
export class RunDigest {
  readonly markers: MarkerTally;
  private readonly firstMarkers = new Map<number, Finding>();
  private readonly firstLines: string[] = [];
  /** A ring. */
  private readonly lastLines: string[] = [];
  private laterLineCount = 0;

  constructor(trace: Trace) {
    this.markers = new MarkerTally(trace);
  }

  /** Gives a digest that was posted from another thread its methods back. */
  static revive(posted: RunDigest): RunDigest {
    Object.setPrototypeOf(posted.markers, MarkerTally.prototype);
    return Object.setPrototypeOf(posted, RunDigest.prototype);
  }

  add(events: RunEvent[]): void {
    for (const item of events) {
      if (item.kind === 'report') {
        if (this.firstLines.length < FIRST_LINES) this.firstLines.push(shortened(item.text));
        else this.lastLines[this.laterLineCount++ % LAST_LINES] = shortened(item.text);
      } else if (item.kind === 'mark') {
        this.markers.add(item.event);
        const key = eventKey(item.event);
        if (this.firstMarkers.size < FINDINGS || this.firstMarkers.has(key)) {
          this.firstMarkers.set(key, { event: item.event, text: shortened(item.text) });
        }
      }
    }
  }

  /** The first events that were marked, each with its last text. */
  findings(): Finding[] {
    return [...this.firstMarkers.values()];
  }

  /** One line for each finding, and one for the number of the rest. */
  findingLines(): string[] {
    const lines = this.findings().map(({ event, text }) => `${eventName(event)}: ${text}`);
    const rest = this.markers.size - lines.length;
    return rest > 0 ? [...lines, `and ${counted(rest, 'more marker')}`] : lines;
  }

  outputLines(): string[] {
    const omitted = this.laterLineCount - this.lastLines.length;
    const oldest = omitted > 0 ? this.laterLineCount % LAST_LINES : 0;
    const gap = omitted > 0 ? [`[${counted(omitted, 'line')} left out of this report]`] : [];
    return [...this.firstLines, ...gap, ...this.lastLines.slice(oldest), ...this.lastLines.slice(0, oldest)];
  }
}
