import { messageOf } from '../common/errors.ts';
import { MIB } from './limits.ts';
import { createOutbox, decodeRecords, OutboxReader, recordSize } from './outbox.ts';
import type { RunEvent, RunListener } from './runner-types.ts';

/** Moves events from a run's outbox to its listener, in order and one batch at a time. */
export class EventPump {
  readonly outbox = createOutbox();
  private readonly reader = new OutboxReader(this.outbox);
  private lastDelivery = Promise.resolve();
  private batchesInFlight = 0;
  private bytesPassed = 0;
  private hasListenerFailed = false;

  constructor(
    private readonly listener: RunListener,
    private readonly limitMiB: number,
    private readonly abort: (reason: string) => void,
  ) {}

  /** Settles when the listener has dealt with all that was collected. */
  get delivered(): Promise<void> {
    return this.lastDelivery;
  }

  get isIdle(): boolean {
    return this.batchesInFlight === 0;
  }

  collect(): void {
    const records = this.reader.take();
    if (records.length > 0) this.deliver(records.length, () => decodeRecords(records));
  }

  /** Only while the worker waits for it. */
  empty(oversized: RunEvent | undefined): void {
    this.collect();
    this.reader.rewind();
    if (oversized) this.deliver(recordSize(oversized), () => [oversized]);
  }

  private deliver(bytes: number, decode: () => RunEvent[]): void {
    this.bytesPassed += bytes;
    if (this.bytesPassed > this.limitMiB * MIB) {
      this.abort(`The script was ended because its output and markers passed the limit of ${this.limitMiB} MiB.`);
    }
    this.batchesInFlight++;
    this.lastDelivery = this.lastDelivery.then(async () => {
      try {
        if (!this.hasListenerFailed) await this.listener.onEvents?.(decode());
      } catch (error) {
        this.hasListenerFailed = true;
        this.abort(`The script's output could not be kept: ${messageOf(error)}`);
      } finally {
        this.batchesInFlight--;
      }
    });
  }
}
