import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../build/root.mjs';
import { type ScriptParts, Workspace } from './cli/testing/workspace.ts';

// The bundle, because the library starts the worker that lies beside it.
const BUNDLE = join(ROOT, 'dist/index.js');
const { openTrace }: typeof import('./index.ts') = createRequire(import.meta.url)(BUNDLE);

async function engineFor(parts: ScriptParts, options = {}) {
  const workspace = new Workspace();
  const trace = await openTrace(join(workspace.folder, 'stall.pcap'));
  onTestFinished(() => trace.close());
  return { trace, engine: trace.engine(workspace.script('a', parts), options) };
}

it("runs the manual's example, and lets the process end", () => {
  const workspace = new Workspace();
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/automation.md'), 'utf8'));
  const local = code.replace("'busproof'", `'${pathToFileURL(BUNDLE)}'`).replace('capture.pcap', 'stall.pcap');
  const options = { cwd: workspace.folder, encoding: 'utf8', timeout: 100_000 };
  const result = spawnSync(process.execPath, [workspace.write('example.mjs', local)], options);
  expect(result).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/Packet 5.*FAILED.*1/s) });
});

it('gets and sets a variable before and after a run, and starts each run afresh', async () => {
  const { engine } = await engineFor({ top: 'set Count = 5; set Step = 1;', each: 'Count += Step;' });
  expect(await engine.getVariable('Count')).toBe(5);
  await engine.setVariable('Step', 10);
  expect(await engine.getVariable('Step')).toBe(10);
  await expect(engine.setVariable('Stpe', 1)).rejects.toThrow('Did you mean "Step"?');
  await expect(engine.setVariable('Step', 1.5)).rejects.toThrow('1.5');
  for (let round = 0; round < 2; round++) {
    expect(await engine.run()).toMatchObject({ verdict: 'PASSED', code: 1, eventsDelivered: 8 });
    expect(await engine.getVariable('Count')).toBe(85);
  }
});

it('does not let text pass silently for an integer limit', async () => {
  const parts = { top: 'set Limit = 10; set Name = 0;', finish: 'if (5 > Limit) ScriptFailed(); else ScriptPassed();' };
  const { trace, engine } = await engineFor(parts, { globals: { Limit: '1', Name: 'mouse' } });
  const diagnostics = [{ severity: 'warning', message: expect.stringMatching(/^Limit starts as an integer/) }];
  expect(await engine.run()).toMatchObject({ diagnostics });
  expect((await trace.run(engine.scriptPath, { globals: { Limit: '1' }, strict: true })).verdict).toBe('ERROR');
  await engine.setVariable('Limit', 1);
  expect(await engine.run()).toMatchObject({ verdict: 'FAILED', diagnostics: [] });
});

it('refuses an include folder or a decoder that does not exist', async () => {
  const { trace } = await engineFor({});
  await expect(trace.run('stalls', { includeFolders: ['nowhere'] })).rejects.toThrow('There is no folder nowhere.');
  await expect(trace.run('stalls', { decoders: ['none.dec'] })).rejects.toThrow('There is no file none.dec.');
});

it('steers a launched script through a variable', async () => {
  const { engine } = await engineFor({ top: 'set Go = 0;', start: 'ReportText("waiting"); while (!Go) {}' });
  const isWaiting = new Promise((resolve) => engine.on('report', resolve));
  engine.launch();
  expect(() => engine.launch()).toThrow('already running');
  await isWaiting;
  expect(await engine.getVariable('Go')).toBe(0);
  await engine.setVariable('Go', 1);
  expect((await engine.wait()).verdict).toBe('PASSED');
});

it('stops the runs of a trace that is closed', async () => {
  const { trace, engine } = await engineFor({ start: 'while (1) {}' });
  engine.launch();
  await trace.close();
  expect((await engine.wait()).verdict).toBe('STOPPED');
  await expect(engine.run()).rejects.toThrow('has been closed');
});

it('tells a compile error from other errors', async () => {
  const { engine } = await engineFor({ top: 'set A = ;' });
  expect(await engine.run()).toMatchObject({ verdict: 'ERROR', code: -3, diagnostics: [{ line: 2 }] });
  await expect(engine.getVariable('A')).rejects.toThrow('does not load');
});

it('counts what a full report leaves out, while the events carry everything', async () => {
  const { engine } = await engineFor({ start: 'for (i = 0; i < 100005; i++) ReportText("x");' }, { tag: 3 });
  let tags = 0;
  const { output, omitted } = await engine.on('report', ({ tag }) => (tags += tag)).run();
  expect([output.length, omitted.output, tags]).toEqual([100_000, 5, 3 * 100_005]);
});

it('keeps a report’s list below 16 MiB', async () => {
  const start = 'text = "x"; for (i = 0; i < 20; i++) text += text; for (i = 0; i < 18; i++) ReportText(text);';
  const { output, omitted } = await (await engineFor({ start })).engine.run();
  expect([output.length, omitted.output]).toEqual([15, 3]);
});
