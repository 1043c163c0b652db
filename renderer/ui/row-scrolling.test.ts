import { expect, test } from 'vitest';
import { clampedTop, rowAfterKey, rowsOfWheel, rowsOnScreen, topShowing } from './row-scrolling.ts';

const LIST = { count: 100_000_000, top: 0, visible: 24.5 };

test('keys reach the last of 100 million rows, and show it whole', () => {
  const last = rowAfterKey('End', 0, LIST)!;
  const top = topShowing(LIST, last);
  expect([last, top]).toEqual([99_999_999, clampedTop({ ...LIST, top: Infinity })]);
  expect(rowsOnScreen({ ...LIST, top })).toEqual({ first: 99_999_975, end: 100_000_000 });
  expect(['ArrowUp', 'ArrowDown', 'PageUp', 'Home', 'x'].map((key) => rowAfterKey(key, last, LIST))).toEqual([
    99_999_998,
    last,
    99_999_976,
    0,
    undefined,
  ]);
});

test('the wheel moves by the same rows however long the list is', () => {
  const top = clampedTop({ ...LIST, top: 73_000_000 + rowsOfWheel({ deltaY: 22, deltaMode: 0 }, 22, LIST.visible) });
  expect(rowsOnScreen({ ...LIST, top }).first).toBe(73_000_001);
});

test('a list that fits does not scroll', () => {
  expect(clampedTop({ count: 3, top: 2, visible: 10 })).toBe(0);
  expect(rowAfterKey('ArrowDown', 0, { count: 0, top: 0, visible: 10 })).toBeUndefined();
});
