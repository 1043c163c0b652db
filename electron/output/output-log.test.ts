import { expect, onTestFinished, test } from 'vitest';
import { OutputLog } from './output-log.ts';

function logOf(count: number) {
  const log = new OutputLog();
  onTestFinished(() => log.close());
  for (let index = 0; index < count; index++) log.append({ text: `Zeile ü ${index}.`, event: { level: 1, index } });
  return log;
}

test('gives back any range, with its events, across stored blocks and the newest lines', () => {
  const log = logOf(3000);
  for (const first of [0, 1020, 2040, 2995]) {
    const wanted = Array.from({ length: Math.min(10, 3000 - first) }, (_, offset) => first + offset);
    expect(log.read(first, 10)).toEqual(
      wanted.map((index) => ({ text: `Zeile ü ${index}.`, event: { level: 1, index } })),
    );
  }
  expect(log.read(3000, 10)).toEqual([]);
});

test('each line of a text with breaks keeps the event', () => {
  const log = logOf(0);
  const event = { level: 0, index: 7 };
  log.append({ text: 'a\r\nb\n', event });
  expect(log.read(0, 9)).toEqual(['a', 'b', ''].map((text) => ({ text, event })));
});

test('keeps a very long line whole', () => {
  const log = logOf(2);
  log.append({ text: 'x'.repeat(1_000_000) });
  log.append({ text: 'after' });
  expect(log.read(1, 3).map(({ text }) => text.length)).toEqual([10, 1_000_000, 5]);
});

test('finds in both directions, in any letter case, and wraps around', async () => {
  const log = logOf(3000);
  expect(await log.find('Ü 29', 0, 1)).toBe(29);
  expect(await log.find('ü 29', -1, -1)).toBe(2999);
  expect(await log.find('ü 5.', 6, 1)).toBe(5);
  expect(await log.find('ü 2500.', 6, -1)).toBe(2500);
  expect(await log.find('absent', 6, 1)).toBeUndefined();
  expect(await logOf(0).find('a', 0, 1)).toBeUndefined();
});
