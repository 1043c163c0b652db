import type { Marker } from '../../library/api.ts';
import type { RunEvent } from '../../runner/runner-types.ts';
import type { EventRef } from '../../trace/vocabulary.ts';
import type { JsonValue } from '../json-values.ts';
import { Spool } from './spool.ts';

/** All that a run put out, held until its turn to be printed. */
export class Transcript {
  readonly output = new Spool<string>();
  /** An event that was marked twice is here twice. */
  readonly markers = new Spool<Marker>();
  readonly notifications = new Spool<{ id: number; params: JsonValue }>();
  /** Those that the script opened for writing. */
  readonly files = new Set<string>();
  /** Where the last GotoEvent led. */
  goTo: EventRef | undefined;

  /** Keeps what every form of output needs. */
  note(events: RunEvent[]): void {
    for (const one of events) {
      if (one.kind === 'fileOpened') this.files.add(one.path);
      else if (one.kind === 'goTo') this.goTo = one.event;
    }
  }

  close(): void {
    for (const spool of [this.output, this.markers, this.notifications]) spool.close();
  }
}
