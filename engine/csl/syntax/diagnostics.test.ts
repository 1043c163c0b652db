import { describe, expect, it } from 'vitest';
import { brief, compile } from '../testing/run.ts';

const problems = (text: string, includes = {}) => compile(text, { includes }).diagnostics;

describe('errors', () => {
  it('gives the range and the source line', () => {
    expect(problems('Main() {\r\n\tx = 1 + ;\r\n}')).toEqual([
      {
        severity: 'error',
        code: 'syntax',
        message: 'Expected a value but found ";".',
        file: 'main.pevs',
        line: 2,
        column: 10,
        endLine: 2,
        endColumn: 11,
        sourceLine: '\tx = 1 + ;',
      },
    ]);
  });

  it('recovers and reports each mistake once', () => {
    const text = [
      'set a = ;',
      'Main() {',
      ' x = 1',
      ' if (x { y = 2; }',
      ' for (i = 0; i <; i++) x++;',
      ' x = "a;',
      '',
      'F() { ) }',
    ];
    expect(problems(text.join('\n')).map(({ line }) => line)).toEqual([1, 2, 3, 4, 5, 6, 8]);
  });

  it.each([
    ['Main() { Report(“hi”); }', 'curly-quotes', 'straight quotes'],
    ['Main() { Report("hi”); }', 'curly-quotes', 'straight quotes'],
    ['%include “a.inc”', 'curly-quotes', 'straight quotes'],
    ['Main() { x = 1 – 2; }', 'unexpected-character', 'dash'],
    ['Main() { x = 1 ? 2 : 3; }', 'unexpected-character', 'select'],
    ['\x1a\nMain() {}', 'unexpected-character', 'U+001A'],
    ['Main() { x = 1.5; }', 'bad-number', 'integers only'],
    ["Main() { x = 'text'; }", 'bad-raw', 'double quotes'],
    ['/* open', 'unclosed-comment', '*/'],
    ['Main() { in.Index = 1; }', 'read-only', 'read-only'],
    ['Main() { 1 = 2; }', 'syntax', 'can be assigned'],
    ['Main() { break; }', 'syntax', 'inside a loop'],
    ['Main() { set x = 1; }', 'syntax', 'outside functions'],
    ['x = 1;', 'syntax', 'set x'],
    ['%include "none.inc"', 'missing-include', 'none.inc'],
  ])('explains %s', (text, code, words) => {
    expect(problems(text)).toMatchObject([{ severity: 'error', code, message: expect.stringContaining(words) }]);
  });

  it('accepts curly quotes in strings and comments, and a final Ctrl-Z', () => {
    expect(problems('Main() { return "“a”"; } # ‘b’\r\n\x1a')).toEqual([]);
  });
});

describe('warnings and notes', () => {
  it('warns once of each unknown name, with the nearest', () => {
    const text = 'Main() { count = 1; Reprot(in.index, _ANSWR, cuont); Reprot(cuont); out.result = 1; }';
    expect(problems(text).map(({ severity, code, suggestion }) => `${severity} ${code} ${suggestion}`)).toEqual([
      'warning unknown-function Report',
      'warning unknown-member Index',
      'warning unknown-name _ANSWER',
      'warning unknown-name count',
      'warning unknown-member Result',
    ]);
  });

  it('prefers the name that starts alike', () => {
    expect(problems('const P_ACK = 1; const P_NAK = 2; Main() { P_NACK; }')).toMatchObject([{ suggestion: 'P_NAK' }]);
  });

  it('is silent about functions that never run, and brief about includes', () => {
    const includes = { 'v.inc': 'Used() { return [A, B, C, D, E]; } Unused() { return [F, G()]; }' };
    expect(problems('%include "v.inc"\nMain() { Used(); }', includes)).toMatchObject([{ code: 'unknown-names' }]);
  });

  it('warns of constants that are redefined or assigned, and of unsupported features', () => {
    const text = 'const A = 1; const A = 1;\nconst A = 2;\nMain() { A = 3; SendPower(); }';
    expect(brief(problems(text))).toEqual(['2:7 redefinition', '3:10 constant-assigned', '3:17 unsupported']);
  });

  it("warns when an include replaces the script's own function, but not the other way round", () => {
    const includes = { 'v.inc': 'Check() {}' };
    expect(problems('Check() {}\n%include "v.inc"', includes)).toMatchObject([
      { file: 'main.pevs', line: 1, code: 'redefinition', message: expect.stringContaining('line 1 of v.inc') },
    ]);
    expect(problems('%include "v.inc"\nCheck() {}', includes)).toEqual([]);
  });

  it('notes what the vendor may refuse', () => {
    const notes = problems('Main() { while (-1) { break; continue; } } // why');
    expect(notes.map(({ severity, code }) => `${severity} ${code}`)).toEqual([
      'info unary-minus',
      'info break',
      'info continue',
      'info slash-comment',
    ]);
  });

  it('leaves words free that the language does not have', () => {
    expect(problems('Main() { do = 1; switch = do; stop = switch; break = stop; return break; }')).toEqual([]);
  });
});
