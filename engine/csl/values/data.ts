import { ScriptError } from '../runtime/script-error.ts';
import { parseExpression } from '../syntax/parser.ts';
import { SourceFile } from '../syntax/source-file.ts';
import { fold } from './fold.ts';
import { WalkBudget } from './operators.ts';
import { checkListLength, checkStringLength, List, Raw, type Value } from './value.ts';

function imported(data: unknown, depth: number, budget: WalkBudget): Value {
  if (data === null || data === undefined) return null;
  if (typeof data === 'boolean') return data ? 1 : 0;
  if (typeof data === 'number' && (data === (data | 0) || data === data >>> 0)) return data | 0;
  if (data instanceof Uint8Array) return new Raw(new Uint8Array(data));
  if (typeof data === 'string') {
    checkStringLength(data.length);
    return data;
  }
  if (Array.isArray(data)) {
    checkListLength(data.length);
    budget.enter(depth, data.length);
    return List.of(Array.from(data, (item) => imported(item, depth + 1, budget)));
  }
  const shown = typeof data === 'number' ? data : `A value of type ${typeof data}`;
  throw new ScriptError(`${shown} is not a script value. Use 32-bit integers, strings, null and arrays.`, 'bad-value');
}

/** Also takes booleans, as 1 and 0, and a `Uint8Array`, as raw bytes. Throws `ScriptError` for anything else. */
export function fromData(data: unknown): Value {
  return imported(data, 0, new WalkBudget());
}

/** The value of a text such as `0x10`, `-3`, `"a"`, `'00FF'` or `[1, 2]`; undefined if it is not one exactly. */
export function parseValue(text: string): Value | undefined {
  const { expression, diagnostics } = parseExpression(new SourceFile('', text));
  if (expression === undefined || diagnostics.some(({ code }) => code !== 'unary-minus')) return undefined;
  // A date such as 2024-01-31 is not a subtraction, and "1 # 2" is not a number with a comment.
  if (expression.kind === 'chain' || expression.end - expression.start !== text.trim().length) return undefined;
  return fold(expression, () => undefined);
}
