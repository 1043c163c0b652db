import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { LIMITS } from './syntax/limits.ts';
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

it('states every limit', () => {
  const stated = manual.slice(manual.indexOf('## Limits')).match(/\d[\d,]*\b/g);
  for (const limit of Object.values(LIMITS)) expect(stated).toContain(limit.toLocaleString('en-US'));
});
