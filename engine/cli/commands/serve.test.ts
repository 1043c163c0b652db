import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../../build/root.mjs';
import { hasPython, PYTHON } from '../../testing/programs.ts';
import { CLI, Workspace } from '../testing/workspace.ts';

const request = (id, method, params) => JSON.stringify({ jsonrpc: '2.0', id, method, params });

function serve(workspace, lines) {
  const { status, stdout, stderr } = workspace.busproof('serve', { input: lines.join('\n') });
  expect([status, stderr]).toEqual([0, '']);
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

describe('busproof serve', () => {
  it('answers requests that are piped in without waiting, and sends the events before the result', () => {
    const workspace = new Workspace();
    workspace.script('a', {
      top: 'set Data = 0;',
      finish: 'ReportText("hi"); NotifyClient(7, [Data]); ScriptPassed();',
    });
    const messages = serve(workspace, [
      request(1, 'openTrace', { path: 'clean.pcap' }),
      request(2, 'createEngine', { trace: 1, script: 'a.pevs', tag: 9 }),
      request(3, 'setVariable', { engine: 1, name: 'Data', value: [{ bytes: '0aff' }, 'a\u2028b'] }),
      request(4, 'run', { engine: 1 }),
    ]);
    expect(messages[0]).toMatchObject({ id: 1, result: { trace: 1, counts: { packet: 8 } } });
    expect(messages.find(({ id }) => id === 3)).toEqual({ jsonrpc: '2.0', id: 3, result: null });
    expect(messages.filter(({ id }) => id === undefined || id === 4)).toMatchObject([
      { method: 'report', params: { engine: 1, tag: 9, text: 'hi' } },
      { method: 'notify', params: { engine: 1, tag: 9, id: 7, params: [[{ bytes: '0aff' }, 'a\u2028b']] } },
      { method: 'finished', params: { engine: 1, tag: 9, verdict: 'PASSED', code: 1 } },
      { id: 4, result: { verdict: 'PASSED', output: ['hi'] } },
    ]);
  });

  it('gives each kind of bad request its error code, and goes on', () => {
    const messages = serve(new Workspace(), [
      '{ nonsense',
      'null',
      '[]',
      request(1, 'constructor'),
      request(2, 'openTrace', { path: '-' }),
      request(3, 'run', { trace: 1, script: 'stalls', timeout: 5 }),
      request(4, 'openTrace', { path: 'missing.pcap' }),
      request(5, 'stop', { engine: 3 }),
      request(undefined, 'stop', { engine: 3 }),
      `[${request(6, 'checkScript', { script: 'stalls' })}]`,
    ]);
    const errors = messages.filter(({ error }) => error).map(({ id, error }) => `${id} ${error.code}`);
    expect(errors.sort()).toEqual([
      '1 -32601',
      '2 -32602',
      '3 -32602',
      '4 -32000',
      '5 -32000',
      'null -32600',
      'null -32600',
      'null -32700',
    ]);
    expect(messages.filter(({ error }) => !error)).toEqual([[{ jsonrpc: '2.0', id: 6, result: [] }]]);
  });

  it('stops a launched script when its input ends', () => {
    const workspace = new Workspace();
    workspace.script('loop', { start: 'while (1) {}' });
    const messages = serve(workspace, [
      request(1, 'openTrace', { path: 'clean.pcap' }),
      request(2, 'launch', { trace: 1, script: 'loop.pevs' }),
    ]);
    expect(messages.slice(1)).toMatchObject([
      { result: { engine: 1 } },
      { method: 'finished', params: { verdict: 'STOPPED' } },
    ]);
  });
});

describe.skipIf(!hasPython)('the Python client', () => {
  const python = (workspace, args) => {
    const env = { ...process.env, PYTHONPATH: join(ROOT, 'examples'), PYTHONDONTWRITEBYTECODE: '1' };
    return spawnSync(PYTHON, args, { cwd: workspace.folder, encoding: 'utf8', env, timeout: 100_000 });
  };
  const withCommand = (code) => code.replace('Busproof()', `Busproof(${JSON.stringify([process.execPath, CLI])})`);

  it('runs a script as a program', () => {
    const workspace = new Workspace();
    const client = (trace) => python(workspace, ['-m', 'busproof_client', trace, 'stalls', process.execPath, CLI]);
    expect(client('stall.pcap')).toMatchObject({ status: 1, stdout: expect.stringMatching(/Packet 5.*\nFAILED\s$/s) });
    expect(client('missing.pcap')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^.*missing\.pcap.*\s+$/),
    });
  });

  it('stops a launched script from inside a listener', () => {
    const workspace = new Workspace();
    workspace.script('loop', { top: 'set State = 1;', start: 'State = 2; NotifyClient(1, []); while (1) {}' });
    const code = `from busproof_client import Busproof
with Busproof() as busproof:
    def look(event):
        print(busproof.call("getVariable", engine=event["engine"], name="State"))
        busproof.call("stop", engine=event["engine"])
    busproof.on("notify", look)
    trace = busproof.call("openTrace", path="clean.pcap")["trace"]
    engine = busproof.call("launch", trace=trace, script="loop.pevs")["engine"]
    print(busproof.call("wait", engine=engine)["verdict"])`;
    expect(python(workspace, ['-c', withCommand(code)]).stdout.split(/\s+/)).toEqual(['2', 'STOPPED', '']);
  });

  it("runs the manual's example", () => {
    const workspace = new Workspace();
    const [, code] = /```python\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/automation.md'), 'utf8'));
    const { stdout } = python(workspace, ['-c', withCommand(code).replace('capture.pcap', 'stall.pcap')]);
    expect(stdout).toMatch(/FAILED 1\s+$/);
  });
});
