import type { Linker } from '../runtime/linker.ts';
import { displayName } from '../syntax/name-problems.ts';
import type { Range } from '../syntax/source-file.ts';
import type { Routine } from '../syntax/symbols.ts';
import type { ArithmeticOperator, Expression, Member, OrderOperator, Variable } from '../syntax/tree.ts';
import { element, equal } from '../values/operators.ts';
import { share, store, storeNested, VARIABLE } from '../values/store.ts';
import { isTrue, type Value } from '../values/value.ts';
import { CodeWriter, type Operand } from './code-writer.ts';
import { Effects } from './effects.ts';
import { ANY, COMPOUND, INTEGER, NULL, resultType, typeOfValue, type LocalTypes } from './static-types.ts';

/** A JavaScript condition that stands for 1 or 0. It must be used before any more code is written. */
interface Test {
  readonly test: string;
  /** What it stands for instead, where that may be something else: `null > 5` is 5. */
  readonly value?: Operand;
}

export type Result = Operand | Test;

const ORDER_OPERATORS: ReadonlySet<string> = new Set(['<', '>', '<=', '>=']);

function integerGuards(...operands: Operand[]): string[] {
  return operands.filter(({ type }) => type !== INTEGER).map(({ js }) => `typeof ${js} === 'number'`);
}

const equality = (a: Value, b: Value): Value => (equal(a, b) ? 1 : 0);

/**
 * Whether an element can be reached without a call. Only lists and raws have `direct`, and asking for it is much
 * quicker than `typeof x === 'object'`.
 */
function directGuard(container: Operand, index: Operand): string {
  const inRange = `${index.js} >= 0 && ${index.js} < ${container.js}.direct`;
  return [`${container.js} !== null`, ...integerGuards(index), inRange].join(' && ');
}

function directElement(container: Operand, index: Operand): string {
  return `${container.js}.items[(${container.js}.start + ${index.js}) | 0]`;
}

/**
 * The lowest layer of code generation: variables, and operators on values that are already evaluated. Generated
 * functions have `depth`, the number of calls under way, and `at`, the site to blame if something throws.
 */
export class OperandEmitter {
  protected readonly code = new CodeWriter();
  /** The JavaScript for each local. */
  protected readonly locals: ReadonlyMap<string, string>;
  protected readonly state: string;

  constructor(
    protected readonly routine: Routine,
    protected readonly linker: Linker,
    protected readonly types: LocalTypes,
    /** How many of the locals lie in the array `frame`, where a debugger can read and change them. */
    protected readonly framed: number,
  ) {
    const names = [...routine.locals];
    this.locals = new Map(names.map((name, index) => [name, index < framed ? `frame[${index}]` : `v${index}`]));
    this.state = this.code.bind(linker.state);
  }

  protected site(range: Range): number {
    return this.linker.state.siteOf(this.routine, range);
  }

  /** Wraps a call that may throw. */
  protected blaming(range: Range, js: string): string {
    return `(at = ${this.site(range)}, ${js})`;
  }

  /** Wraps a call that may also warn. */
  protected reporting(range: Range, js: string): string {
    return `(at = ${this.state}.site = ${this.site(range)}, ${js})`;
  }

  /** A call of a helper whose time may grow with its first argument. */
  protected charged(range: Range, helper: object, ...args: string[]): string {
    return this.blaming(range, `${this.state}.charge(${args[0]}, ${this.code.bind(helper)}(${args.join(', ')}))`);
  }

  protected literal(value: Value): Operand {
    const js = typeof value === 'number' ? `(${value | 0})` : value === null ? 'null' : this.code.bind(value);
    return { js, type: typeOfValue(value) };
  }

  /** The value of a name that is a constant here and is known without running. */
  protected readonly constant = (name: string): Value | undefined =>
    this.locals.has(name) ? undefined : this.linker.script.constants(name);

  /** Undefined for what is not kept in a variable: `in.` members, constants that are inlined and unknown names. */
  protected storage(node: Variable | Member): Operand | undefined {
    const { text } = node.name;
    const local = node.kind === 'variable' ? this.locals.get(text) : undefined;
    const variable = { name: displayName(node), local: local !== undefined };
    if (local !== undefined) {
      return { js: local, type: this.framed > 0 ? ANY : this.types.read(text), variable, borrowed: true };
    }
    const cell = this.linker.cellOf(node);
    return cell && { js: `${this.code.bind(cell)}.value`, type: ANY, variable, borrowed: true };
  }

  /** To be used on a value before anything else can come to refer to it. */
  protected shared(operand: Operand): Operand {
    if (!operand.borrowed || !(operand.type & COMPOUND)) return operand;
    this.code.line(`if (typeof ${operand.js} === 'object') ${this.code.bind(share)}(${operand.js});`);
    return { ...operand, borrowed: false };
  }

