import { describe, expect, it } from 'vitest';
import { brief, errorOf, run, start, valueOf } from './testing/run.ts';

/** Rows of `input => result`. */
const rows = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((row) => row.split(' => ').map((part) => part.trim()));

/** Passes each literal through a function, so that nothing is folded or has a known type. */
const opaque = (expression: string) =>
  run(`return ${expression.replace(/"(?:\\.|[^"])*"|'\w*'|\b\d\w*|\bnull\b/g, 'Same($&)')};`, 'Same(x) { return x; }');

function expectRow(expression: string, result: string) {
  const expected = result.startsWith('0x') ? String(Number(result) | 0) : result;
  expect(valueOf(expression)).toBe(expected);
  expect(opaque(expression)).toBe(expected);
}

describe('results that the manuals state', () => {
  it.each(
    rows(`
      4 + 9 * 5 => 49
      (4 + 9) * 5 => 65
      4 + 9 - 6 + 5 => 12
      (4 + 9) - (6 + 5) => 2
      (2 + 4) * 3 => 18
      2 + (4 * 3) => 14
      3 / 1 => 3
      3 % 1 => 0
      3 * null => 3
      "one " + "two" => "one two"
      "number = " + 2 => "number = 2"
      '001122' + '334455' => '001122334455'
      [1,2] + [3,4] => [1, 2, 3, 4]
      1 + [2,3] => [1, 2, 3]
      "one" + ["two"] => ["one", "two"]
      '001122'[1] => 0x11
      [0,1,2,3,[4,5]][4] => [4, 5]
      [0,1,2,3,[4,5]][4][1] => 5
      [a = 1, ++a, a] => [1, 2, 2]
      [b = 1, b++, b] => [1, 1, 2]
      [a = 2, --a, a] => [2, 1, 1]
      [b = 2, b--, b] => [2, 2, 1]
      [1,[2,3]] == [1,[2,3]] => 1
      [1,[2,3]] != [1,[2,4]] => 1
      "abc" < "def" => 1
      "sun" >= "moon" => 1
      !0 => 1
      !"" => 1
      !9 => 0
      !"cat" => 0
      1 && "cat" => 1
      1 && !"" => 1
      "" || !"cat" => 0
      0xFE & 0x55 => 0x54
      0xFE ^ 0x55 => 0xAB
      0xFE | 0x55 => 0xFF
      0xFE >> 1 => 0x7F
      [a = 0xFE, a <<= 3][1] => 0x7F0
      [y = 1, y += [2,3]][1] => [1, 2, 3]
      sizeof([1,2,3]) => 3
      sizeof([1,[2,3]]) => 2
      sizeof('0011223344') => 5
      sizeof("string") => 6
      sizeof(12) => 1
      head([1,2,3]) => 1
      tail([1,2,3]) => [2, 3]
      ~0xFE => 0xFFFFFF01
      0xFE << 3 => 0x7F0`),
  )('%s is %s', expectRow);
});

describe('literals and integers', () => {
  it.each(
    rows(String.raw`
      24 => 24
      0x2A + 0x2a => 84
      0xFFFFFF01 => -255
      017 => 15
      0b0110 => 6
      'FFF' == '0FFF' => 1
      sizeof('') => 0
      "\\\"\'\t\n\r" => "\\\"'\t\n\r"
      "# ' % /* //" => "# ' % /* //"
      "D:\log" => "D:\\log"
      [1, "a", [2], null,] => [1, "a", [2], null]
      0xFFFFFFFF => -1
      0xFFFFFFFF < 0 => 1
      0x7FFFFFFF + 1 => 0x80000000
      0x12345678 << 24 => 0x78000000
      0x7FFFFFFF * 0x7FFFFFFF => 1
      0x100000005 => 5
      7 / 2 => 3
      (0 - 7) / 2 => -3
      (0 - 7) % 2 => -1
      0x80000000 / -1 => 0x80000000
      "" + (0 - 4) % 2 => "0"
      -8 >> 1 => -4
      1 << 33 => 2
      1 - -1 => 2
      1 / 0 => null
      1 % 0 => null`),
  )('%s is %s', expectRow);

  it('warns of a division by zero once for each place', () => {
    const { main, warnings } = start('Main() {\n for (i = 0; i < 3; i++) x = i / 0;\n return 1 % 0; }');
    main();
    expect(brief(warnings)).toEqual(['2:30 division-by-zero', '3:9 division-by-zero']);
  });
});

