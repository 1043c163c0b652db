import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkScript } from '../check-script.ts';
import { stockFolder } from '../stock-folder.ts';

function check(text: string, name = 'script.pevs') {
  const path = resolve(name);
  const diagnostics = checkScript(path, { unsavedTexts: { [path]: `%include "VSTools.inc"\n${text}` } });
  return diagnostics.filter(({ severity }) => severity !== 'info').map(({ line, message }) => `${line}: ${message}`);
}

describe('a script that can never set a result', () => {
  it.each([
    'ProcessEvent() {}',
    'ProcessEvent() { if (out.Result) Complete(); } Unused() { ScriptPassed(); }',
    'ProcessEvent() { out.Other = 1; }',
  ])('is found in %s', (text) => expect(check(text)).toEqual([expect.stringMatching(/^2: .*never set a result/)]));

  it.each([
    'ProcessEvent() { Judge(); } Judge() { ScriptFailed(); }',
    'ProcessEvent() { out.Result = _VERIFICATION_PASSED; }',
    'ProcessEvent() {} OnStartScript() { ScriptForDisplayOnly(); }',
    'ProcessEvent() { Call("Script" + "Passed", []); }',
  ])('is not found in %s', (text) => expect(check(text)).toEqual([]));

  it('is not guessed at in an include, or behind a syntax error', () => {
    expect(check('ProcessEvent() {}', 'part.inc')).toEqual([]);
    expect(check('ProcessEvent() { ScriptPassed(1 1); }')).toEqual([expect.stringMatching(/Expected/)]);
  });
});

it('reports a missing ProcessEvent together with other faults', () => {
  expect(check('OnStartScript() { x = ; }\nOnFinishScript() { ReportTxt(count); }')).toEqual([
    expect.stringMatching(/^2: Expected/),
    expect.stringMatching(/^3: Unknown function "ReportTxt".*"ReportText"/),
    expect.stringMatching(/^3: Unknown name "count": it is never assigned/),
    expect.stringMatching(/no ProcessEvent/),
  ]);
});

it('leaves the functions and globals of an include to its script, but not the members', () => {
  expect(check('ProcessEvent() { OnEach(Limit, in.Pidd); }', 'part.inc')).toEqual([expect.stringMatching(/in\.Pidd/)]);
});

describe('str and val', () => {
  const HELPERS = `
    Helper() { val = 9; return val; }
    Outer() { return Helper(); }
    Append() { str += "a"; str = str + "b"; }
    Hides(val) { val = 1; }
    OnFinishScript() { ScriptPassed(); }`;
  const inEvent = (code: string) => check(`ProcessEvent() { ${code} }${HELPERS}`);

  it.each([
    'val = 1; Helper(); ReportText(val);',
    'val = 1; if (in.Index) Outer(); return val;',
    'for (val = 0; val < 4; val++) Helper();',
    'val = 1; while (in.Index) { ReportText(val); Helper(); }',
    'val = 1; while (in.Index) { Helper(); break; } ReportText(val);',
    'val = 1; x = Helper() + val;',
    'val++; Helper();',
  ])('are found lost in %s', (code) => {
    expect(inEvent(code)).toEqual([
      expect.stringMatching(/^2: (Helper|Outer)\(\) overwrites "val", which line 2 reads/),
    ]);
  });

  it.each([
    'val = 1; ReportText(val); Helper();',
    'val = Helper(); ReportText(val);',
    'val = 1; Helper(); val = 2; ReportText(val);',
    'Helper(); ReportText(val);',
    'val = 1; if (in.Index) Helper(); else ReportText(val);',
    'val = 1; if (in.Index) return Helper(); ReportText(val);',
    'val = 1; Hides(2); ReportText(val);',
    'str = ""; Append(); Helper(); ReportText(str);',
  ])('are left alone in %s', (code) => expect(inEvent(code)).toEqual([]));

  it('are found lost in a recursive function, but left alone where the script declares them itself', () => {
    const text = 'ProcessEvent() { Down(2); ScriptPassed(); } Down(n) { str = n; if (n) Down(n - 1); return str; }';
    expect(check(text)).toEqual([expect.stringMatching(/Down\(\) overwrites "str"/)]);
    expect(check(`set str = ""; ${text}`)).toEqual([]);
  });
});

it('raises no alarm on anything shipped', () => {
  const names = readdirSync(stockFolder(), { recursive: true }).filter((name) =>
    /\.(pevs|vse|inc|dec|vs_)$/.test(name),
  );
  expect(names.length).toBeGreaterThan(20);
  expect(names.flatMap((name) => checkScript(join(stockFolder(), name)))).toEqual([]);
});
