import { dirname, join, sep } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { evaluate, run } from '../testing/run.ts';
import { acksAt, mixedTrace } from '../testing/traces.ts';

test('each line of output carries the event during which it was printed', async () => {
  const parts = { start: 'ReportText("a\\nb");', each: 'ReportText(in.Index);', finish: 'ReportText([1, "x"]);' };
  const { output, outputEvents } = run(await acksAt(0, 500), parts);
  expect(output).toEqual(['a\nb', '0', '1', '[1, "x"]']);
  expect(outputEvents).toEqual([undefined, { level: 0, index: 0 }, { level: 0, index: 1 }, undefined]);
});

test('DisableOutput silences ReportText alone', async () => {
  const each = `DisableOutput(); ReportText("no"); SetMarker("m"); NotifyClient(2, [1, "a", ['00FF', []]]);
    EnableOutput(); ReportText("yes");`;
  expect(run(await acksAt(0), { each })).toMatchObject({
    output: ['yes'],
    markers: [{ text: 'm' }],
    notifications: [{ id: 2, params: [1, 'a', [Uint8Array.of(0, 255), []]] }],
  });
});

test('Trace goes to the diagnostics, which are bounded', async () => {
  const { output, notes } = run(await acksAt(0), {
    each: 'for (i = 0; i < 1005; i++) Trace("n=", 12); ScriptPassed();',
  });
  expect(output).toEqual([]);
  expect([notes[0], notes.at(-1), notes.length]).toEqual(['Trace: n=C', '5 more notes were left out.', 1001]);
});

test('ConvertToHTML keeps layout, and text stays text', async () => {
  const { value } = evaluate(await acksAt(0), 'ConvertToHTML("a b\\r\\nc\\n<i>&")');
  expect(value).toBe('a&nbsp;b<br>c<br>&lt;i&gt;&amp;');
});

test('markers and jumps work on the current event, and on any level from OnFinishScript', async () => {
  const { markers, jumps, problems } = run(await mixedTrace(), {
    start: 'SendUsb2HskPackets(PID_STALL);',
    each: 'SetMarker("here"); GotoEvent();',
    finish: 'SetMarker("t", _TRA, 8); SetMarker("p", _PKT, 0, 5); GotoEvent(_XFER, 3);',
  });
  expect(problems).toEqual([]);
  expect(markers.map(Object.values)).toEqual([
    [0, 21, 'here'],
    [1, 8, 't'],
    [0, 0, 'p'],
  ]);
  expect(jumps.map(Object.values)).toEqual([
    [0, 21],
    [3, 3],
  ]);
});

test.each([
  ['SetMarker("x", _XFER, 4)', 'there is no transfer 4'],
  ['GotoEvent(_PKT, 0 - 1)', 'there is no packet -1'],
  ['SetMarker("x", 9, 0)', 'needs the level'],
  ['SetMarker("x")', 'no event has been delivered yet'],
])('%s changes nothing and says so', async (call, warning) => {
  const result = evaluate(await mixedTrace(), call);
  expect(result).toMatchObject({ markers: [], jumps: [], problems: [expect.stringContaining(warning)] });
});

test('information about the trace and the run', async () => {
  const trace = await acksAt(0, 2e9);
  const { path } = trace.facts;
  const { value, outputFolder } = evaluate(
    trace,
    `[GetTraceName(), GetTraceName(1), GetTraceFilePath(), GetScriptName(), GetApplicationFolder(),
      GetApplicationDataFolder(), GetTraceStartTime(), GetTraceEndTime(), GetEventSegNumber(), GetEventCount(_PKT)]`,
  );
  const names = [
    path,
    path.replace(/[\\/:]/g, '_'),
    dirname(path) + sep,
    'probe',
    join(outputFolder, sep),
    outputFolder,
  ];
  expect(value).toEqual([...names, [0, 0], [2, 100], 0, 2]);
});

test('GetCurrentTime reads the clock', async () => {
  const trace = await acksAt(0);
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(new Date(2006, 4, 18, 17, 9));
  expect(evaluate(trace, 'GetCurrentTime()').value).toBe('May 18, 2006, 5:09 PM');
  vi.setSystemTime(new Date(2024, 0, 2, 0, 30));
  expect(evaluate(trace, 'GetCurrentTime()').value).toBe('January 2, 2024, 12:30 AM');
});

test('no trace has power readings', async () => {
  const result = evaluate(await acksAt(0), 'IsPowerCaptured()');
  expect(result).toMatchObject({ value: 0, problems: [expect.stringContaining('unsupported')] });
});
