import { limitExceeded } from '../runtime/script-error.ts';
import { LIMITS } from '../syntax/limits.ts';
import type { ArithmeticOperator, OrderOperator } from '../syntax/tree.ts';
import { checkListLength, checkStringLength, List, Raw, RowMap, type Value } from './value.ts';

const ANY_CHARACTER = /[^]/;

type Operation = (a: Value, b: Value) => Value;

/** The result for operand types that an operator does not define: null is skipped, and anything else gives null. */
function skipNull(a: Value, b: Value): Value {
  if (a === null) return b;
  return b === null ? a : null;
}

function onIntegers(operation: (a: number, b: number) => number | null): Operation {
  return (a, b) => (typeof a === 'number' && typeof b === 'number' ? operation(a, b) : skipNull(a, b));
}

function ordering(holds: (a: number | string, b: number | string) => boolean): Operation {
  return (a, b) => {
    if (typeof a === 'object' || typeof b === 'object' || typeof a !== typeof b) return skipNull(a, b);
    return holds(a, b) ? 1 : 0;
  };
}

function joinLists(a: List, b: List): List {
  checkListLength(a.length + b.length);
  if (b.length > 8 * (a.length + 1) && a.isArray === b.isArray) {
    const longer = b.fork();
    for (let index = a.length - 1; index >= 0; index--) longer.putInFront(a.at(index));
    return longer;
  }
  const joined = a.fork();
  for (let index = 0; index < b.length; index++) joined.put(joined.length, b.at(index));
  return joined;
}

function joinStrings(a: string, b: string): string {
  const { length } = a.length > b.length ? a : b;
  checkStringLength(a.length + b.length);
  const joined = a + b;
  // V8 keeps each appended piece as a node of some 32 bytes until the text is read. Reading it each time that it has
  // grown by a sixteenth frees them, and still takes linear time in all.
  const step = Math.max(16, 27 - Math.clz32(length));
  if (joined.length >> step !== length >> step) ANY_CHARACTER.test(joined);
  return joined;
}

function add(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return (a + b) | 0;
  if (typeof a !== 'object' && typeof b !== 'object') return joinStrings(String(a), String(b));
  if (a instanceof List) {
    if (b instanceof List) return joinLists(a, b);
    if (typeof b !== 'object') return joinLists(a, List.of([b]));
  }
  if (b instanceof List && typeof a !== 'object') return joinLists(List.of([a]), b);
  return a instanceof Raw && b instanceof Raw ? a.concat(b) : skipNull(a, b);
}

/** Whether `+` made `sum` without copying `left`, so that its time did not depend on the length of that. */
export function isGrownFrom(left: Value, sum: Value): boolean {
  if (left instanceof List) return sum instanceof List && sum.history !== null && sum.history === left.history;
  return left instanceof Raw ? sum instanceof Raw && sum.data === left.data : typeof left === 'string';
}

export const OPERATIONS: Readonly<Record<ArithmeticOperator | OrderOperator, Operation>> = {
  '+': add,
  '-': onIntegers((a, b) => (a - b) | 0),
  '*': onIntegers(Math.imul),
  '/': onIntegers((a, b) => (b === 0 ? null : (a / b) | 0)),
  '%': onIntegers((a, b) => (b === 0 ? null : (a % b) | 0)),
  '<<': onIntegers((a, b) => a << b),
  '>>': onIntegers((a, b) => a >> b),
  '&': onIntegers((a, b) => a & b),
  '^': onIntegers((a, b) => a ^ b),
  '|': onIntegers((a, b) => a | b),
  '<': ordering((a, b) => a < b),
  '>': ordering((a, b) => a > b),
  '<=': ordering((a, b) => a <= b),
  '>=': ordering((a, b) => a >= b),
};

/** Bounds a walk through nested lists. A few doublings make a list that is small in memory but endless to visit. */
export class WalkBudget {
  private elements = 0;

  enter(depth: number, elements: number): void {
    if (depth >= LIMITS.valueNesting) throw limitExceeded('The nesting of a list', LIMITS.valueNesting, 'levels');
    this.elements += elements;
    if (this.elements > LIMITS.valueElements) throw limitExceeded('A nested list', LIMITS.valueElements, 'elements');
  }
}

export function rowsOf(map: RowMap): List {
  return List.of([...map.rows.values()]);
}

export function equal(a: Value, b: Value, depth = 0, budget?: WalkBudget): boolean {
  if (a === b) return true;
  if (a instanceof List) {
    if (!(b instanceof List) || a.length !== b.length || a.isArray !== b.isArray) return false;
    (budget ??= new WalkBudget()).enter(depth, a.length);
    for (let index = 0; index < a.length; index++) {
      if (!equal(a.at(index), b.at(index), depth + 1, budget)) return false;
    }
    return true;
  }
  if (a instanceof Raw) {
    if (!(b instanceof Raw) || a.length !== b.length) return false;
    for (let index = 0; index < a.length; index++) if (a.data[index] !== b.data[index]) return false;
    return true;
  }
  if (!(a instanceof RowMap && b instanceof RowMap) || a.rows.size !== b.rows.size) return false;
  budget ??= new WalkBudget();
  return [...a.rows].every(([key, row]) => equal(row, b.rows.get(key) ?? null, depth + 1, budget));
}

/** `container[index]`. */
export function element(container: Value, index: Value): Value {
  if (container instanceof RowMap && typeof index === 'string') return container.at(index);
  if (typeof index !== 'number' || typeof container === 'number' || container === null) return null;
  return typeof container === 'string' ? (container[index] ?? null) : container.at(index);
}

export function head(value: Value): Value {
  return value instanceof List ? value.at(0) : null;
}

export function tail(value: Value): Value {
  return value instanceof List ? value.tail() : null;
}
