import { describe, expect, it } from 'vitest';
import { PRIMITIVES } from '../catalogue/primitives.ts';
import { run, start, valueOf } from '../testing/run.ts';

describe('Format and FormatEx', () => {
  it.each([
    ['Format("0x%02X", 20)', '0x14'],
    ['FormatEx("%s, %d, 0x%08X", "String", 12, 0xAABBCCDD)', 'String, 12, 0xAABBCCDD'],
    ['FormatEx("%d %i %u %o %x %X", -1, -1, -1, 8, -1, 171)', '-1 -1 4294967295 10 ffffffff AB'],
    ['Format("%d", 0x80000000)', '-2147483648'],
    ['FormatEx("%c%c%c|%3c", 72, 0, 105, 33)', 'Hi|  !'],
    ['FormatEx("%5d|%-5d|%05d|%-05d|%2d", 42, 42, -42, 42, 12345)', '   42|42   |-0042|42   |12345'],
    ['FormatEx("%+d|% d|%+ d|%+d|%+u|% x", 1, 1, 1, -1, 1, 1)', '+1| 1|+1|-1|1|1'],
    ['FormatEx("%#o %#x %#X %#06x %#x", 8, 255, 255, 255, 0)', '010 0xff 0XFF 0x00ff 0'],
    ['FormatEx("%4s|%-4s|%1s", "ab", "ab", "abc")', '  ab|ab  |abc'],
    ['FormatEx("%.2s %5.3d %ld", "abc", 7, 8)', 'ab   007 8'],
    ['Format("100%%")', '100%'],
    ['FormatEx("%f %q %")', '%f %q %'],
    ['Format("%d,%d", 1, 2)', '1,'],
    [`FormatEx("%s|%02x|%s|%d|%s", [1, 2], null, 5, "a", 'AB')`, '[1, 2]|  |5|a|AB'],
    [`FormatEx("${'%d'.repeat(25)}"${', 1'.repeat(25)})`, '1'.repeat(25)],
  ])('%s gives %s', (call, text) => {
    expect(valueOf(call)).toBe(`"${text}"`);
  });
});

describe('other primitives', () => {
  it.each([
    ["[GetNBits('F0F0', 2, 4), PeekNBits(5), NextNBits(2), GetBitOffset()]", '[12, 7, 0, 8]'],
    ["GetNBits('1234', 0, 16) == 0x1234", '1'],
    ['[GetNBits([1, null], 0, 16), GetNBits([1, null], 0, 8), NextNBits(1)]', '[null, 1, null]'],
    ['[GetNBits([0x12, 0x34], 4, 8), GetNBits(0x11223344, 0, 8), NextNBits(8)]', '[35, 68, 51]'],
    ["[GetNBits('FFFFFFFF0F', 0, 32), GetNBits('0FFFFFFFF0', 4, 32)]", '[-1, -1]'],
    ["[GetNBits('0102030405', 0, 40), GetNBits([1, 2, 3, 4, 5], 0, 40)]", "['0102030405', [1, 2, 3, 4, 5]]"],
    ["GetNBits('0123456789AB', 4, 36)", "'1234567890'"],
    [
      "[GetNBits('01', 1, 8), GetNBits('01', 0, 0), NextNBits(9), NextNBits(8), NextNBits(8)]",
      '[null, 0, null, 1, null]',
    ],
    [`[PeekNBits(1), GetNBits("a", 0, 1), GetNBits('01', -1, 1), GetNBits('01', 0, -1)]`, '[null, null, null, null]'],
    [
      "[GetFieldByteOrder(), SetFieldByteOrder(1), GetFieldByteOrder(), GetNBits('010203', 0, 24) == 0x030201]",
      '[0, null, 1, 1]',
    ],
    ['[RGB(255, 0, 0), RGB(1, 2, 3) == 0x030201, RGB("a")]', '[255, 1, null]'],
    [
      '[m = Map([[1, "a"], ["1", "b"]]), m[1], m["1"], m[2], sizeof(m)]',
      '[Map([[1, "a"], ["1", "b"]]), [1, "a"], ["1", "b"], null, 2]',
    ],
    ['[Map(1), Map([1]), Map([[null]]), Format(1, 1)]', '[null, null, null, null]'],
    ['[IsMap(Map([])), IsMap([]), IsList([]), IsList(Array(1)), IsArray(Array(1)), IsArray([])]', '[1, 0, 1, 0, 1, 0]'],
    [
      `[IsInteger(1), IsInteger("1"), IsString(""), IsString(1), IsRaw('01'), IsRaw([1]), IsNull(null), IsNull(0)]`,
      '[1, 0, 1, 0, 1, 0, 1, 0]',
    ],
    ['[sizeof(Array(3)), Array([4, 5])[1]]', '[3, 5]'],
  ])('%s gives %s', (expression, result) => {
    expect(valueOf(expression)).toBe(result);
  });

  it('shares the bit cursor across calls, and keeps the bytes that it was given', () => {
    expect(run("r = '0102'; r[0] = 1; GetNBits(r, 0, 8); r[1] = 9; return F();", 'F() { return NextNBits(8); }')).toBe(
      '2',
    );
  });

  it('calls by name', () => {
    const calls = 'Call("My Sum", [1, 2]), Call("My_Sum"), Call("My_Sum", 4), Call("RGB", [1, 0, 0]), Call(1)';
    expect(run(`return [${calls}];`, 'My_Sum(a, b) { return a + b; }')).toBe('[3, null, 4, 1, null]');
  });

  it('warns once of a computed name that is no function', () => {
    const { main, warnings } = start('Main() { for (i = 0; i < 2; i++) Call("Helpr" + ""); } Helper() {}');
    main();
    expect(warnings).toMatchObject([{ code: 'unknown-function', suggestion: 'Helper' }]);
  });

  it('resolves locals, then globals and constants', () => {
    const resolved = ['g', 'l', 'My C', '_ANSWER', 'none'].map((name) => `Resolve("${name}")`).join(', ');
    const definitions = `set g = 1; const My_C = 3; F(g) { l = 2; return [${resolved}]; }`;
    expect(run('return [Resolve("g"), F(9)];', definitions)).toBe('[1, [9, 2, 3, 42, null]]');
  });

  it('traces integers in hexadecimal, with nothing between values', () => {
    const output: string[] = [];
    run('Trace(12, " and ", -1);', '', { onTrace: (text) => output.push(text) });
    expect(output).toEqual(['C and FFFFFFFF']);
  });

  it.each(PRIMITIVES)('$name is documented and takes any arguments', ({ name, doc }) => {
    expect(doc).toMatch(/\w.*\.$/);
    const values = `[null, -1, 40, "%s", '01', [[]], Map([[1]])]`;
    const body = `v = ${values}; for (i = 0; i < 343; i++) ${name}(v[i % 7], v[i / 7 % 7], v[i / 49]); return i;`;
    expect(run(body)).toBe('343');
  });
});
