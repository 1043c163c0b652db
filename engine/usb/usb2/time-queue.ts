import type { Timestamp } from '../../capture/records.ts';

/** Past this many, the earliest are let go, so that a file of nothing but bus events needs no more memory. */
const MOST_WAITING = 4096;

const isAfter = (left: Timestamp, right: Timestamp): boolean =>
  left.seconds > right.seconds || (left.seconds === right.seconds && left.nanoseconds > right.nanoseconds);

/** Holds events that a file lists out of order until the packets have reached their time. */
export class TimeQueue {
  private readonly waiting: (Timestamp & { release(): void })[] = [];

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  add({ seconds, nanoseconds }: Timestamp, release: () => void): void {
    const { waiting } = this;
    const entry = { seconds, nanoseconds, release };
    let position = waiting.length;
    while (position > 0 && isAfter(waiting[position - 1], entry)) position--;
    waiting.splice(position, 0, entry);
    if (waiting.length > MOST_WAITING) this.release(MOST_WAITING / 2);
  }

  releaseUpTo(time: Timestamp): void {
    let due = 0;
    while (due < this.waiting.length && !isAfter(this.waiting[due], time)) due++;
    if (due > 0) this.release(due);
  }

  releaseAll(): void {
    this.release(this.waiting.length);
  }

  private release(count: number): void {
    for (const entry of this.waiting.splice(0, count)) entry.release();
  }
}
