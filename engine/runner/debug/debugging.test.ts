import { expect, it } from 'vitest';
import { Workspace } from '../../cli/testing/workspace.ts';
import { poolOfOne } from '../testing/pool.ts';
import { showValue } from './shown-values.ts';

const SCRIPT = `%include "VSTools.inc"
set Total = 0;
OnStartScript() { SendLevelOnly(_PKT); SendAllChannels(); SendAllTraceEvents(); }
ProcessEvent()
{
  mine = in.Index;
  if (mine >= 0) Total += Twice(mine);
  out.Seen = mine;
}
Twice(n)
{
  doubled = n * 2;
  return doubled;
}
OnFinishScript() { ReportText(Total); ScriptPassed(); }
Forever() { while (1) {} }
`;

/** Each of `replies` answers one halt, with a step or by way of a function. The rest are continued. */
async function debug(breakpoints, replies = [], text = SCRIPT) {
  const workspace = new Workspace();
  const file = workspace.write('script.pevs', text);
  const { pool, trace } = await poolOfOne(workspace);
  const [halts, output] = [[], []];
  const handle = pool.run(
    { trace, scriptPath: file, breakpoints: breakpoints.map((one) => ({ file, ...one })) },
    {
      onEvents: (events) => void output.push(...events.map((one) => one.text)),
      halt: async (halt) => {
        halts.push(
          `${halt.reason} ${halt.frames[0].line}@${halt.event?.index ?? '-'}${halt.problem ? ` ${halt.problem}` : ''}`,
        );
        const reply = replies.shift();
        return (typeof reply === 'function' ? await reply(handle, halt, file) : reply) ?? 'continue';
      },
    },
  );
  const { verdict, diagnostics } = await handle.outcome;
  return { halts, output, verdict, diagnostics };
}
const texts = (values) => Object.fromEntries(values.map(({ name, text }) => [name, text]));

it('steps a line at a time, over, into and out, and on to the next event', async () => {
  const steps = ['over', 'over', 'over', 'into', 'into', 'over', 'out', 'event', 'out'];
  const { halts, output, verdict } = await debug([{ line: 5, condition: 'in.Index == 2' }], steps);
  expect(halts.join()).toBe(
    'breakpoint 6@2,step 7@2,step 8@2,step 6@3,step 7@3,step 12@3,step 13@3,step 8@3,step 6@4,step 6@5',
  );
  expect([verdict, output]).toEqual(['PASSED', ['56']]);
});

it('halts once a line, at a breakpoint inside a call that is stepped over, and at the start if there is none', async () => {
  expect((await debug([{ line: 7 }])).halts).toHaveLength(8);
  const inCall = [7, 13].map((line) => ({ line, condition: 'in.Index == 7' }));
  expect((await debug(inCall, ['over', 'event'])).halts).toEqual(['breakpoint 7@7', 'breakpoint 13@7', 'step 15@-']);
  expect((await debug([])).halts).toEqual(['entry 3@-']);
});

it('shows the stack, each frame’s locals, the globals, in. and out., and watches', async () => {
  let seen;
  const look = async (handle, { frames }) => {
    const [inner, outer] = [await handle.debug('scopes', 0), await handle.debug('scopes', 1)];
    const watches = await handle.debug('evaluate', ['Twice(mine) + 10', 'doubled'], 1);
    seen = { stack: frames.map(({ name }) => name), inner, outer, watches: watches.map(({ text }) => text) };
  };
  await debug([{ line: 13, condition: 'n == 3' }], [look]);
  expect(seen.stack).toEqual(['Twice', 'ProcessEvent']);
  expect([texts(seen.inner.locals), texts(seen.outer.locals)]).toEqual([{ n: '3', doubled: '6' }, { mine: '3' }]);
  expect(texts(seen.inner.input)).toMatchObject({ Index: '3', Pid: '90 (0x5A)' });
  expect([texts(seen.inner.globals).Total, texts(seen.inner.output).Seen]).toEqual(['6', '2']);
  expect(seen.watches).toEqual(['16 (0x10)', expect.stringMatching(/Unknown name "doubled"/)]);
});

it('lets no watch or condition assign, print, ask, give the verdict or hang', async () => {
  let watches;
  const expressions = ['Total++', 'ReportText("x")', 'MsgBox("x")', 'Forever()', 'ScriptFailed()', 'Raise()', 'mine'];
  const look = async (handle) => {
    watches = await handle.debug('evaluate', expressions, 0);
    await handle.debug('setBreakpoints', []);
  };
  const text = `${SCRIPT}Raise() { Total = 100; return Total; }`;
  const { halts, output, verdict } = await debug([{ line: 8, condition: 'mine = 5' }], [look], text);
  expect(halts).toEqual([expect.stringMatching(/^breakpoint 8@0 .*cannot assign/)]);
  const reasons = [
    /cannot assign/,
    /cannot print/,
    /cannot print/,
    /no value within/,
    /which sets out.Result/,
    /^100/,
    /^0$/,
  ];
  expect(watches.map(({ text }) => text)).toEqual(reasons.map((reason) => expect.stringMatching(reason)));
  expect([verdict, output]).toEqual(['PASSED', ['56']]);
});

it('leaves the bit cursor and a global list as they were after a condition that changes them', async () => {
  const text = `set L = [];
    OnStartScript() { L[0] = 1; GetNBits('0102', 0, 8);
      ReportText([NextNBits(8), L]); ScriptForDisplayOnly(); }
    ProcessEvent() {} Grow() { L[1] = 2; }`;
  const { halts, output } = await debug([{ line: 3, condition: "Grow() && GetNBits('FFFF', 0, 4)" }], [], text);
  expect([halts, output]).toEqual([['breakpoint 3@-'], ['[2, [1]]']]);
});

it('interrupts an endless loop, and stops while halted', async () => {
  const goOn = (handle) => void setTimeout(() => handle.debug('interrupt'));
  const stop = (handle) => new Promise(() => handle.stop());
  const { halts, verdict, diagnostics } = await debug(
    [],
    [goOn, stop],
    'OnStartScript() { while (1) {} } ProcessEvent() {}',
  );
  expect([halts, verdict, diagnostics]).toEqual([['entry 1@-', 'interrupt 1@-'], 'STOPPED', []]);
});

it.each(['continue', 'over', 'stop'])('halts once on a run-time error, and ends with it after %s', async (reply) => {
  let locals;
  const look = async (handle) => {
    locals = texts((await handle.debug('scopes', 0)).locals);
    return reply === 'stop' ? new Promise(() => handle.stop()) : reply;
  };
  const text = `${SCRIPT.replace('return doubled;', 'if (n == 3) Deeper(0);')}Deeper(level) { Deeper(level + 1); }`;
  const { halts, verdict, diagnostics } = await debug([{ line: 15 }], [look], text);
  expect(halts).toEqual([`error 17@3 ${diagnostics.at(-1).message}`]);
  expect(parseInt(locals.level)).toBeGreaterThan(100);
  expect(verdict).toBe('ERROR');
});

it('cuts a large value down, and says how much is left out', () => {
  expect(showValue('x', [-1, 'a"', null, Uint8Array.of(0, 171)]).text).toBe(`(4) [-1, "a\\"", null, '00AB']`);
  const { text, children } = showValue('x', new Uint8Array(100_000));
  expect([text.length < 200, children.length, children.at(-1).text]).toEqual([
    true,
    1025,
    expect.stringMatching(/^98976 more/),
  ]);
});
