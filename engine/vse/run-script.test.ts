import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFile, scratchFolder } from '../testing/scratch.ts';
import { checkScript, declaredGlobals } from './check-script.ts';
import type { Progress } from './host.ts';
import type { ScriptControl } from './run-types.ts';
import { run, runFile } from './testing/run.ts';
import { acksAt, mixedTrace } from './testing/traces.ts';

const threeAcks = () => acksAt(0, 500, 1000);
const result = (name: string) => `out.Result = ${name};`;

describe('verdicts', () => {
  test.each([
    [{ each: 'return Complete();' }, 'FAILED', 3],
    [{ each: result('_VERIFICATION_PASSED') }, 'PASSED', 1],
    [{ each: result('_VERIFICATION_FAILED') }, 'FAILED', 1],
    [{ each: result('_VERIFICATION_PASSED_WARNING') }, 'PASSED_WARNING', 1],
    [{ each: result('_VERIFICATION_PASSED_WITH_NOTE') }, 'PASSED_WITH_NOTE', 1],
    [{ each: result('_VERIFICATION_NOT_APPLICABLE') }, 'NOT_APPLICABLE', 1],
    [{ each: `ScriptPassed(); ${result('_VERIFICATION_PROGRESS')}` }, 'FAILED', 3],
    [{ finish: 'if (out.Result == _VERIFICATION_PROGRESS) ScriptPassed();' }, 'PASSED', 3],
    [{ each: 'if (Complete() != 1) ScriptFailed();', finish: 'if (in.Index == 2) ScriptPassed();' }, 'PASSED', 3],
    [{ start: 'ScriptPassed();' }, 'PASSED', 3],
    [{ start: 'ScriptPassed();', each: 'if (in.Index == 1) ScriptFailed();' }, 'FAILED', 2],
    [{ start: 'ScriptPassed();', each: 'if (in.Index == 1) ScriptPassed();' }, 'PASSED', 2],
    [{ start: 'ScriptForDisplayOnly();', each: 'ScriptDone();' }, 'DONE', 1],
    [{ each: 'ScriptFailed();', finish: 'ScriptForDisplayOnly();' }, 'DONE', 1],
    [{ each: result('"PASSED"') }, 'FAILED', 3],
  ])('%j is %s after %i events', async (parts, verdict, eventsDelivered) => {
    expect(run(await threeAcks(), parts)).toMatchObject({ verdict, eventsDelivered });
  });

  test('a script that gives no verdict, or a wrong one, is told', async () => {
    const trace = await threeAcks();
    expect(run(trace, {}).notes).toEqual([expect.stringContaining('set no result')]);
    expect(run(trace, { finish: result('42') }).problems).toEqual([expect.stringContaining('not one of')]);
  });
});

test('handlers run in order and to their ends, and each run starts afresh', async () => {
  const text = `set DecoderDesc = "Probe"; set Runs = 0;
    OnStartScript() { ReportText("start " + ++Runs); }
    ProcessEvent() { out.Result = _VERIFICATION_PASSED; ReportText("event"); }
    OnFinishScript() { ReportText("finish"); }
    OnResetScript() { ReportText("reset"); Runs = 7; out.Result = _VERIFICATION_FAILED; }`;
  const [trace, path] = [await threeAcks(), scratchFile('a.vse', text)];
  const output = ['start 1', 'event', 'finish', 'reset'];
  const expected = { verdict: 'PASSED', description: 'Probe', output, globals: { Runs: 1 }, diagnostics: [] };
  expect([runFile(trace, path), runFile(trace, path)]).toMatchObject([expected, expected]);
});

describe('errors', () => {
  test('a run-time error gives its place, stack and event, and keeps the output', async () => {
    const parts = {
      top: 'Deep() { Deep(); }',
      each: 'ReportText("x"); if (in.Index == 1) Deep();',
      finish: 'ScriptPassed();',
    };
    const { verdict, output, diagnostics } = run(await threeAcks(), parts);
    expect([verdict, output]).toEqual(['ERROR', ['x', 'x']]);
    expect(diagnostics).toMatchObject([{ severity: 'error', line: 2, event: { level: 0, index: 1 } }]);
    expect(diagnostics[0].stack?.[0].name).toBe('Deep');
  });

  test.each([
    ['set DecoderDesc = "Kept"; ProcessEvent() { x = ; }', 'Expected'],
    ['set DecoderDesc = "Kept"; processEvent() {}', 'has no ProcessEvent()'],
    ['set DecoderDesc = "Kept";\n%include "absent.inc"\nProcessEvent() {}', 'Cannot find "absent.inc"'],
  ])('%s neither runs nor checks', async (text, message) => {
    const path = scratchFile('a.pevs', text);
    const outcome = runFile(await threeAcks(), path);
    expect(outcome).toMatchObject({
      verdict: 'ERROR',
      description: 'Kept',
      problems: [expect.stringContaining(message)],
    });
    expect(checkScript(path)).toEqual(outcome.diagnostics);
  });

  test('a script that is not there is an error, not an exception', async () => {
    const { verdict, problems } = runFile(await threeAcks(), join(scratchFolder(), 'none.pevs'));
    expect([verdict, ...problems]).toEqual(['ERROR', expect.stringContaining('no such file')]);
  });

  test.each(['Unknown();', 'TimeToText("x");'])('strict makes the warning of %s an error', async (each) => {
    const parts = { each, finish: 'ScriptPassed();' };
    const trace = await threeAcks();
    expect(run(trace, parts)).toMatchObject({ verdict: 'PASSED', diagnostics: [{ severity: 'warning', line: 4 }] });
    expect(run(trace, parts, { strict: true })).toMatchObject({
      verdict: 'ERROR',
      diagnostics: [{ severity: 'error' }],
    });
  });

  test('waiting for a fault that in.Errors never shows draws a warning', async () => {
    const { problems } = run(await threeAcks(), { each: 'if (in.Errors & USB_BIT_STUFF_ERROR) ScriptFailed();' });
    expect(problems).toEqual(['USB_BIT_STUFF_ERROR is unsupported: in.Errors never shows this fault.']);
  });

  test('so does one that is named in a constant of an include', async () => {
    const folder = scratchFolder();
    scratchFile('mine.inc', 'const BAD = USB_PID_ERROR | USB_EOP_ERROR;', folder);
    const parts = { top: '%include "mine.inc"', each: 'if (in.Errors & BAD) ScriptFailed();' };
    expect(run(await threeAcks(), parts, { folder }).diagnostics[0]).toMatchObject({
      message: 'USB_EOP_ERROR is unsupported: in.Errors never shows this fault.',
      file: join(folder, 'mine.inc'),
    });
  });

  test('a failure that is overruled is not forgotten', async () => {
    const each = 'ScriptFailed();';
    expect(run(await threeAcks(), { each, finish: 'ScriptPassed();' })).toMatchObject({
      verdict: 'PASSED',
      problems: [expect.stringContaining('FAILED, but OnFinishScript set another result')],
    });
    expect(run(await threeAcks(), { each, start: 'ScriptForDisplayOnly();' }).notes).toEqual([
      expect.stringContaining('FAILED, but the script is for display only'),
    ]);
    expect(run(await threeAcks(), { each, finish: 'ScriptFailed();' }).diagnostics).toEqual([]);
  });
});

