import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { run, valueOf } from './testing/run.ts';

const manual = readFileSync(new URL('../../docs/language.md', import.meta.url), 'utf8');

it('shows the results that expressions really give', () => {
  const examples = [...manual.matchAll(/^\| `([^`]+)` +\| `([^`]+)` +\|\r?$/gm)];
  expect(examples.length).toBeGreaterThan(10);
  for (const [, expression, result] of examples) expect(valueOf(expression), expression).toBe(result);
});

it('opens with a script that works', () => {
  const [, script] = /```c\s([^`]+)```/.exec(manual)!;
  expect(run('return [Describe(2), Describe(10), Total];', script)).toBe('["two", "0x0A", 12]');
});