describe('null, mixed types and precedence', () => {
  it.each(
    rows(`
      null + "a" => "a"
      "a" + null => "a"
      null - 5 => 5
      null > 5 => 5
      null + null => null
      null == null => 1
      0 == null => 0
      0 != null => 1
      null != 0 => 1
      null != null => 0
      null && 1 => 0
      null || 1 => 1
      !null => 1
      null[0] => null
      1 == "1" => 0
      1 != "a" => 1
      '01' == [1] => 0
      "a" * 2 => null
      "a" < 1 => null
      ~"a" => null
      2 + "a" => "2a"
      ["a"] + "b" => ["a", "b"]
      [1] + 2 => [1, 2]
      '01' + 1 => null
      [1] + '01' => null
      "abc"[1] => "b"
      ["abc"[3], [1][1], '01'[1], [1][-1], 5[0], [1]["0"]] => [null, null, null, null, null, null]
      [![], ![0], !'', !'00'] => [1, 0, 1, 0]
      [sizeof(null), head([]), tail([]), head(1)] => [0, null, [], null]
      1 << 2 + 1 => 8
      1 < 1 << 1 => 1
      2 == 1 < 2 => 0
      2 & 2 == 2 => 0
      1 ^ 3 & 2 => 3
      1 | 1 ^ 1 => 1
      0 && 0 | 1 => 0
      1 || 0 && 0 => 1
      !0 + 1 => 2
      [a = b = 3, a, b] => [3, 3, 3]
      [0 && (a = 1), 1 || (a = 2), a] => [0, 1, null]
      [a += "x", b++, b] => ["x", null, 1]
      [a = 1, a + (a = 5), a] => [1, 6, 5]`),
  )('%s is %s', expectRow);
});

describe('statements', () => {
  it.each(
    rows(`
      r = '0011'; r[1] = 255; r[2] = 1; return r; => '00FF01'
      r = '0011'; r[1] = 256; return r; => [0, 256]
      r = '0011'; r[0] = "a"; return r; => ["a", 17]
      a = [1]; a[1] = 2; a[2][0] = 3; return a; => [1, 2, [3]]
      a = 5; a[0] = 1; b[2] = 1; return [a, b]; => [[1], [null, null, 1]]
      a = [1]; a[0]++; a[0] *= 5; return a; => [10]
      a = [0, 0]; i = 0; a[i++] += 7; return [a, i]; => [[7, 0], 1]
      a[0][0] = 1; b = a; c = a[0]; a[0][0] = 2; return [a, b, c]; => [[[2]], [[1]], [1]]
      a[0] = 1; a[1] = a; a[0] = 2; return a; => [2, [1]]
      q = [1, 2, 3]; for (e = first(q); more(q); e = next(q)) s += "" + e; return [s, e]; => ["123", null]
      q = [1, 2, 3]; for (e = last(q); more(q); e = prev(q)) s += "" + e; return s; => "321"
      q = [1, 2]; p = q; first(q); next(q); first(p); return [next(p), next(q)]; => [2, null]
      q = [[1, 2]]; first(q[0]); return next(q[ 0 ]); => 2
      First = 1; first_ = 2; Prefix = 3; prefix = 4; return [First, Prefix, prefix]; => [1, 3, 4]
      n = 50; return select { n < 10 : "small"; n < 99 : "medium"; default : "large"; }; => "medium"
      select { 1 : a = 1; 1 : a = 2; }; return a; => 1
      return [select { 0 : 1; }, select { 1 : ; }, select { 1 : { 2; 3; } }]; => [null, null, 3]
      x = 1 + select { 1 : return 7; }; return 0; => 7
      for (i = 0; ; i++) select { i == 3 : break; default : continue; }; return i; => 3
      if (0) a = 1; else if (0) a = 2; else { b = 3; } return [a, b]; => [null, 3]
      if (1) if (0) a = 1; else a = 2; return a; => 2
      i = 0; while (1) { if (++i == 4) return (i); } => 4
      for (i = 0; i < 6; i++) { if (i % 2) continue; if (i == 4) break; s += [i]; } return s; => [0, 2]
      x = 1; for (i = 0; i < 3; i++) { y = x + 1; x = "s"; } return y; => "s1"
      for (i = 0; i < 2; i++) { s += [t * 2]; t = 5; } return s; => [2, 10]
      return; => null
      a = 4; => 4
      out.List[0] = 1; out.List[0] += 2; out.N++; return [out.List, out.N, out.Other]; => [[3], 1, null]
      /* a */ return /* b */ 1; => 1`),
  )('%s gives %s', (body, result) => {
    expect(run(body)).toBe(result);
    expect(run(body, '', { debug: true })).toBe(result);
  });

  it.each(['a[-1] = 1;', 'a["x"] = 1;', 'm = Map([[1]]); m[1] = 2;'])('refuses %s', (body) => {
    expect(errorOf(() => run(body)).code).toBe('bad-index');
  });
});

