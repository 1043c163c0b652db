import { expect, test } from 'vitest';
import { outcomeOf, Run } from './run.ts';

test('the lines of a run-time error lead to its source, its event and each caller', () => {
  const run = new Run(1, '/a.pcap', '/s.pevs');
  const event = { level: 0, index: 4 };
  const inner = { file: '/lib.inc', line: 2, column: 3 };
  const outer = { file: '/s.pevs', line: 9, column: 1 };
  const stack = [
    { name: 'Helper', ...inner },
    { name: 'ProcessEvent', ...outer },
  ];
  const error = { severity: 'error', message: 'Too deep.', ...inner, sourceLine: 'Helper();', event, stack } as const;
  run.end(outcomeOf({ verdict: 'ERROR', diagnostics: [error] }));
  expect(run.log.read(0, 9).map((line) => line.source ?? line.event)).toEqual([
    inner,
    inner,
    inner,
    event,
    inner,
    outer,
  ]);
});

test('an answer to an earlier prompt does not answer the next', async () => {
  const run = new Run(1, '/a.pcap', '/s.pevs');
  const first = run.ask({ kind: 'pause' });
  const firstId = run.summary().prompt!.id;
  run.answer(firstId, true);
  expect(await first).toBe(true);

  void run.ask({ kind: 'write', path: '/elsewhere' });
  run.answer(firstId, true);
  expect(run.summary().prompt).toMatchObject({ kind: 'write' });
});

test("a script's warnings stand beside its verdict", () => {
  const run = new Run(1, '/a.pcap', '/s.pevs');
  const diagnostics = ['Power is unsupported.', 'Another.'].map(
    (message) => ({ severity: 'warning', message }) as const,
  );
  run.end(outcomeOf({ verdict: 'PASSED', traceWarnings: ['Cut short.'], diagnostics }));
  expect(run.summary().result?.cautions).toEqual([
    'Cut short.',
    'Power is unsupported. The output has 1 more warning.',
  ]);
});
