import { rowsOf, WalkBudget } from './operators.ts';
import { checkStringLength, List, Raw, type Value } from './value.ts';

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '"': '\\"', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function hexDigits({ data, length }: Raw): string {
  checkStringLength(2 * length);
  return Buffer.from(data.buffer, data.byteOffset, length).toString('hex').toUpperCase();
}

function literal(value: Value, depth: number, budget: WalkBudget): string {
  if (typeof value === 'string') return `"${value.replace(/[\\"\t\n\r]/g, (character) => ESCAPES[character])}"`;
  if (typeof value === 'number' || value === null) return String(value);
  if (value instanceof Raw) return `'${hexDigits(value)}'`;
  if (!(value instanceof List)) return `Map(${literal(rowsOf(value), depth, budget)})`;
  budget.enter(depth, value.length);
  let length = 0;
  const elements = value.toArray().map((item) => {
    const text = literal(item, depth + 1, budget);
    checkStringLength((length += text.length + 2));
    return text;
  });
  return value.isArray ? `Array([${elements.join(', ')}])` : `[${elements.join(', ')}]`;
}

/** A value as a script would write it. Throws `ScriptError` if that exceeds a limit. */
export function toLiteral(value: Value): string {
  return literal(value, 0, new WalkBudget());
}

/** A value as output shows it: a string as it is, null as nothing, raw bytes as hexadecimal digits. */
export function toText(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === null) return '';
  return value instanceof Raw ? hexDigits(value) : toLiteral(value);
}
