import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fuzzRuns } from '../../testing/fuzz.ts';
import type { Catalogue } from '../catalogue/declarations.ts';
import { analyseScript } from '../syntax/analyse.ts';
import { loadScript } from '../syntax/load-script.ts';
import { completionsAt } from './completion.ts';
import { hoverAt } from './hover.ts';
import { definitionAt, referencesAt } from './navigation.ts';
import { renameAt } from './rename.ts';
import { signatureAt } from './signature.ts';
import { foldsOf, outlineOf, stopLineFrom } from './structure.ts';

const CATALOGUE: Catalogue = {
  functions: [{ name: 'Mark', doc: 'Marks.', parameters: [{ name: 'text' }, { name: 'level', optional: true }] }],
  constants: [{ name: '_ALL', doc: 'Everything.', value: 0xffffffff }],
  inMembers: [
    { name: 'Pid', doc: 'The PID.' },
    { name: 'Volts', doc: 'Voltage.', unsupported: 'power' },
  ],
  outMembers: [{ name: 'Result', doc: 'The verdict.' }],
  entryPoints: ['Main'],
};
const FILES = {
  stock:
    '# Handshakes.\nconst ACK = 0x4B;\nconst NAK = ACK + 15;\nconst BIT = 1; # One bit.\nset val = 0;\nStock() { Hook(); }',
  lib: 'set Shared = 0;\n\n# Adds two\n# numbers.\nAdd(a, b) { sum = a + b; return sum; }',
  other: '%include "lib"\n%include "stock"\nMain() { Add(1, 2); Own(); taken = 1; }\nOwn() {}',
};

/** `|` marks the cursor in the main script, which follows two lines of includes. */
function at(marked: string, includes = '%include "stock"\n%include "lib"\n', replaced = {}) {
  const files = { ...FILES, ...replaced, main: includes + marked.replace('|', '') };
  const resolver = { find: (name) => (name in files ? name : undefined), read: (path) => files[path] };
  const analyse = (file) => analyseScript(loadScript({ file, resolver }), CATALOGUE);
  const analysis = analyse('main');
  const around = { scripts: [analyse('other')], isShipped: (path) => path === 'stock', fixedNames: /^Desc$/ };
  return { analysis, file: analysis.script.files[0], offset: includes.length + marked.indexOf('|'), ...around };
}
const place = (one) => one && `${one.file}:${one.line}:${one.column}`;

describe('completion', () => {
  const names = (text) => completionsAt(at(text)).names.map(({ name }) => name);

  it('offers locals, own names, then included and built-in ones, also in an unfinished function', () => {
    const offered = names('set Mine = 1;\nElse() { hidden = 1; }\nMain(p) {\n  n = 1;\n  if (n + Ad|');
    expect(offered.slice(0, 5)).toEqual(['p', 'n', 'Mine', 'Else', 'Main']);
    expect(offered).toEqual(expect.arrayContaining(['Add', 'NAK', 'Mark', '_ALL', 'FormatEx']));
    expect(offered).not.toContain('hidden');
  });

  it('offers members after a dot', () => {
    expect(names('Main() { x = in.| }')).toEqual(['Pid', 'Volts']);
    expect(names('Main() { out.Mine = 1; out.Re| }')).toEqual(['Result', 'Mine']);
  });

  it.each([
    ['Main() { # Ad|\n}', 'nothing'],
    ['Main() { /* Ad| */ }', 'nothing'],
    ['Main() { x = "Ad|"; }', 'nothing'],
    ['Main() { x = 0x|; }', 'nothing'],
    ['Main(fir|) {}', 'nothing'],
    ['set Cou|', 'nothing'],
    ['Main() {}\nse|', 'definition'],
    ['%inc|', 'definition'],
    ['set A = NA|', 'code'],
    ['Main() { /* a */| }', 'code'],
    ['Main() { x = 1; | }', 'code'],
  ])('in %j expects %s', (text, expects) => expect(completionsAt(at(text)).expects).toBe(expects));
});

it.each([
  ['N|AK', 'const NAK = 90  # 0x5A', 'Handshakes.'],
  ['B|IT', 'const BIT = 1  # 0x01', 'One bit.'],
  ['_AL|L', 'const _ALL = -1  # 0xFFFFFFFF', 'Everything.'],
  ['Sh|ared', 'set Shared = 0', ''],
  ['A|dd()', 'Add(a, b)', 'Adds two\nnumbers.'],
  ['Call("A|dd", [])', 'Add(a, b)', 'Adds two\nnumbers.'],
  ['|Mark()', 'Mark(text, level?)', 'Marks.'],
  ['in.V|olts', 'in.Volts', 'Unsupported (power). Voltage.'],
])('hover on %s', (code, declaration, doc) => {
  expect(hoverAt(at(`Main() { x = ${code}; }`))).toMatchObject({ declaration, doc });
});

it.each([
  '# Far above.\n\nF|() {}',
  'set A = 1; # About A.\nF|() {}',
  'G() { # Inside.\n}\nF|() {}',
  '# About A.\nset A = 1;\n\nset B| = 2;',
])('hover takes no comment that is about something else in %j', (text) => expect(hoverAt(at(text)).doc).toBe(''));

it.each([
  ['Add(|', 'Add 0'],
  ['Add("a,b", |', 'Add 1'],
  ['Mark(Add(1, 2), |', 'Mark 1'],
  ['Mark(1, Add([1, 2, |', 'Add 0'],
  ['Mark(1, (2 + |', 'Mark 1'],
  ['FormatEx("", 1, 2, |', 'FormatEx 1'],
  ['Add(1, 2); |', undefined],
  ['if (|', undefined],
])('signature help at %s', (code, expected) => {
  const signature = signatureAt(at(`Main() { ${code} }`));
  expect(signature && `${signature.name} ${signature.activeParameter}`).toBe(expected);
});

