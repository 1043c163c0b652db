import { describe, expect, it, vi } from 'vitest';
import { compileExpression } from './compile.ts';
import type { Instance } from './embedding.ts';
import { ScriptError } from './runtime/script-error.ts';
import { brief, CATALOGUE, compile, errorOf, NO_BINDINGS, run, start } from './testing/run.ts';
import { fromData, parseValue } from './values/data.ts';
import { toLiteral } from './values/text.ts';

describe('bindings', () => {
  it('binds each used name once, and pads arguments', () => {
    const report = vi.fn(() => 1);
    const bindMember = vi.fn(() => () => 7);
    const text = 'Main() { out.Result = Report(in.Index) + F(); } F() { return in.Index; }';
    const { main, instance } = start(text, { bindFunction: () => report, bindMember });
    main();
    expect(report.mock.calls).toEqual([[7, null]]);
    expect(bindMember.mock.calls).toEqual([['Index']]);
    expect(instance.outMembers()).toEqual(new Map([['Result', 8]]));
  });

  it('reads a member once for a loop, if the loop comes to it, and anew in each call', () => {
    let [index, reads] = [1, 0];
    const text = 'Main() { for (i = 0; i < 3; i++) { sum += in.Index; if (i > 5) sum = in.Payload; } return sum; }';
    const { main } = start(text, { bindMember: () => () => (reads++, index) });
    expect([main(), reads]).toEqual(['3', 1]);
    index = 2;
    expect([main(), reads]).toEqual(['6', 2]);
  });

  it('gives each instance fresh globals, and lets later initialisers see an override', () => {
    const { program, instance, main } = start('set a = 1; set b = a * 2; const C = 1; Main() { a++; }');
    main();
    const other = program.instantiate({ ...NO_BINDINGS, overrides: new Map([['a', 10]]) });
    other.initialise();
    expect([instance.getGlobal('a'), other.getGlobal('a'), other.getGlobal('b')]).toEqual([2, 10, 20]);
    expect([other.setGlobal('b', 'x'), other.setGlobal('C', 2), other.setGlobal('none', 1)]).toEqual([
      true,
      false,
      false,
    ]);
    expect([other.getGlobal('b'), other.getGlobal('C'), other.getGlobal('none')]).toEqual(['x', 1, undefined]);
    expect([...program.globals]).toEqual(['a', 'b']);
  });

  it('does not change a value that it has handed out', () => {
    const { instance, main } = start('set g = []; Main() { g[0] += 1; }');
    main();
    const before = instance.getGlobal('g')!;
    main();
    expect(toLiteral(before)).toBe('[1]');
  });

  it('tells which names a script reaches', () => {
    const { reached } = compile('Main() { F(_ANSWER); } F() { Report(in.Index); } Unused() { in.Payload; }').program!;
    expect(reached).toMatchObject({ constants: new Set(['_ANSWER']), inMembers: new Set(['Index']) });
    expect([...reached.functions]).toEqual(['Main', 'F', 'Report']);
  });

  it('warns of what an include cannot have only when it is used', () => {
    const includes = { 'v.inc': 'F(x) {\n if (x) return [SendPower(), _PD, in.Index]; }' };
    const { instance, diagnostics, warnings } = start('%include "v.inc"\nMain() { F(0); }', { includes });
    instance.getFunction('F')!(0);
    expect([...diagnostics, ...warnings]).toEqual([]);
    for (const _ of [1, 2]) expect(toLiteral(instance.getFunction('F')!(1))).toBe('[null, null, null]');
    expect(brief(warnings)).toEqual(['2:17 unsupported', '2:30 unsupported', '2:35 unsupported']);
    expect(warnings[1].message).toContain('Power Delivery');
  });

  it('places the warning of a built-in at its call', () => {
    const report = () => (instance.warn('odd', 'Odd.'), null);
    const { instance, main, warnings } = start('Main() {\n Report();\n Report(); }', { bindFunction: () => report });
    main();
    main();
    expect(brief(warnings)).toEqual(['2:2 odd', '3:2 odd']);
  });
});

