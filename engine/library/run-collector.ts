import { remarksOn } from '../report/wording.ts';
import { recordSize } from '../runner/outbox.ts';
import type { RunEvent, RunOutcome } from '../runner/runner-types.ts';
import { eventKey } from '../trace/markers.ts';
import type { Verdict } from '../vse/run-types.ts';
import type { Marker, Notification, RunReport } from './api.ts';

/** For each list of a report. */
const MOST_ENTRIES = 100_000;
const MOST_BYTES = 16 * 1024 * 1024;

/** VS_RESULT has no value for a run-time error or a stop, so those take its UNKNOWN. */
const RESULT_CODES: Record<Verdict, number> = {
  ERROR: -5,
  STOPPED: -5,
  FAILED: 0,
  PASSED: 1,
  DONE: 2,
  PASSED_WARNING: 3,
  NOT_APPLICABLE: 4,
  PASSED_WITH_NOTE: 5,
};
const PARSE_ERROR = -3;

type ListName = keyof RunReport['omitted'];

/** Gathers a run's report in bounded memory. */
export class RunCollector {
  private readonly output: string[] = [];
  private readonly markers = new Map<number, Marker>();
  private readonly notifications: Notification[] = [];
  private readonly bytes = { output: 0, markers: 0, notifications: 0 };
  private readonly omitted = { output: 0, markers: 0, notifications: 0 };

  add(item: RunEvent): void {
    if (item.kind === 'report') {
      if (this.admits('output', this.output.length, item)) this.output.push(item.text);
    } else if (item.kind === 'mark') {
      const key = eventKey(item.event);
      const others = this.markers.size - Number(this.markers.has(key));
      if (this.admits('markers', others, item)) this.markers.set(key, { ...item.event, text: item.text });
    } else if (item.kind === 'notify' && this.admits('notifications', this.notifications.length, item)) {
      this.notifications.push({ id: item.id, params: item.params });
    }
  }

  report(trace: string, script: string, outcome: RunOutcome): RunReport {
    const { verdict, eventsDelivered, hasStarted } = outcome;
    const { output, notifications, omitted } = this;
    const code = verdict === 'ERROR' && !hasStarted ? PARSE_ERROR : RESULT_CODES[verdict];
    const lists = { output, markers: [...this.markers.values()], notifications, omitted };
    return { trace, script, verdict, code, eventsDelivered, ...lists, diagnostics: remarksOn(outcome) };
  }

  private admits(list: ListName, entries: number, item: RunEvent): boolean {
    if (entries < MOST_ENTRIES && (this.bytes[list] += recordSize(item)) <= MOST_BYTES) return true;
    this.omitted[list]++;
    return false;
  }
}