describe('the Host', () => {
  test('stops an endless loop', async () => {
    let polls = 0;
    const parts = { each: 'ReportText("in"); while (1) {}', finish: 'ScriptPassed();' };
    const outcome = run(await threeAcks(), parts, { host: { shouldStop: () => ++polls > 5 } });
    expect(outcome).toMatchObject({ verdict: 'STOPPED', output: ['in'], diagnostics: [] });
  });

  test('hears of progress as time passes', async () => {
    const trace = await acksAt(...Array.from({ length: 1000 }, (_, index) => index * 500));
    onTestFinished(() => void vi.useRealTimers());
    const reports: Progress[] = [];
    const host = {
      report: () => void vi.setSystemTime(Date.now() + 1000),
      progress: (one: Progress) => void reports.push(one),
    };
    run(trace, { each: 'ReportText("");' }, { host });
    expect(reports.at(-1)?.eventsDelivered).toBeGreaterThan(500);
    expect(reports.at(-1)?.fraction).toBeCloseTo((reports.at(-1)?.eventsDelivered ?? 0) / 1000, 2);
  });
});

describe('options', () => {
  const top = 'set Limit = 1; set Twice = Limit * 2;';

  test('globals replace initialisers, and an unknown one is an error', async () => {
    const trace = await threeAcks();
    expect(run(trace, { top }, { globals: { Limit: 4 } }).globals).toMatchObject({ Limit: 4, Twice: 8 });
    expect(run(trace, { top }, { globals: { limit: 4 } })).toMatchObject({
      verdict: 'ERROR',
      problems: ['The script has no global called "limit". Did you mean "Limit"?'],
    });
  });

  test('globals can be had without running a handler', async () => {
    const outcome = run(await threeAcks(), { top, start: 'Limit = 9;' }, { initialiseOnly: true });
    expect(outcome).toMatchObject({ verdict: 'DONE', eventsDelivered: 0, globals: { Limit: 1 } });
    expect(declaredGlobals(scratchFile('a.inc', `${top} const C = 1;`))).toEqual(['Limit', 'Twice']);
  });

  test('globals and members can be read and set in mid-run', async () => {
    let control!: ScriptControl;
    const seen: unknown[] = [];
    const pause = () => {
      seen.push(control.getGlobal('Limit'), control.currentEvent(), control.inputMembers(), control.outputMembers());
      control.setGlobal('Limit', [5]);
      return 'resume' as const;
    };
    const parts = { top, start: 'SendUsb2HskPackets(PID_NAK);', each: 'out.Mine = 3; Pause(); ReportText(Limit);' };
    const { output } = run(await mixedTrace(), parts, { host: { pause }, onStart: (given) => (control = given) });
    expect(seen).toMatchObject([1, { level: 0, index: 11 }, { Pid: 0x5a, Index: 11 }, { Mine: 3 }]);
    expect(seen[2]).not.toHaveProperty('Addr');
    expect(output).toEqual(['[5]']);
  });

  test('the debug hook sees statements, frames and values, and can stop', async () => {
    const seen: unknown[] = [];
    const { verdict } = run(
      await threeAcks(),
      { top: 'Inner(n) { return n; }', each: 'Inner(in.Index + 40);' },
      {
        onStatement({ file, line }, _depth, control) {
          if (line !== 2) return undefined;
          seen.push(control.frames(), control.evaluate('n + 2'), control.breakpointLines(file));
          return 'stop';
        },
      },
    );
    expect(verdict).toBe('STOPPED');
    expect(seen).toMatchObject([[{ name: 'Inner', locals: { n: 40 } }, { name: 'ProcessEvent' }], 42, [2, 4]]);
  });

  test('include folders are searched, and unsaved text stands in for a file', async () => {
    const includes = scratchFolder();
    scratchFile('Mine.inc', 'const WORD = "found";', includes);
    const path = scratchFile('a.pevs', 'broken');
    const unsavedTexts = { [path]: '%include "mine.inc"\nProcessEvent() { ReportText(WORD); }' };
    expect(runFile(await acksAt(0), path, { includeFolders: [includes], unsavedTexts }).output).toEqual(['found']);
  });
});
