import { hex } from '../../common/number-text.ts';
import type { PlainValue } from '../../vse/run-types.ts';
import type { ShownValue } from './debug-types.ts';

const LONGEST_STRING = 2000;
const LONGEST_PREVIEW = 120;
const MOST_CHILDREN = 1024;
const MOST_DESCENDANTS = 4096;
const DEEPEST = 8;

function preview(value: PlainValue, room: number): string {
  if (value === null || typeof value === 'number') return String(value);
  if (typeof value === 'string') return JSON.stringify(value.slice(0, room)) + (value.length > room ? '…' : '');
  if (!Array.isArray(value)) {
    const digits = Buffer.from(value.subarray(0, room / 2)).toString('hex');
    return `'${digits.toUpperCase()}${digits.length < 2 * value.length ? '…' : ''}'`;
  }
  let text = '';
  for (const [index, item] of value.entries()) {
    if (index > 0) text += ', ';
    if (text.length >= room) return `[${text}…]`;
    text += preview(item, Math.max(0, room - text.length - 1));
  }
  return `[${text}]`;
}

export function showValue(name: string, value: PlainValue, depth = 0, budget = { left: MOST_DESCENDANTS }): ShownValue {
  if (value === null) return { name, kind: 'null', text: 'null' };
  if (typeof value === 'string') return { name, kind: 'string', text: preview(value, LONGEST_STRING) };
  if (typeof value === 'number') {
    return { name, kind: 'integer', text: value >= 0 && value < 10 ? String(value) : `${value} (${hex(value >>> 0)})` };
  }
  const count = depth < DEEPEST ? Math.min(value.length, MOST_CHILDREN, budget.left) : 0;
  budget.left -= count;
  const children = Array.from({ length: count }, (_, index) =>
    showValue(`[${index}]`, value[index], depth + 1, budget),
  );
  if (count < value.length) {
    children.push({ name: '…', kind: 'note', text: `${value.length - count} more; watch one by its index` });
  }
  const text = `(${value.length}) ${preview(value, LONGEST_PREVIEW)}`;
  return { name, kind: Array.isArray(value) ? 'list' : 'raw', text, children };
}

export function showValues(values: Record<string, PlainValue>): ShownValue[] {
  return Object.entries(values).map(([name, value]) => showValue(name, value));
}
