import { messageOf } from '../../common/errors.ts';
import { rowsOf, WalkBudget } from '../../csl/values/operators.ts';
import { List, Raw, type Value } from '../../csl/values/value.ts';
import type { PlainValue } from '../run-types.ts';

/** A copy that can be posted to another thread. Throws `ScriptError` if the value exceeds a limit. */
export function toPlain(value: Value, depth = 0, budget = new WalkBudget()): PlainValue {
  if (value === null || typeof value === 'number') return value;
  if (typeof value === 'string' || value instanceof Raw) {
    // Characters and bytes are cheap, but a list may hold the same large value millions of times.
    budget.enter(0, value.length >> 3);
    return typeof value === 'string' ? value : new Uint8Array(value.bytes);
  }
  const list = value instanceof List ? value : rowsOf(value);
  budget.enter(depth, list.length);
  return list.toArray().map((item) => toPlain(item, depth + 1, budget));
}

/** For showing many variables at once: one that is too large to copy appears as the reason. */
export function toPlainRecord(entries: Iterable<readonly [string, Value]>): Record<string, PlainValue> {
  const shown = (value: Value): PlainValue => {
    try {
      return toPlain(value);
    } catch (error) {
      return `(${messageOf(error)})`;
    }
  };
  return Object.fromEntries(Array.from(entries, ([name, value]) => [name, shown(value)]));
}
