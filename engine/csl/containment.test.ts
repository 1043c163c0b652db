import { describe, expect, it, vi } from 'vitest';
import { compileScript } from './compile.ts';
import { LIMITS } from './syntax/limits.ts';
import { CATALOGUE, compile, errorOf, NO_BINDINGS, run, start, valueOf } from './testing/run.ts';

describe('scripts and JavaScript stay apart', () => {
  const names =
    'constructor __proto__ prototype toString length items process globalThis require eval this arguments Math undefined bound depth frame at k0 t0 v0';

  it.each(names.split(' '))('%s is a name like any other', (name) => {
    const reads = [name, `${name}()`, `in.${name}`, `out.${name}`, `Call("${name}")`, `Resolve("${name}")`];
    for (const value of ['[1]', '"a"', "'01'", 'Map([[1]])', '1']) reads.push(`${value}["${name}"]`);
    expect(valueOf(`[${reads.join(', ')}]`)).toBe(`[${reads.map(() => 'null').join(', ')}]`);
    const body = `${name}++; out.${name} = 3; return [${name}, ${name}(2), out.${name}, Map([["${name}", 4]])["${name}"][1]];`;
    const definition = `${name}(${name}) { return ${name}; }`;
    expect(run(body, definition)).toBe('[1, 2, 3, 4]');
    expect(run(body, `${definition} set ${name} = 0;`, { debug: true })).toBe('[1, 2, 3, 4]');
  });

  it('puts no text of a script or its file name into generated code', () => {
    const text = "MARK ' ` ${1} */ \u2028 \u2029 </script> \0";
    const file = `${text}"\n.pevs`;
    const script = `set MARK_g = "${text}"; Main() { MARK_l = MARK_g + "${text}"; out.MARK = in.MARK; first(MARK_l); MARK(); return Resolve("MARK_l"); }`;
    const built = vi.spyOn(globalThis, 'Function');
    const resolver = { find: () => undefined, read: () => script };
    const instance = compileScript({ file, resolver, catalogue: CATALOGUE, debug: true }).program!.instantiate(
      NO_BINDINGS,
    );
    instance.initialise();
    const result = instance.getFunction('Main')!();
    const sources = built.mock.calls.flat().join();
    built.mockRestore();
    expect(result).toBe(text + text);
    expect(sources).toContain('use strict');
    expect(sources).not.toContain('MARK');
  });
});

describe('limits', () => {
  const deep = 20_000;

  it.each([
    ['brackets', `${'('.repeat(deep)}1${')'.repeat(deep)};`],
    ['lists', `${'['.repeat(deep)};`],
    ['blocks', '{'.repeat(deep) + '}'.repeat(deep)],
    ['prefix operators', `${'!'.repeat(deep)}1;`],
    ['indexes', `a${'[0]'.repeat(deep)};`],
    ['assignments', `${'a = '.repeat(deep)}1;`],
    ['conditions', `${'if (1) '.repeat(deep)};`],
    ['operators', `1${' + a'.repeat(deep)};`],
    ['arguments', `F(${'1,'.repeat(deep)}1);`],
  ])('refuses too many %s', (_, body) => {
    expect(compile(`Main() { ${body} }`).diagnostics[0]).toMatchObject({ severity: 'error', code: 'limit' });
  });

  it('runs what is just within them', () => {
    const most = LIMITS.chainLength - 1;
    expect(run(`a = 1; return 0${' + a'.repeat(most)};`)).toBe(String(most));
    expect(run(`a = 0; ${'if (a) return 0; else '.repeat(most)} return 1;`)).toBe('1');
    expect(run(`a = 1; return sizeof([${'a + 1, '.repeat(20_000)}]);`)).toBe('20000');
    expect(run(`a = 1; return ${'['.repeat(120)}a${']'.repeat(120)} != 0;`)).toBe('1');
    expect(run(`return F(${LIMITS.callDepth - 2});`, 'F(n) { if (n) return F(n - 1) + 1; return 0; }')).toBe('998');
  });

  it('settles the types of a long chain of assignments', () => {
    const names = Array.from({ length: 30 }, (_, index) => `x${index}`);
    const shifts = names.slice(1).map((next, index) => `${names[index]} = ${next};`);
    expect(
      run(`${names.join(' = ')} = 1; for (i = 0; i < 40; i++) { ${shifts.join(' ')} x29 = "s"; } return x0 + 1;`),
    ).toBe('"s1"');
  });

  it('refuses includes that nest too deeply', () => {
    const includes = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [index, `%include "${index + 1}"`]));
    expect(compile('%include "0"', { includes }).diagnostics).toMatchObject([{ code: 'limit' }]);
  });

  it.each([
    ['Main();', 'depth of function calls'],
    ['Call("Main");', 'depth of function calls'],
    ['s = "a"; while (1) s += s;', 'A string'],
    ['a[0x7FFFFFFF] = 1;', 'A list'],
    ['Array(0x7FFFFFFF);', 'A list'],
    ['Format("%999999999d", 1);', 'format width'],
    [`r = '00'; while (1) r += r;`, 'A raw value'],
    [
      'a = Array(9000); b = Array(9000); for (i = 0; i < 4000; i++) { c[i] = a; d[i] = b; } return c == d;',
      'A nested list',
    ],
    ['Call("Main", Array(5000));', 'A call'],
    ['for (i = 0; i < 300; i++) { a = [a]; b = [b]; } return a == b;', 'nesting of a list'],
    ['for (i = 0; i < 300; i++) a = [a]; Format("%s", a);', 'nesting of a list'],
  ])('ends %s with an error that names the limit', (body, what) => {
    const { code, message, frames } = errorOf(() => run(body));
    expect([code, frames[0].name]).toEqual(['limit', 'Main']);
    expect(message).toContain(what);
    expect(frames.length).toBeLessThanOrEqual(LIMITS.framesPerError);
  });

  it('reports only so many errors, notes and warnings', () => {
    const lines = (line: string, count: number) => `Main() {\n${`${line}\n`.repeat(count + 1)}}`;
    expect(compile(lines('a = ;', LIMITS.errorsPerFile)).diagnostics).toHaveLength(LIMITS.errorsPerFile);
    expect(compile(lines('// note', LIMITS.notesPerFile)).diagnostics).toHaveLength(LIMITS.notesPerFile);
    const { main, warnings } = start(lines('a = 1 / 0;', LIMITS.warningsPerRun));
    main();
    expect(warnings).toHaveLength(LIMITS.warningsPerRun);
  });

  it('turns a full stack into a script error, and can run again', () => {
    const locals = Array.from({ length: 3000 }, (_, index) => `x${index} = n;`).join(' ');
    const { instance } = start(`F(n) { ${locals} if (n) F(n - 1); return n; }`);
    expect(errorOf(() => instance.getFunction('F')!(5000)).code).toBe('limit');
    expect(instance.getFunction('F')!(2)).toBe(2);
  });
});
