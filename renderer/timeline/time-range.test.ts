import { expect, test } from 'vitest';
import { fractionAt, panned, ticksOf, wholeRange, zoomed } from './time-range.ts';

const WHOLE = wholeRange(10e9);

test('a zoom keeps the time under the pointer, and never leaves the trace', () => {
  const near = zoomed(WHOLE, 1000, fractionAt(WHOLE, 7e9), WHOLE);
  expect(fractionAt(near, 7e9)).toBeCloseTo(fractionAt(WHOLE, 7e9));
  expect(panned(near, 1e6, WHOLE).endNs).toBeCloseTo(WHOLE.endNs);
  expect(zoomed(near, 1e-6, 0.5, WHOLE)).toBe(WHOLE);
});

test('ticks are round, and can be told apart at any zoom', () => {
  const labels = (startNs: number, endNs: number) => ticksOf({ startNs, endNs }, 3).map(({ label }) => label);
  expect(labels(-1e6, 10.1e9)).toEqual(['0 s', '5 s', '10 s']);
  expect(labels(7e9 + 900, 7e9 + 3500)).toEqual(['7.000001 s', '7.000002 s', '7.000003 s']);
});
