import { expect, onTestFinished, test } from 'vitest';
import { RUN_LIMITS } from './limits.ts';
import { run } from './testing/run.ts';
import { acksAt } from './testing/traces.ts';

function lower(limits: Partial<Record<keyof typeof RUN_LIMITS, number>>): void {
  const real = { ...RUN_LIMITS };
  Object.assign(RUN_LIMITS, limits);
  onTestFinished(() => void Object.assign(RUN_LIMITS, real));
}

test.each([
  [{ files: 3 }, 'CloseFile(OpenFile("f" + Turns));', 3, 'The script exceeds the limit of 3 files written.'],
  [{ timers: 3 }, 'SetTimer(Turns);', 3, 'The script exceeds the limit of 3 running timers.'],
  [{ fileBytes: 10 }, 'Write(OpenFile("f" + Turns), 7);', 2, 'What the script has written exceeds the limit'],
])('%o ends the run at the first step beyond it', async (limits, step, turns, message) => {
  lower(limits);
  const start = `for (Turns = 0; Turns < 9; Turns++) ${step}`;
  expect(run(await acksAt(0), { top: 'set Turns = 0;', start })).toMatchObject({
    verdict: 'ERROR',
    problems: [expect.stringContaining(message)],
    globals: { Turns: turns },
  });
});

test('a file opened again and a timer that was killed count once', async () => {
  lower({ files: 1, timers: 1 });
  const start = 'for (i = 0; i < 9; i++) { CloseFile(OpenFile("f")); SetTimer(i); KillTimer(i); } ScriptPassed();';
  expect(run(await acksAt(0), { start })).toMatchObject({ verdict: 'PASSED', problems: [] });
});

test.each(['"x"', "'00'"])('a list that holds one large %s many times is not sent out of the run', async (seed) => {
  const start = `s = ${seed}; for (i = 0; i < 23; i++) s += s;
    l = []; for (i = 0; i < 33; i++) l[i] = s; NotifyClient(1, l); ScriptPassed();`;
  const { verdict, notifications, problems } = run(await acksAt(0), { start });
  expect([verdict, notifications.length, problems]).toEqual(['ERROR', 0, [expect.stringContaining('nested list')]]);
});

test('notes beyond the limit are counted', async () => {
  lower({ notes: 2 });
  const { notes } = run(await acksAt(0), { start: 'for (i = 0; i < 5; i++) Trace(i); ScriptPassed();' });
  expect(notes).toEqual(['Trace: 0', 'Trace: 1', '3 more notes were left out.']);
});
