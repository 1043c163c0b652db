import { List, type Value } from './value.ts';

/** The position that `first`, `next`, `more`, `last` and `prev` share. It stops one step outside either end. */
export class ListIterator {
  private position = -1;

  first(list: Value): Value {
    return this.moveTo(list, 0);
  }

  last(list: Value): Value {
    return list instanceof List ? this.moveTo(list, list.length - 1) : null;
  }

  next(list: Value): Value {
    return this.moveTo(list, this.position + 1);
  }

  prev(list: Value): Value {
    return this.moveTo(list, this.position - 1);
  }

  more(list: Value): Value {
    if (!(list instanceof List)) return null;
    return this.position >= 0 && this.position < list.length ? 1 : 0;
  }

  private moveTo(list: Value, position: number): Value {
    if (!(list instanceof List)) return null;
    this.position = Math.max(-1, Math.min(position, list.length));
    return list.at(this.position);
  }
}