describe('functions and variables', () => {
  it.each([
    ['return [Add(1), Add(1, 2, 3), Add()];', 'Add(a, b) { return a + b; }', '[1, 3, null]'],
    ['a = [1]; a[0] = 2; F(a); return a;', 'F(a) { a[0] = 9; }', '[2]'],
    ['F(); return [g, l];', 'F() { g = 2; l = 3; } set g = 1;', '[2, null]'],
    ['return [F(5), g];', 'set g = 1; F(g) { return ++g; }', '[6, 1]'],
    ['F = 2; return F + F();', 'F() { return 1; }', '3'],
    ['return Missing(a = 1) + a;', '', '1'],
    ['return F(10);', 'F(n) { if (n < 2) return n; return F(n - 1) + F(n - 2); }', '55'],
    ['return F();', 'F() { return 1; } F() { return 2; }', '2'],
    ['return RGB();', 'RGB() { return "mine"; }', '"mine"'],
    ['return [a, b];', 'set a = 1; set b = a + F(); set a = 5; F() { return 2; }', '[5, 3]'],
    ['C = 2; L[0] = 9; return [C, L];', 'const C = 1; const C = 3; const L = [RGB(1, 0, 0)];', '[1, [1]]'],
    ['return F(2);', 'const C = 1; F(C) { return C + 1; }', '3'],
    ['a = E; E = 4; return [a, F()];', 'extern E; F() { return E; }', '[null, 4]'],
    ['return [TRUE, _ANSWER, _ALL];', 'const TRUE = 1;', '[1, 42, -1]'],
    ['return g + F();', 'set g = 1; F() { g = 10; return 1; }', '2'],
    ['g[0] = 1; return g[F()];', 'set g = []; F() { g[0] = 2; return 0; }', '1'],
    ['first(g); return F();', 'set g = [1, 2]; F() { return next(g); }', '2'],
    ['F(); return F();', 'F() { a = [1, 2, 3, 4, 5, 6, 7, 8, 9]; a[0] += 1; return a[0]; }', '2'],
  ])('%s with %s gives %s', (body, definitions, result) => {
    expect(run(body, definitions)).toBe(result);
  });

  it('shares names both ways with includes, and loads each file once', () => {
    const includes = { 'a.inc': '%include "main.pevs"\nset n = n + 1; A() { return Mine() + mine; }' };
    const text =
      '%include "a.inc" # why\nset mine = 10;\n%include "a.inc"\nMine() { return n; } Main() { return A(); }';
    expect(start(text, { includes }).main()).toBe('11');
  });

  it('sees a change to an include', () => {
    const withValue = (value: number) =>
      run('return A;', '%include "a.inc"', { includes: { 'a.inc': `const A = ${value};` } });
    expect([1, 1, 2].map(withValue)).toEqual(['1', '1', '2']);
  });

  it('runs a decoder module', () => {
    const { instance } = start(`
      set ModuleType = "DataBlock Decoder"; set UsbClassCode = 0x08; extern UsbReqStr;
      const Codes = Map([[0x12, "INQUIRY"], # a comment in a list
                         [0x28, "READ"]]);
      ProcessData() {
        AddCell("Code", Codes[0x28][1], null, [0, 0, 255], [_FIXEDWIDTH, 10], _SHOWN);
        out.Decoded += 1; UsbReqStr = Codes[0x12][1];
        return Complete();
      }
      BuildCellList() {}`);
    instance.getFunction('ProcessData')!();
    expect([instance.getGlobal('UsbReqStr'), instance.outMember('Decoded').value]).toEqual(['INQUIRY', 1]);
  });
});
