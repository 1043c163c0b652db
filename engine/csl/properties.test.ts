import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fuzzRuns } from '../testing/fuzz.ts';
import { ScriptError } from './runtime/script-error.ts';
import { BINARY_OPERATORS, evaluate, print, show, TooLarge, type Plain, type Term } from './testing/reference.ts';
import { compile, NO_BINDINGS, run } from './testing/run.ts';

const NAMES = ['a', 'b', 'g', 'out.X'];
const name = fc.constantFrom(...NAMES);
const integer = fc.oneof(fc.integer({ min: -2, max: 9 }), fc.integer(), fc.constantFrom(31, 32, 255, 256, -(2 ** 31)));
const longList = fc.array(fc.oneof(fc.nat(9), fc.array(fc.nat(9), { maxLength: 2 })), {
  minLength: 7,
  maxLength: 24,
  size: 'max',
});
const anyValue = fc.oneof(
  integer,
  fc.constantFrom<Plain>(null, '', 'a', 'bc', []),
  fc.uint8Array({ maxLength: 3 }),
  longList,
);
const node = (kind: Term['kind'], fields: Record<string, fc.Arbitrary<unknown>>) =>
  fc.record({ kind: fc.constant(kind), ...fields }) as fc.Arbitrary<Term>;
const literal = (value: fc.Arbitrary<Plain>) => node('literal', { value });
const variable = node('variable', { name });

function terms(value: fc.Arbitrary<Plain>, path: fc.Arbitrary<number[]>): fc.Arbitrary<Term> {
  return fc.letrec<{ term: Term }>((tie) => {
    const term = tie('term');
    return {
      term: fc.oneof(
        { maxDepth: 4, depthSize: 'large' },
        { weight: 5, arbitrary: fc.oneof(literal(value), variable) },
        {
          weight: 6,
          arbitrary: node('binary', { operator: fc.constantFrom(...BINARY_OPERATORS), left: term, right: term }),
        },
        {
          weight: 3,
          arbitrary: node('assign', {
            name,
            path,
            operator: fc.constantFrom('', '', '+', '*', '/', '>>'),
            value: term,
          }),
        },
        node('unary', { operator: fc.constantFrom('!', '~', '-', 'sizeof', 'head', 'tail'), operand: term }),
        node('list', { items: fc.array(term, { maxLength: 3 }) }),
        node('index', { object: term, index: fc.oneof(literal(fc.nat(2)), term) }),
        node('postfix', { name, operator: fc.constantFrom('+', '-') }),
        node('select', { condition: term, yes: term, no: term }),
        node('repeat', { times: fc.nat(3), body: fc.array(term, { maxLength: 3 }) }),
        node('swap', { value: term }),
      ),
    };
  }).term;
}

function expectAgreement(program: Term[], debug: boolean) {
  const variables = new Map<string, Plain>();
  let expected: string;
  try {
    const results = program.map((term) => evaluate(term, variables));
    expected = show([results, ...NAMES.map((each) => variables.get(each) ?? null)]);
  } catch (error) {
    fc.pre(!(error instanceof TooLarge));
    throw error;
  }
  const body = `results = [${program.map((term) => print(term)).join(',\n')}]; return [results, ${NAMES.join(', ')}];`;
  expect(run(body, 'set g = null; SetG(value) { old = g; g = value; return old; }', { debug }), body).toBe(expected);
}

const program = (term: fc.Arbitrary<Term>, maxLength: number) =>
  fc.array(term, { minLength: 1, maxLength, size: 'max' });
const path = fc.array(fc.nat(3), { maxLength: 2 });

it('computes with integers as an independent evaluator does', () => {
  fc.assert(fc.property(program(terms(integer, fc.constant([])), 6), fc.boolean(), expectAgreement), fuzzRuns(300));
});

it('computes with values of every type as an independent evaluator does', () => {
  fc.assert(fc.property(program(terms(anyValue, path), 8), fc.boolean(), expectAgreement), fuzzRuns(400));
});

it('never lets a change to one list or raw show in a copy', () => {
  const operand = fc.oneof(
    variable,
    variable,
    literal(fc.nat(9)),
    literal(anyValue),
    node('index', { object: variable, index: literal(fc.nat(3)) }),
  );
  const value = fc.oneof(
    operand,
    node('unary', { operator: fc.constantFrom('tail', 'head'), operand: variable }),
    node('binary', { operator: fc.constant('+'), left: operand, right: operand }),
    node('swap', { value: operand }),
  );
  const step = node('assign', { name, path, operator: fc.constantFrom('', '', '+'), value });
  const steps = fc.oneof(step, step, node('repeat', { times: fc.nat(20), body: fc.array(step, { maxLength: 2 }) }));
  fc.assert(fc.property(program(steps, 25), fc.constant(false), expectAgreement), fuzzRuns(300));
});

const SAMPLE = String.raw`%include "x.inc"
set Count = 0; const Names = Map([[1, "one\n"], [0x2, '0aF']]); extern E; # comment
Main() {
  for (i = 0; i < 3; i++) { if (i == 1) continue; else if (!in.Index) Count += i << 2; }
  /* block */ q = [1, [2], null]; q[1][0]--;
  for (e = first(q); more(q); e = next(q)) out.Result = select { e > 1 : Twice(e); default : { ; } };
  while (sizeof(q)) q = tail(q);
  return FormatEx("%02X %s", GetNBits('F0F0', 2, 4), Call("Twice", [Resolve("Count")]));
}
Twice(x) { return x * 2; }`;
const PIECES = SAMPLE.match(/\s+|\w+|"[^"]*"|'\w*'|[^]/g)!;

it('gives diagnostics or a program that runs, whatever is done to a script', () => {
  const insert = fc.oneof(fc.constant(''), fc.constantFrom(...PIECES), fc.string({ unit: 'binary', maxLength: 3 }));
  const edits = fc.array(fc.tuple(fc.nat(PIECES.length - 1), fc.nat(2), insert), { minLength: 1, maxLength: 4 });
  const stop = () => {
    throw new ScriptError('Stopped.');
  };
  const property = fc.property(edits, fc.option(fc.nat(SAMPLE.length), { freq: 2 }), (changes, cut) => {
    const pieces = [...PIECES];
    for (const [at, removed, inserted] of changes) pieces.splice(at, removed, inserted);
    const text = pieces.join('').slice(0, cut ?? undefined);
    const { program: compiled, diagnostics } = compile(text, { includes: { 'x.inc': '' } });
    expect(compiled === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
    const lines = text.split(/\r\n?|\n/);
    for (const { line, column } of diagnostics) expect(column - 1).toBeLessThanOrEqual(lines[line - 1].length);
    try {
      const instance = compiled?.instantiate({ ...NO_BINDINGS, poll: stop });
      instance?.initialise();
      for (const each of compiled?.functions ?? []) instance!.getFunction(each)!();
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
    }
  });
  fc.assert(property, fuzzRuns(1500));
});
