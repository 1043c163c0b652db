import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { ROOT } from '../../build/root.mjs';
import { type ScriptParts, Workspace } from '../cli/testing/workspace.ts';
import { openTrace } from '../load/open-trace.ts';
import { RunEndedError } from './runner-types.ts';
import { ScriptPool } from './script-pool.ts';

const WORKER = join(ROOT, 'dist/script-worker.js');

async function poolOfOne(workspace = new Workspace(), workerPath = WORKER) {
  const trace = await openTrace(join(workspace.folder, 'stall.pcap'));
  const pool = new ScriptPool({ workerPath, size: 1 });
  onTestFinished(() => pool.close().then(() => trace.close()));
  let scripts = 0;
  return (parts: ScriptParts, listener = {}, settings = {}) =>
    pool.run({ trace: trace.share(), scriptPath: workspace.script(`s${scripts++}`, parts), ...settings }, listener);
}

it('delivers all earlier events before a question, and serves globals while it is open', async () => {
  const run = await poolOfOne();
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

it('stops a run that is queued, that loops, or that waits for an answer', async () => {
  const run = await poolOfOne();
  const looping = run({ start: 'ReportText("x"); while (1) {}' }, { onEvents: () => looping.stop() });
  const asking = run({ start: 'MsgBox("?");' }, { ask: () => new Promise(() => asking.stop()) });
  const queued = run({});
  queued.stop();
  const outcomes = await Promise.all([looping, asking, queued, run({})].map((one) => one.outcome));
  expect(outcomes.map((one) => one.verdict)).toEqual(['STOPPED', 'STOPPED', 'STOPPED', 'PASSED']);
  expect(outcomes.flatMap((one) => one.diagnostics)).toEqual([]);
});

it('keeps the output of a script that it ends at the time-out', async () => {
  const run = await poolOfOne();
  const now = performance.now.bind(performance);
  const output = [];
  const onEvents = (events) => {
    output.push(...events.map(({ text }) => text));
    vi.spyOn(performance, 'now').mockImplementation(() => now() + 3_600_000);
  };
  const { outcome } = run({ start: 'ReportText("began"); while (1) {}' }, { onEvents }, { timeoutSeconds: 3599 });
  const { verdict, diagnostics } = await outcome;
  expect([verdict, diagnostics[0].message, output]).toEqual(['ERROR', expect.stringContaining('time-out'), ['began']]);
});

it('holds a script back while its listener is busy', async () => {
  const run = await poolOfOne();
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
  const run = await poolOfOne();
  const lengths = [];
  const start =
    'text = "x"; for (i = 0; i < 19; i++) text += text; ReportText("a"); ReportText(text); ReportText("bc");';
  await run({ start }, { onEvents: (events) => void lengths.push(...events.map((one) => one.text.length)) }).outcome;
  expect(lengths).toEqual([1, 2 ** 19, 2]);
});

it('does not trust the verdict of a run whose output was lost', async () => {
  const run = await poolOfOne();
  const onEvents = () => Promise.reject(new Error('no room'));
  expect(await run({ finish: 'ReportText("x"); ScriptPassed();' }, { onEvents }).outcome).toMatchObject({
    verdict: 'ERROR',
    diagnostics: [{ message: expect.stringContaining('no room') }],
  });
});

it('reports a crashed worker and replaces it', async () => {
  const workspace = new Workspace();
  const faulty = `require('node:worker_threads').parentPort.on('message', ({ request }) => request.strict && process.exit(9));
    require(${JSON.stringify(WORKER)});`;
  const run = await poolOfOne(workspace, workspace.write('faulty-worker.cjs', faulty));
  const [crashed, next] = await Promise.all([run({}, {}, { strict: true }).outcome, run({}).outcome]);
  expect(crashed).toMatchObject({
    verdict: 'ERROR',
    diagnostics: [{ message: expect.stringMatching(/crashed.*status 9/) }],
  });
  expect(next.verdict).toBe('PASSED');
});
