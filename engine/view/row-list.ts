import { type EventRef, type Level, LEVELS } from '../trace/vocabulary.ts';
import { RankedBits } from './ranked-bits.ts';

/** Rows side by side, in trace order. */
export interface Siblings {
  readonly count: number;
  at(position: number): EventRef;
}

/** The outermost rows of a view. They mix levels, and cost two bits each however many there are. */
export class RowList implements Siblings {
  count = 0;
  /** For each level: which of its events are rows, and which rows are its events. */
  private readonly events = LEVELS.map(() => new RankedBits());
  private readonly positions = LEVELS.map(() => new RankedBits());

  add(level: Level, index: number): void {
    this.events[level].add(index);
    this.positions[level].add(this.count++);
  }

  has({ level, index }: EventRef): boolean {
    return this.events[level].has(index);
  }

  at(position: number): EventRef {
    const level: Level = this.positions.findIndex((positions) => positions.has(position));
    return { level, index: this.events[level].select(this.positions[level].rank(position)) };
  }
}
