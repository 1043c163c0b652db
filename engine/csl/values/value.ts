import { LIMITS } from '../syntax/limits.ts';
import { limitExceeded } from '../runtime/script-error.ts';
import { Raw } from './raw.ts';

export { Raw };

/** A script value. Numbers are always signed 32-bit integers: whoever makes one applies `| 0`. */
export type Value = number | string | null | List | Raw | RowMap;

/** The result of `Map()`: rows found by their first element. */
export class RowMap {
  owner: object | null = null;

  constructor(readonly rows: ReadonlyMap<number | string, List>) {}

  get length(): number {
    return this.rows.size;
  }

  at(key: number | string): Value {
    return this.rows.get(key) ?? null;
  }
}

/** What the versions of one list have in common: the newest elements, and how to undo each overwrite. */
interface History {
  readonly items: Value[];
  /** Pairs of a position in `items` and the value that it held before. */
  readonly undo: Value[];
}

const NO_ITEMS: Value[] = [];
/** Lists shorter than this are simply copied. */
const SHORT = 8;

/**
 * An immutable list whose changed versions are made in constant time. A new version takes over the element array and
 * notes what it overwrites; the old one rebuilds its elements from those notes only if it is ever read again.
 */
export class List {
  /** The variable or list that holds the only reference to this one, and so may change it in place. See store.ts. */
  owner: object | null = null;
  /** Null while no other version uses `items`. */
  history: History | null = null;
  private undoLength = 0;
  // Without `declare` these would start as undefined, and V8 would then check their types at every use.
  declare items: Value[];
  declare start: number;
  declare length: number;
  /** How many elements can be read straight from `items`: all in the newest version, none in an older one. */
  declare direct: number;

  private constructor(
    items: Value[],
    start: number,
    length: number,
    /** Made by `Array()`. */
    readonly isArray: boolean,
  ) {
    this.items = items;
    this.start = start;
    this.direct = this.length = length;
  }

  /** Takes over `items`, which the caller must not use again. */
  static of(items: Value[], isArray = false): List {
    return new List(items, 0, items.length, isArray);
  }

  /** Null outside the list. */
  at(index: number): Value {
    return index >>> 0 < this.direct ? this.items[(this.start + index) | 0] : this.olderAt(index);
  }

  private olderAt(index: number): Value {
    if (index < 0 || index >= this.length) return null;
    if (this.history!.undo.length === this.undoLength) return this.history!.items[this.start + index];
    this.separate();
    return this.items[index];
  }

  toArray(): Value[] {
    if (this.direct !== this.length) this.separate();
    return this.items.slice(this.start, this.start + this.length);
  }

  /** An equal list that nothing else refers to yet, so that `put` may be used on it. */
  fork(): List {
    if (this.length < SHORT || this.direct === 0) return List.of(this.toArray(), this.isArray);
    const next = new List(this.items, this.start, this.length, this.isArray);
    next.history = this.history ??= { items: this.items, undo: [] };
    this.undoLength = this.history.undo.length;
    this.items = NO_ITEMS;
    this.direct = 0;
    return next;
  }

  /** Changes a list that came from `fork`. A gap is filled with null. */
  put(index: number, value: Value): void {
    if (index >= this.length) {
      checkListLength(index + 1);
      for (let gap = this.length; gap < index; gap++) this.items.push(null);
      this.items.push(value);
      this.direct = this.length = index + 1;
      return;
    }
    if (this.history !== null) {
      // Once the notes outgrow the list a copy is cheaper, and old versions stop holding on to new notes.
      if (this.history.undo.length > this.length) this.separate();
      else this.history.undo.push(this.start + index, this.items[this.start + index]);
    }
    this.items[this.start + index] = value;
  }

  /** Like `put`, but adds an element in front. */
  putInFront(value: Value): void {
    if (this.start === 0) {
      // Less than the length, or `tail` would give the room back at once.
      const room = (this.length >> 1) + 1;
      this.items = Array<Value>(room).fill(null).concat(this.items);
      this.start = room;
      this.history = null;
    }
    this.start--;
    this.direct = ++this.length;
    this.put(0, value);
  }

  /** All elements but the first. */
  tail(): List {
    const rest = this.fork();
    if (rest.length === 0) return rest;
    rest.start++;
    rest.direct = --rest.length;
    if (rest.start > rest.length) rest.separate();
    return rest;
  }

  /** Gives this version an element array of its own. */
  private separate(): void {
    const { history, start, length } = this;
    const items = (history?.items ?? this.items).slice(start, start + length);
    if (history !== null && this.direct !== length) {
      for (let entry = history.undo.length - 2; entry >= this.undoLength; entry -= 2) {
        const index = (history.undo[entry] as number) - start;
        if (index >= 0 && index < length) items[index] = history.undo[entry + 1];
      }
    }
    this.items = items;
    this.start = 0;
    this.direct = this.length;
    this.history = null;
    this.undoLength = 0;
  }
}

export function checkListLength(length: number): void {
  if (length > LIMITS.listLength) throw limitExceeded('A list', LIMITS.listLength, 'elements');
}

export function checkStringLength(length: number): void {
  if (length > LIMITS.stringLength) throw limitExceeded('A string', LIMITS.stringLength, 'characters');
}

export function isTrue(value: Value): boolean {
  if (typeof value === 'number') return value !== 0;
  return value !== null && value.length !== 0;
}

export type TypeName = 'integer' | 'string' | 'null' | 'list' | 'array' | 'raw' | 'map';

export function typeName(value: Value): TypeName {
  if (typeof value === 'number') return 'integer';
  if (typeof value === 'string') return 'string';
  if (value === null) return 'null';
  if (value instanceof List) return value.isArray ? 'array' : 'list';
  return value instanceof Raw ? 'raw' : 'map';
}
