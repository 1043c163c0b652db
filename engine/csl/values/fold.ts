import { ScriptError } from '../runtime/script-error.ts';
import type { Chain, Definition, Expression } from '../syntax/tree.ts';
import { OPERATIONS } from './operators.ts';
import { List, Raw, type Value } from './value.ts';

/** The value of a constant, or undefined if the name is not one or its value is known only at run time. */
export type ConstantLookup = (name: string) => Value | undefined;

/** A longer string is left to the run, whose limits on time and memory do not reach the compiler. */
const LONGEST_FOLDED_STRING = 65_536;

function foldChain({ first, steps }: Chain, lookUp: ConstantLookup): Value | undefined {
  let left = fold(first, lookUp);
  for (const { operator, operand } of steps) {
    if (left === undefined || typeof left === 'object' || !(operator in OPERATIONS)) return undefined;
    const right = fold(operand, lookUp);
    if (right === undefined || typeof right === 'object') return undefined;
    try {
      // Null comes from a division by zero, which must warn when it runs.
      left = OPERATIONS[operator as keyof typeof OPERATIONS](left, right) ?? undefined;
      if (typeof left === 'string' && left.length > LONGEST_FOLDED_STRING) return undefined;
    } catch (error) {
      if (error instanceof ScriptError) return undefined;
      throw error;
    }
  }
  return left;
}

/** The value of an expression made of literals, constants and arithmetic; otherwise undefined. */
export function fold(expression: Expression, lookUp: ConstantLookup): Value | undefined {
  switch (expression.kind) {
    case 'literal':
      return expression.value instanceof Uint8Array ? new Raw(expression.value) : expression.value;
    case 'variable':
      return lookUp(expression.name.text);
    case 'chain':
      return foldChain(expression, lookUp);
    case 'list': {
      const items: Value[] = [];
      for (const item of expression.elements) {
        const value = fold(item, lookUp);
        if (value === undefined) return undefined;
        items.push(value);
      }
      return List.of(items);
    }
    case 'unary': {
      const operand = fold(expression.operand, lookUp);
      if (typeof operand !== 'number') return undefined;
      if (expression.operator === '-') return -operand | 0;
      return expression.operator === '~' ? ~operand : undefined;
    }
    default:
      return undefined;
  }
}

/** The first value of each global and constant, where that is known without running anything. */
export function foldGlobals(definitions: readonly Definition[]): Map<string, Value | undefined> {
  const values = new Map<string, Value | undefined>();
  const lookUp: ConstantLookup = (name) => values.get(name);
  for (const definition of definitions) {
    if (definition.kind === 'global' && definition.value)
      values.set(definition.name.text, fold(definition.value, lookUp));
  }
  return values;
}
