import { expect, test } from 'vitest';
import { type Clock, timeText } from './time-text.ts';

const ROW = { time: { seconds: 9_000_000, nanoseconds: 999_999_999 }, deltaNs: 1500 };
const CLOCK: Clock = { mode: 'relative', origin: { seconds: 1_700_000_000, nanoseconds: 2 }, resolutionNs: 1 };

test.each<[Partial<Clock>, string]>([
  [{}, '9000000.999 999 999'],
  [{ resolutionNs: 1000 }, '9000000.999 999'],
  [{ reference: { seconds: 9_000_001, nanoseconds: 4 } }, '−0.000 000 005'],
  [{ mode: 'delta' }, '+0.000 001 500'],
  [{ mode: 'absolute' }, '02:13:21.000 000 001'],
  [{ mode: 'absolute', origin: { seconds: 12, nanoseconds: 0 } }, '9000012.999 999 999'],
])('%j', (change, text) => {
  expect(timeText(ROW, { ...CLOCK, ...change })).toBe(text);
});
