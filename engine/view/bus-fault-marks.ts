import type { Trace } from '../trace/trace.ts';
import { type EventRef, Level, LEVELS } from '../trace/vocabulary.ts';
import { busFaultNames, findBusFaults } from '../vse/members/bus-faults.ts';
import { lineageOf } from './event-order.ts';
import type { RowText } from './view-types.ts';

/**
 * Which events hold babble, a frame fault or a time-out. These depend on the packets around them and are in no column,
 * so they are known only as far as `step` has come. It is meant for a trace that has stopped growing.
 */
export class BusFaultMarks {
  isEmpty = true;
  private readonly search: Iterator<void>;
  /** By level. Most traces have no such fault, and then need no memory. */
  private readonly faults: (Uint16Array | undefined)[] = LEVELS.map(() => undefined);

  constructor(private readonly trace: Trace) {
    this.search = findBusFaults(trace, (packet, fault) => this.mark(packet, fault));
  }

  /** False when the whole trace has been examined. */
  step(): boolean {
    return !this.search.next().done;
  }

  has(level: Level, index: number): boolean {
    return !this.isEmpty && this.faultsOf(level, index) !== 0;
  }

  addedTo(text: RowText, { level, index }: EventRef): RowText {
    if (!this.has(level, index)) return text;
    return { ...text, problems: [...text.problems, ...busFaultNames(this.faultsOf(level, index))] };
  }

  private faultsOf(level: Level, index: number): number {
    return this.faults[level]?.[index] ?? 0;
  }

  private mark(packet: number, fault: number): void {
    this.isEmpty = false;
    for (const { level, index } of lineageOf(this.trace, { level: Level.Packet, index: packet })) {
      (this.faults[level] ??= new Uint16Array(this.trace.count(level)))[index] |= fault;
    }
  }
}
