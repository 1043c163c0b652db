/** The two lanes of a PIPE dump, merged into records in the order of their starts. */
import { timeOfNs } from '../../trace/trace-time.ts';
import { Direction } from '../../trace/vocabulary.ts';
import type { CaptureReader } from '../format.ts';
import type { RecordSink } from '../records.ts';
import { Lane } from './lane.ts';
import type { LinkEvent } from './link-event.ts';
import { USB3_CONTENT } from './usb3-frame.ts';

/** `tx` is host to device. */
export type Side = 'tx' | 'rx';
export const SIDES: readonly Side[] = ['tx', 'rx'];

export type LinkSink = Pick<RecordSink, 'usb3Record' | 'store' | 'describe' | 'warn'>;

/** Events wait for the other lane, which may be silent or come later in the file, up to this much memory. */
const MOST_WAITING_BYTES = 64 * 1024 * 1024;
const BYTES_PER_EVENT = 200;
const TOLERATED_DISORDER_NS = 1000;

class EventQueue {
  private incoming: LinkEvent[] = [];
  private outgoing: LinkEvent[] = [];

  push(event: LinkEvent): void {
    this.incoming.push(event);
  }

  peek(): LinkEvent | undefined {
    if (this.outgoing.length === 0) [this.outgoing, this.incoming] = [this.incoming.reverse(), this.outgoing];
    return this.outgoing.at(-1);
  }

  drop(): void {
    this.outgoing.pop();
  }
}

export class PipeLink {
  readonly lanes: Record<Side, Lane> = { tx: this.createLane('tx'), rx: this.createLane('rx') };
  /** What the lanes' times count from, so that they stay exact where a dump counts from 1970. */
  originSeconds = 0;
  /** The latest time that the dump has reached. */
  now = 0;
  private readonly queues: Record<Side, EventQueue> = { tx: new EventQueue(), rx: new EventQueue() };
  private readonly warned = new Set<string>();
  private waitingBytes = 0;
  private lastStart = -Infinity;

  constructor(private readonly sink: LinkSink) {
    sink.describe(USB3_CONTENT, 1);
  }

  /** Wraps the reader that feeds the lanes, so that what they hold is kept at the end and at damage. */
  readerFor(source: CaptureReader): CaptureReader {
    return {
      push: (piece) => source.push(piece),
      finish: () => {
        source.finish();
        this.finish();
      },
      salvage: () => {
        source.salvage?.();
        this.finish();
      },
    };
  }

  finish(): void {
    for (const side of SIDES) this.lanes[side].finish(this.now);
    this.release(0);
  }

  private createLane(side: Side): Lane {
    const warnOnce = (kind: string, message: string): void => {
      if (!this.warned.has(side + kind)) this.sink.warn(message);
      this.warned.add(side + kind);
    };
    return new Lane({
      event: (event) => {
        this.queues[side].push(event);
        this.waitingBytes += BYTES_PER_EVENT + event.bytes.length;
        this.release(MOST_WAITING_BYTES);
      },
      lostStep: (time) =>
        warnOnce(
          'step',
          `The ${side} scrambler is out of step, first near ${Math.round(time)} ns of the dump: symbols are missing ` +
            `there, or the sender's scrambler is faulty. Decoding goes on from the idle symbols that follow.`,
        ),
      undecodable: (time) =>
        warnOnce(
          'key',
          `Packets on ${side}, first at ${Math.round(time)} ns of the dump, are shown as raw symbols: no COM or idle ` +
            `near them gives the scrambler's state.`,
        ),
    });
  }

  private release(mostWaitingBytes: number): void {
    for (;;) {
      const tx = this.queues.tx.peek();
      const rx = this.queues.rx.peek();
      if (!(tx && rx) && this.waitingBytes <= mostWaitingBytes) return;
      if (tx && (!rx || tx.start <= rx.start)) this.record('tx', tx);
      else if (rx) this.record('rx', rx);
    }
  }

  private record(side: Side, { unit, start, end, flags, count, bytes }: LinkEvent): void {
    this.queues[side].drop();
    this.waitingBytes -= BYTES_PER_EVENT + bytes.length;
    const time = Math.round(start);
    if (time < this.lastStart - TOLERATED_DISORDER_NS) {
      this.sink.warn('The two channels are too far apart in the file to be merged in order. Sort its rows by time.');
    }
    this.lastStart = time;
    const { seconds, nanoseconds } = timeOfNs(time);
    this.sink.usb3Record({
      seconds: this.originSeconds + seconds,
      nanoseconds,
      buffer: bytes,
      start: 0,
      length: bytes.length,
      offset: bytes.length > 0 ? this.sink.store(bytes) : 0,
      bus: 0,
      direction: side === 'tx' ? Direction.Out : Direction.In,
      unit,
      flags,
      count,
      durationNs: Math.max(0, Math.round(end) - time),
    });
  }
}
