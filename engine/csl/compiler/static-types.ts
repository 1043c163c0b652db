import type { ArithmeticOperator, OrderOperator } from '../syntax/tree.ts';
import type { Value } from '../values/value.ts';

/** The kinds of value that an expression may have, as a set of the bits below. */
export type StaticType = number;

export const INTEGER = 1;
const STRING = 2;
export const NULL = 4;
/** A list, raw or map. */
export const COMPOUND = 8;
export const ANY = INTEGER | STRING | NULL | COMPOUND;

const KINDS = [INTEGER, STRING, NULL, COMPOUND];

export function typeOfValue(value: Value): StaticType {
  if (typeof value === 'number') return INTEGER;
  if (typeof value === 'string') return STRING;
  return value === null ? NULL : COMPOUND;
}

function resultOfKinds(operator: ArithmeticOperator | OrderOperator, a: StaticType, b: StaticType): StaticType {
  if (a === NULL) return b;
  if (b === NULL) return a;
  if (a === INTEGER && b === INTEGER) return INTEGER;
  if (operator === '+') return (a | b) & COMPOUND ? COMPOUND | NULL : STRING;
  // Two strings can be ordered.
  return a === STRING && b === STRING ? INTEGER | NULL : NULL;
}

/** Leaves out the null that a division by zero gives. */
export function resultType(operator: ArithmeticOperator | OrderOperator, a: StaticType, b: StaticType): StaticType {
  let result = 0;
  for (const left of KINDS) {
    for (const right of KINDS) if (a & left && b & right) result |= resultOfKinds(operator, left, right);
  }
  return result;
}

/**
 * The types of one routine's locals. Each has the union of all that is assigned to it, and also null wherever it may
 * be read before its first assignment. Code is generated again and again until a pass widens none of them.
 */
export class LocalTypes {
  widened = false;
  private readonly types = new Map<string, StaticType>();
  /** The locals that are sure to have been assigned at the current point, and the order in which they became so. */
  private readonly assigned = new Set<string>();
  private readonly trail: string[] = [];

  read(name: string): StaticType {
    return (this.types.get(name) ?? 0) | (this.assigned.has(name) ? 0 : NULL);
  }

  isAssigned(name: string): boolean {
    return this.assigned.has(name);
  }

  assign(name: string, type: StaticType): void {
    const before = this.types.get(name) ?? 0;
    this.widened ||= (type & ~before) !== 0;
    this.types.set(name, before | type);
    if (this.assigned.has(name)) return;
    this.assigned.add(name);
    this.trail.push(name);
  }

  /** Generates code that may not run, or not to its end. */
  conditionally(generate: () => void): void {
    const { length } = this.trail;
    generate();
    for (const name of this.trail.splice(length)) this.assigned.delete(name);
  }
}
