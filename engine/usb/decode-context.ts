import type { Timestamp } from '../capture/records.ts';
import type { TimeColumns } from '../trace/columns.ts';
import { NS_PER_SECOND } from '../trace/trace-time.ts';
import type { Trace } from '../trace/trace.ts';
import { DeviceTracker } from './devices/device-tracker.ts';

const MOST_WARNINGS = 100;

/** What the decoders of one trace share. */
export class DecodeContext {
  readonly devices: DeviceTracker;
  private hasOrigin = false;

  constructor(readonly trace: Trace) {
    this.devices = new DeviceTracker(trace);
  }

  /** Writes a file time into a row as time since the first event. */
  storeTime(chunk: TimeColumns, row: number, time: Timestamp): void {
    const { origin } = this.trace.facts;
    if (!this.hasOrigin) {
      origin.seconds = time.seconds;
      origin.nanoseconds = time.nanoseconds;
      this.hasOrigin = true;
    }
    const nanoseconds = time.nanoseconds - origin.nanoseconds;
    const borrow = nanoseconds < 0 ? 1 : 0;
    chunk.seconds[row] = time.seconds - origin.seconds - borrow;
    chunk.nanoseconds[row] = nanoseconds + borrow * NS_PER_SECOND;
  }

  warn(message: string): void {
    const { warnings } = this.trace.facts;
    if (warnings.length > MOST_WARNINGS || warnings.includes(message)) return;
    warnings.push(warnings.length < MOST_WARNINGS ? message : 'Further warnings about this capture are not listed.');
  }
}
