import { expect, test } from 'vitest';
import { forDisplay } from './for-display.ts';

test('a line is shown whole up to 2,000 characters, and the rest is counted', () => {
  const text = 'x'.repeat(2000);
  expect(forDisplay({ text }).text).toBe(text);
  expect(forDisplay({ text: `${text}yz` }).text).toMatch(/^x{2000} … and 2 more characters/);
});