describe('errors and stopping', () => {
  it('gives the call stack across files', () => {
    const fail = () => {
      throw new ScriptError('No.');
    };
    const includes = { 'a.inc': 'F() {\n  x = 1 + Report(G());\n} G() { return Format("a"); }' };
    const { main } = start('%include "a.inc"\nMain() {\n G();\n Call("F");\n}', { includes, bindFunction: () => fail });
    expect(errorOf(main).frames).toMatchObject([
      { name: 'F', file: 'a.inc', line: 2, column: 11, sourceLine: '  x = 1 + Report(G());' },
      { name: 'Main', file: 'main.pevs', line: 4, column: 2 },
    ]);
  });

  it.each(['while (1);', 'for (;;) continue;', 'while (1) RGB();', 'while (1) for (i = 0; i < 3; i++);', 'Tree(60);'])(
    'can stop %s',
    (body) => {
      const stopped = new Error('stopped');
      const poll = () => {
        throw stopped;
      };
      expect(() => run(body, 'Tree(n) { if (n) { Tree(n - 1); Tree(n - 1); } }', { poll })).toThrow(stopped);
    },
  );

  it.each([
    'r[0] = 1; copies[i] = r;',
    'x = r + r;',
    'x = r == r;',
    'x = Array(1 << 20);',
    'x = (s + i)[0];',
    'x = GetNBits(r, 1, 8388600);',
    'Trace(s);',
  ])('polls at each turn of %s, whose values are large', (step) => {
    const poll = vi.fn();
    const { instance, main } = start(`extern r; extern s; Main() { for (i = 0; i < 5; i++) { ${step} } }`, { poll });
    instance.setGlobal('r', fromData(new Uint8Array(2 ** 20)));
    instance.setGlobal('s', 'a'.repeat(2 ** 20));
    main();
    expect(poll.mock.calls.length).toBeGreaterThanOrEqual(5);
  });

  it('polls while constants grow huge', () => {
    const poll = vi.fn();
    const doublings = Array.from({ length: 22 }, (_, at) => `const C${at + 1} = C${at} + C${at};`);
    const { instance } = start(`const C0 = "a"; ${doublings.join(' ')} Main() {}`, { poll });
    expect(instance.getGlobal('C22')).toHaveLength(2 ** 22);
    expect(poll).toHaveBeenCalled();
  });

  it.each(['s += "x";', 'l += [i];', 'l[i] = i;', 'x = l[1 << 21];', "r += '00';"])(
    'does not slow %s down by polling',
    (step) => {
      const poll = vi.fn();
      const text = `extern r; extern s; Main() { l = Array(1 << 20); for (i = 0; i < 500; i++) { ${step} } }`;
      const { instance, main } = start(text, { poll });
      instance.setGlobal('r', fromData(new Uint8Array(2 ** 20)));
      instance.setGlobal('s', 'a'.repeat(2 ** 20));
      main();
      expect(poll.mock.calls.length).toBeLessThan(5);
    },
  );
});

describe('lone expressions', () => {
  it('compiles a filter', () => {
    const { expression, diagnostics } = compileExpression('in.Index - _ANSWER > -1', CATALOGUE);
    let index = 41;
    const matches = expression!.bind({ ...NO_BINDINGS, bindMember: () => () => index++ });
    expect([matches(), matches(), diagnostics, [...expression!.reached.inMembers]]).toEqual([0, 1, [], ['Index']]);
  });

  it.each([
    ['in.Indx == 1', 'Unknown member "Indx". Did you mean "Index"?'],
    ['in.Index = 1', 'Members of "in" are read-only.'],
    ['1 +', 'Expected a value but found the end of the text.'],
  ])('refuses %s', (text, message) => {
    expect(compileExpression(text, CATALOGUE)).toMatchObject({ expression: undefined, diagnostics: [{ message }] });
  });
});

describe('debug builds', () => {
  const text = `set g = 5;
    Main() {
      # no code
      for (i = 0; i < 2; i++)
        total += Twice(i);
      if (0) total = 0;
      else if (1) return total;
    }
    Twice(x) {
      return x * 2;
    }`;

  function debug(atStatement: (instance: Instance, line: number, depth: number, first: boolean) => void) {
    const started = start(text, {
      debug: true,
      onStatement: ({ line }, depth, first) => atStatement(started.instance, line, depth, first),
    });
    return started;
  }

  it('reports each statement with its depth, on the lines that it calls breakable', () => {
    const steps: string[] = [];
    const { main, program, instance } = debug((_, line, depth, first) =>
      steps.push(`${line}/${depth}${first ? '' : '+'}`),
    );
    main();
    expect(steps.join(' ')).toBe('4/1 5/1 10/2 4/1 5/1 10/2 4/1 6/1 7/1 7/1+');
    expect(program.breakpointLines('main.pevs')).toEqual([4, 5, 6, 7, 10]);
    expect(instance.frames()).toEqual([]);
  });

  it('shows frames, and evaluates and assigns in them without stopping again', () => {
    const seen: unknown[] = [];
    const { main } = debug((instance, line) => {
      if (line !== 10 || instance.evaluate('x') !== 1) return;
      seen.push(instance.frames().map((frame) => [frame.name, frame.line, Object.fromEntries(frame.locals)]));
      seen.push(instance.evaluate('Twice(i) + g', 1), errorOf(() => instance.evaluate('i')).message);
      instance.evaluate('x = 50');
    });
    expect(main()).toBe('100');
    const frames = [
      ['Twice', 10, { x: 1 }],
      ['Main', 5, { i: 1, total: 0 }],
    ];
    expect(seen).toEqual([frames, 7, 'Unknown name "i".']);
  });

  it('leaves a normal build without hooks', () => {
    const onStatement = vi.fn();
    const { main, instance } = start(text, { onStatement });
    expect([main(), instance.evaluate('g + 1'), onStatement.mock.calls]).toEqual(['2', 6, []]);
  });
});

describe('values outside a script', () => {
  it('converts from JSON', () => {
    const value = fromData([0xffffffff, 'a', null, true, [Uint8Array.of(1, 2)]]);
    expect(toLiteral(value)).toBe(`[-1, "a", null, 1, ['0102']]`);
  });

  it.each([1.5, 2 ** 32, {}])('refuses %s', (data) => {
    expect(errorOf(() => fromData(data)).code).toBe('bad-value');
  });

  it('reads a literal, and only a literal', () => {
    expect(['0x10', '-3', '"a"', '[1, null]'].map((text) => toLiteral(parseValue(text)!))).toEqual([
      '16',
      '-3',
      '"a"',
      '[1, null]',
    ]);
    for (const text of ['2024-01-31', 'word', '1 # 2', '', '1.5']) expect(parseValue(text)).toBeUndefined();
  });
});