  protected copied(operand: Operand): Operand {
    return { js: this.code.temporary(this.shared(operand).js), type: operand.type };
  }

  protected effectsOf(expressions: readonly Expression[]): Effects {
    return new Effects(expressions, this.linker.script.symbols);
  }

  /** An operand that keeps its present value through the effects. */
  protected kept(operand: Operand, effects: Effects): Operand {
    return effects.mayChange(operand) ? this.copied(operand) : operand;
  }

  protected asOperand(result: Result, mark: number): Operand {
    if (!('test' in result)) return result;
    const { js, type } = result.value ?? { js: `${result.test} ? 1 : 0`, type: INTEGER };
    return { js: this.code.temporary(js, mark), type };
  }

  protected asTest(result: Result): string {
    if ('test' in result) return result.test;
    const { js, type } = result;
    if (type === INTEGER) return `(${js} !== 0)`;
    return `(typeof ${js} === 'number' ? ${js} !== 0 : ${this.code.bind(isTrue)}(${js}))`;
  }

  protected equality(a: Operand, b: Operand, range: Range): string {
    if (!(a.type & b.type & COMPOUND)) return `(${a.js} === ${b.js})`;
    const deep = `${this.charged(range, equality, a.js, b.js)} === 1`;
    return `(typeof ${a.js} === 'object' ? ${deep} : ${a.js} === ${b.js})`;
  }

  /** Integers are worked on in line, with no test at all where both types are known. */
  protected operation(
    operator: ArithmeticOperator | OrderOperator,
    [a, b]: readonly [Operand, Operand],
    range: Range,
    mark: number,
  ): Result {
    const guards = integerGuards(a, b);
    let type = resultType(operator, a.type, b.type);
    if ((operator === '/' || operator === '%') && !/^\(-?[1-9]\d*\)$/.test(b.js)) {
      guards.push(`${b.js} !== 0`);
      type |= NULL;
    }
    const plain = `(${a.js} ${operator} ${b.js})`;
    const isOrder = ORDER_OPERATORS.has(operator);
    const integer = isOrder ? `(${plain} ? 1 : 0)` : operator === '*' ? `Math.imul(${a.js}, ${b.js})` : `${plain} | 0`;
    if (guards.length === 0) return isOrder ? { test: plain } : { js: this.code.temporary(integer, mark), type };
    const guard = guards.join(' && ');
    const general = this.reporting(range, `${this.code.bind(this.linker.operation(operator))}(${a.js}, ${b.js})`);
    const js = `${guard} ? ${integer} : ${general}`;
    if (!isOrder) return { js: this.code.temporary(js, mark), type };
    return { test: `(${guard} ? ${plain} : ${this.code.bind(isTrue)}(${general}))`, value: { js, type } };
  }

  /** The common case is written out, so that the optimiser learns which kind of container each place indexes. */
  protected element(container: Operand, index: Operand, range: Range, mark: number): Operand {
    const args = [container.js, index.js];
    // V8 joins the pieces of a string when it is first indexed.
    const ofString = this.charged(range, element, ...args);
    const general = `typeof ${container.js} === 'string' ? ${ofString} : ${this.code.bind(element)}(${args.join(', ')})`;
    const js = `${directGuard(container, index)} ? ${directElement(container, index)} : ${general}`;
    return { js: this.code.temporary(js, mark), type: ANY, borrowed: true };
  }

  /** `place[i][j]... = value`. Overwriting an element of a list that has no other versions is written out. */
  protected storeElement(place: Operand, indexes: readonly Operand[], { js: value }: Operand, range: Range): void {
    const { code } = this;
    const path = indexes.map(({ js }) => js).join(', ');
    const [helper, position] = indexes.length === 1 ? [store, path] : [storeNested, `[${path}]`];
    if (indexes.length === 1) {
      const isOnlyVersion = `${place.js}.owner === ${code.bind(VARIABLE)} && ${place.js}.history === null`;
      const overwrite = `${directElement(place, indexes[0])} = ${value};`;
      code.line(`if (${directGuard(place, indexes[0])} && ${isOnlyVersion}) ${overwrite} else`);
    }
    code.line(`${place.js} = ${this.charged(range, helper, place.js, position, value)};`);
  }

  protected size({ js }: Operand, mark: number): Operand {
    return {
      js: this.code.temporary(`typeof ${js} === 'number' ? 1 : ${js} === null ? 0 : ${js}.length`, mark),
      type: INTEGER,
    };
  }

  protected negation(operator: '-' | '~', operand: Operand, mark: number): Operand {
    const js = `${operator}${operand.js} | 0`;
    if (operand.type === INTEGER) return { js: this.code.temporary(js, mark), type: INTEGER };
    return { js: this.code.temporary(`${integerGuards(operand)[0]} ? ${js} : null`, mark), type: INTEGER | NULL };
  }
}
