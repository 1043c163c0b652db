import { expect, onTestFinished, test } from 'vitest';
import { OutputLog } from './output-log.ts';

async function logOf(count: number) {
  const log = new OutputLog();
  onTestFinished(() => log.close());
  await log.append(
    Array.from({ length: count }, (_, index) => ({ text: `Zeile ü ${index}.`, event: { level: 1, index } })),
  );
  return log;
}

test('gives back any range, with its events, across stored blocks and the newest lines', async () => {
  const log = await logOf(3000);
  for (const first of [0, 1020, 2040, 2995]) {
    const wanted = Array.from({ length: Math.min(10, 3000 - first) }, (_, offset) => first + offset);
    expect(log.read(first, 10)).toEqual(
      wanted.map((index) => ({ text: `Zeile ü ${index}.`, event: { level: 1, index } })),
    );
  }
  expect(log.read(3000, 10)).toEqual([]);
});

test('each line of a text with breaks keeps the event', async () => {
  const log = await logOf(0);
  const event = { level: 0, index: 7 };
  await log.append([{ text: 'a\r\nb\n', event }]);
  expect(log.read(0, 9)).toEqual(['a', 'b', ''].map((text) => ({ text, event })));
});

test('other work has its turn while one text of many lines is stored', async () => {
  const log = await logOf(0);
  const lengthMeanwhile = new Promise((resolve) => setImmediate(() => resolve(log.length)));
  await log.append([{ text: 'line\n'.repeat(10_000) }]);
  expect([await lengthMeanwhile, log.length]).toEqual([1024, 10_001]);
});

test('keeps a very long line whole', async () => {
  const log = await logOf(2);
  await log.append([{ text: 'x'.repeat(1_000_000) }, { text: 'after' }]);
  expect(log.read(1, 3).map(({ text }) => text.length)).toEqual([10, 1_000_000, 5]);
});

test('finds in both directions, in any letter case, and wraps around', async () => {
  const log = await logOf(3000);
  expect(await log.find('Ü 29', 0, 1)).toBe(29);
  expect(await log.find('ü 29', -1, -1)).toBe(2999);
  expect(await log.find('ü 5.', 6, 1)).toBe(5);
  expect(await log.find('ü 2500.', 6, -1)).toBe(2500);
  expect(await log.find('absent', 6, 1)).toBeUndefined();
  expect(await (await logOf(0)).find('a', 0, 1)).toBeUndefined();
});