it.each([
  ['Main() { A|dd(); }', 'lib:5:1'],
  ['Main() { N|AK; }', 'stock:3:7'],
  ['Main() { A|dd(); } Add() {}', 'main:3:19'],
  ['Main(val) { v|al = 1; }', 'main:3:6'],
  ['Main() { n|; n = 1; }', 'main:3:13'],
  ['%include "l|ib"', 'lib:1:1'],
  ['Main() { M|ark(); }', undefined],
])('the definition at %s', (text, expected) => expect(place(definitionAt(at(text)))).toBe(expected));

it('finds references in the scripts that share an include, but not in those that only share a spelling', () => {
  const references = (text) => referencesAt(at(text), at(text)).map(place);
  expect(references('Main() { A|dd(); Call("Add"); }')).toEqual(['main:3:10', 'main:3:23', 'lib:5:1', 'other:3:10']);
  expect(references('Main() { O|wn(); } Own() {}')).toEqual(['main:3:10', 'main:3:19']);
  expect(references('Main() { s|um = 1; sum; sum(); } Next() { sum = 2; }')).toEqual(['main:3:10', 'main:3:19']);
});

describe('rename', () => {
  const rename = (text, name) => renameAt(at(text), at(text), name);

  it('gives every use, and is not put off by an error that cannot hide one', () => {
    expect(rename('Main() { Sh|ared = Resolve("Shared"); }', 'Count').locations.map(place)).toEqual([
      'main:3:10',
      'main:3:28',
      'lib:1:5',
    ]);
    expect(rename('Main() { n| = 1; }\nBad() { m = ; }', 'sum').locations).toHaveLength(1);
  });

  it.each([
    ['Main() { N|AK; }', 'x', /in stock, which ships/],
    ['Main() {} Ho|ok() {}', 'x', /in stock, which ships/],
    ['Main() { M|ark(); }', 'x', /built in/],
    ['Main() { out.Res|ult = 1; }', 'x', /built in/],
    ['Ma|in() {}', 'x', /engine looks for/],
    ['set De|sc = "";', 'x', /engine looks for/],
    ['Main() { n| = 1; }', '2n', /cannot start with a digit/],
    ['Main() { n| = 1; }', 'select', /reserved/],
    ['Main() { n| = 1; }', 'val', /already used on line 5 of stock/],
    ['Main(p) { n| = 1; }', 'p', /already used/],
    ['Main() { Sha|red; }', 'taken', /already used on line 3 of other/],
    ['Main() { A|dd(); }', 'Mark', /built in/],
    ['Main() { A|dd(); }\nBad() { Add(1 1); }', 'x', /Fix the error on line 4/],
  ])('refuses %j as %s', (text, name, reason) => expect(rename(text, name).refusal).toMatch(reason));

  describe('in an include that another script shares', () => {
    const lib = 'F() {\nout.Seen = 1;\nHook();\ncount = 1;\nflag = 1; }';
    const other = '%include "lib"\nset flag = 0;\nset Total = 0;\nHook() { return out.Seen; }';
    function renameInLib(word, name) {
      const around = at('Main() { F(); }', '%include "lib"\n', { lib, other });
      const cursor = { ...around, file: around.analysis.script.files[1], offset: lib.indexOf(word) };
      const { locations, refusal } = renameAt(cursor, around, name);
      return refusal ?? locations.map(place);
    }

    it.each([
      ['Seen', 'Found', ['lib:2:5', 'other:4:21']],
      ['Hook', 'Later', ['lib:3:1', 'other:4:1']],
      ['count', 'n', ['lib:4:1']],
      ['count', 'Total', '"Total" is already used on line 3 of other.'],
      ['flag', 'n', '"flag" is a global in other, which also includes this file. Rename it there.'],
    ])('renames %s to %s for both, or not at all', (word, name, outcome) => {
      expect(renameInLib(word, name)).toEqual(outcome);
    });
  });
});

it('gives the outline, the folds and the lines that can stop', () => {
  const { file } = at(
    '# a\n# b\nconst K = 1;\nMain(p)\n{\n  # c\n  if (p) {\n    p++;\n  }\n}\nset G = 1;\nF() { G; }',
    '',
  );
  expect(outlineOf(file).map(({ kind, name, detail }) => `${kind} ${name}${detail}`)).toEqual([
    'constant K',
    'function Main(p)',
    'global G',
    'function F()',
  ]);
  expect(foldsOf(file).map(({ start, end }) => `${start}-${end}`)).toEqual(['7-8', '4-9', '1-2']);
  expect([3, 4, 8, 9, 12].map((line) => stopLineFrom(file, line))).toEqual([undefined, 7, 8, undefined, 12]);
});

it('answers at any place in any half-typed text', () => {
  const pieces = fc.constantFrom(...'Main ( ) { } [ ] , ; in. out. = " # /* set x Add Call("" %include \n'.split(' '));
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 20 }), fc.array(pieces, { maxLength: 20 }), (before, after) => {
      const cursor = at(`Main() { ${before.join(' ')}|${after.join(' ')}`);
      for (const ask of [completionsAt, hoverAt, signatureAt, definitionAt]) ask(cursor);
      renameAt(cursor, cursor, 'y');
      return foldsOf(cursor.file).every(({ start, end }) => start < end);
    }),
    fuzzRuns(200),
  );
});
