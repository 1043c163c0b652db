import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { expect, it, vi } from 'vitest';
import { type ScriptParts, Workspace } from '../cli/testing/workspace.ts';
import { MIB } from './limits.ts';
import { RunEndedError } from './runner-types.ts';
import { poolOfOne, WORKER } from './testing/pool.ts';

/** `fault` is the body of a function that a worker calls before each run that is `strict`. */
async function setUp(fault?: string) {
  const workspace = new Workspace();
  const faulty = `require('node:worker_threads').parentPort.on('message', ({ request, port }) => {
      if (request.strict) { ${fault} }
    });
    require(${JSON.stringify(WORKER)});`;
  const { pool, trace, passSeconds } = await poolOfOne(workspace, fault && workspace.write('faulty.cjs', faulty));
  let scripts = 0;
  const run = (parts: ScriptParts, listener = {}, settings = {}) =>
    pool.run({ trace, scriptPath: workspace.script(`s${scripts++}`, parts), ...settings }, listener);
  return { pool, trace, run, passSeconds };
}

const GOES_DEAF = `port.postMessage({ type: 'started' });
  port.postMessage({ type: 'progress', progress: { fraction: 0, eventsDelivered: 3 } });
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;

it('delivers all earlier events before a question, and serves globals while it is open', async () => {
  const { run } = await setUp();
  const seen = [];
  const handle = run(
    { top: 'set A = 1;', start: 'ReportText("before"); ReportText(InputBox("?", "", "", _IB_STRING) + A);' },
    {
      onEvents: (events) => void seen.push(...events.map((one) => one.text)),
      ask: async () => {
        seen.push(await handle.getGlobal('A'));
        await handle.setGlobal('A', '!');
        return 'answer';
      },
    },
  );
  expect((await handle.outcome).verdict).toBe('PASSED');
  expect(seen).toEqual(['before', 1, 'answer!']);
  await expect(handle.getGlobal('A')).rejects.toThrow(RunEndedError);
});

it('lets go of a large trace, and of the workers that have seen it, without disturbing a run', async () => {
  const { pool, trace, run } = await setUp();
  const terminate = vi.spyOn(Worker.prototype, 'terminate');
  const traceOf = (count) => structuredClone({ ...trace, packets: { ...trace.packets, count } });
  const [small, large] = [traceOf(1000), traceOf(5_000_000)];
  const verdictAfter = async (ask) => (await run({ start: 'MsgBox("?");' }, { ask }).outcome).verdict;

  expect(await verdictAfter(() => pool.release(small))).toBe('PASSED');
  expect(terminate).not.toHaveBeenCalled();
  expect(await verdictAfter(() => pool.release(large))).toBe('PASSED');
  expect([large.packets.chunks, terminate.mock.calls.length]).toEqual([[], 1]);
  expect((await run({}).outcome).verdict).toBe('PASSED');
  pool.release(traceOf(5_000_000));
  expect(terminate).toHaveBeenCalledTimes(2);
});

it('stops a run that is queued, that loops, or that waits for an answer', async () => {
  const { run } = await setUp();
  const looping = run({ start: 'ReportText("x"); while (1) {}' }, { onEvents: () => looping.stop() });
  const asking = run({ start: 'MsgBox("?");' }, { ask: () => new Promise(() => asking.stop()) });
  const queued = run({});
  queued.stop();
  const outcomes = await Promise.all([looping, asking, queued, run({})].map((one) => one.outcome));
  expect(outcomes.map((one) => one.verdict)).toEqual(['STOPPED', 'STOPPED', 'STOPPED', 'PASSED']);
  expect(outcomes.flatMap((one) => one.diagnostics)).toEqual([]);
});

it('keeps the output of a script that it ends at the time-out', async () => {
  const { run, passSeconds } = await setUp();
  const output = [];
  const onEvents = (events) => {
    output.push(...events.map(({ text }) => text));
    passSeconds(61);
  };
  const { outcome } = run({ start: 'ReportText("began"); while (1) {}' }, { onEvents }, { timeoutSeconds: 60 });
  const { verdict, diagnostics } = await outcome;
  expect([verdict, diagnostics[0].message, output]).toEqual(['ERROR', expect.stringContaining('time-out'), ['began']]);
});

it('does not count the wait for an answer towards the time-out', async () => {
  const { run, passSeconds } = await setUp();
  const ask = async () => {
    passSeconds(61);
    // Time for a few checks. Fewer would not fail the test.
    await setTimeout(150);
    return 'OK';
  };
  expect((await run({ start: 'MsgBox("?");' }, { ask }, { timeoutSeconds: 60 }).outcome).verdict).toBe('PASSED');
});

it('holds a script back while its listener is busy', async () => {
  const { run } = await setUp();
  let lines = 0;
  let linesAhead;
  const handle = run(
    { top: 'set Sent = 0;', start: 'for (; Sent < 100000; Sent++) ReportText("a line");' },
    {
      onEvents: async (events) => {
        lines += events.length;
        linesAhead ??= await setTimeout(300).then(() => handle.getGlobal('Sent'));
      },
    },
  );
  expect((await handle.outcome).verdict).toBe('PASSED');
  expect(linesAhead).toBeLessThan(50_000);
  expect(lines).toBe(100_000);
});

it('passes on a text larger than its buffer, in order', async () => {
  const { run } = await setUp();
  const lengths = [];
  const start =
    'text = "x"; for (i = 0; i < 19; i++) text += text; ReportText("a"); ReportText(text); ReportText("bc");';
  await run({ start }, { onEvents: (events) => void lengths.push(...events.map((one) => one.text.length)) }).outcome;
  expect(lengths).toEqual([1, 2 ** 19, 2]);
});

it('does not trust the verdict of a run whose output was lost', async () => {
  const { run } = await setUp();
  const onEvents = () => Promise.reject(new Error('no room'));
  expect(await run({ finish: 'ReportText("x"); ScriptPassed();' }, { onEvents }).outcome).toMatchObject({
    verdict: 'ERROR',
    diagnostics: [{ message: expect.stringContaining('no room') }],
  });
});

it('reports a crashed worker and replaces it', async () => {
  const { run } = await setUp('process.exit(9);');
  const [crashed, next] = await Promise.all([run({}, {}, { strict: true }).outcome, run({}).outcome]);
  expect(crashed).toMatchObject({
    verdict: 'ERROR',
    diagnostics: [{ message: expect.stringMatching(/crashed.*status 9/) }],
  });
  expect(next.verdict).toBe('PASSED');
});

it('replaces a worker that does not answer Stop, and warns about its files', async () => {
  const { run, passSeconds } = await setUp(GOES_DEAF);
  const onProgress = () => {
    deaf.stop();
    passSeconds(4);
  };
  const deaf = run({}, { onProgress }, { strict: true });
  expect(await deaf.outcome).toMatchObject({
    verdict: 'STOPPED',
    eventsDelivered: 3,
    diagnostics: [{ severity: 'warning', message: expect.stringContaining('could not close its files') }],
  });
  expect((await run({}).outcome).verdict).toBe('PASSED');
});

it('ends a worker that is too busy to check its memory while the process grows', async () => {
  const { run } = await setUp(GOES_DEAF);
  let bytes = 0;
  vi.spyOn(process.memoryUsage, 'rss').mockImplementation(() => (bytes += 600 * MIB));
  const { verdict, diagnostics } = await run({}, {}, { strict: true }).outcome;
  expect([verdict, diagnostics[0].message]).toEqual(['ERROR', expect.stringContaining('more than 1024 MiB of memory')]);
});
