import type {
  Assignment,
  Call,
  Chain,
  Expression,
  Iteration,
  Member,
  Select,
  Unary,
  Variable,
} from '../syntax/tree.ts';
import { fold } from '../values/fold.ts';
import { ListIterator } from '../values/list-iterator.ts';
import { head, tail } from '../values/operators.ts';
import { List } from '../values/value.ts';
import type { Operand } from './code-writer.ts';
import { OperandEmitter, type Result } from './operand-emitter.ts';
import { ANY, COMPOUND, NULL } from './static-types.ts';

/** These neither warn nor throw, and run in the tightest loops, so they are compiled like operators. */
const BIT_READERS: ReadonlySet<string> = new Set(['NextNBits', 'PeekNBits', 'GetBitOffset']);

/** The JavaScript variable for `key`, which is added if it is new. */
function numbered(variables: Map<string, string>, key: string, prefix: string): string {
  if (!variables.has(key)) variables.set(key, prefix + variables.size);
  return variables.get(key)!;
}

/** Turns an expression into a run of simple statements, since `select` can hold any statement in mid-expression. */
export abstract class ExpressionEmitter extends OperandEmitter {
  /** The JavaScript variable that holds the iterator of each local list. */
  protected readonly localIterators = new Map<string, string>();
  /** The JavaScript variable that keeps each `in.` member that a loop reads, from its first reading in this call. */
  protected readonly keptMembers = new Map<string, string>();
  /** The labels of the loops that are being written, innermost last. */
  protected readonly loops: { readonly break: string; readonly continue: string }[] = [];
  protected callsScriptCode = false;
  /** Calls written so far, but for those of bit readers. */
  protected calls = 0;

  protected abstract select(node: Select): Operand;

  protected value(node: Expression): Operand {
    const mark = this.code.temporariesInUse;
    return this.asOperand(this.evaluate(node), mark);
  }

  protected condition(node: Expression): string {
    return this.asTest(this.evaluate(node));
  }

  protected evaluate(node: Expression): Result {
    const folded = fold(node, this.constant);
    if (folded !== undefined) return this.literal(folded);
    const mark = this.code.temporariesInUse;
    switch (node.kind) {
      case 'variable':
      case 'member':
        return this.read(node);
      case 'list':
        return this.list(node.elements);
      case 'index': {
        const container = this.kept(this.value(node.object), this.effectsOf([node.index]));
        return this.element(container, this.value(node.index), node, mark);
      }
      case 'call':
        return { js: this.code.temporary(this.call(node), mark), type: ANY };
      case 'unary':
        return this.unary(node, mark);
      case 'iteration':
        return this.iteration(node, mark);
      case 'chain':
        return this.chain(node, mark);
      case 'assignment':
        return this.assignment(node);
      default:
        return this.select(node as Select);
    }
  }

  private read(node: Variable | Member): Operand {
    const stored = this.storage(node);
    if (stored !== undefined) return stored;
    const reader = this.code.bind(this.linker.reader(node, this.routine));
    let js = this.reporting(node, `${reader}()`);
    if (node.kind === 'member' && this.loops.length > 0) {
      const kept = numbered(this.keptMembers, node.name.text, 'm');
      js = `${kept} !== undefined ? ${kept} : (${kept} = ${js})`;
    }
    return { js: this.code.temporary(js), type: ANY };
  }

  private list(elements: readonly Expression[]): Operand {
    const mark = this.code.temporariesInUse;
    let items: string;
    if (elements.length <= 8) items = `[${this.arguments(elements).join(', ')}]`;
    else {
      // One at a time, so that a long list does not need a temporary for each element.
      items = this.code.temporary('[]');
      for (const node of elements) {
        this.code.line(`${items}.push(${this.shared(this.value(node)).js});`);
        this.code.temporariesInUse = mark + 1;
      }
    }
    return { js: this.code.temporary(`${this.code.bind(List)}.of(${items})`, mark), type: COMPOUND };
  }

  private arguments(nodes: readonly Expression[], least = 0): string[] {
    const effects = this.effectsOf(nodes.slice(1));
    const values = nodes.map((node) => this.kept(this.shared(this.value(node)), effects).js);
    while (values.length < least) values.push('null');
    return values;
  }

  private call(node: Call): string {
    const { code, linker } = this;
    const { text } = node.name;
    const { functions, builtins } = linker.script.symbols;
    const isBitReader = BIT_READERS.has(text) && !functions.has(text);
    if (!isBitReader) this.calls++;
    const count = functions.get(text)?.parameters.length;
    if (count !== undefined) {
      this.callsScriptCode = true;
      const values = ['depth + 1', ...this.arguments(node.args, count).slice(0, count)];
      return this.blaming(node, `${code.bind(linker.scriptFunction(text))}.call(${values.join(', ')})`);
    }
    const values = this.arguments(node.args, builtins.get(text)?.parameters.filter(({ rest }) => !rest).length);
    if (text === 'Call') {
      this.callsScriptCode = true;
      return this.reporting(node, `${code.bind(linker)}.callByName(depth + 1, ${values[0]}, ${values[1]})`);
    }
    if (text === 'Resolve') {
      const locals = `${code.bind([...this.locals.keys()])}, [${[...this.locals.values()].join(', ')}]`;
      return this.reporting(node, `${code.bind(linker)}.resolve(${values[0]}, ${locals})`);
    }
    const js = `${code.bind(linker.builtin(text))}(${values.join(', ')})`;
    return isBitReader ? js : this.reporting(node, js);
  }

  private unary(node: Unary, mark: number): Result {
    const { operator, operand } = node;
    if (operator === '!') return { test: `!${this.condition(operand)}` };
    const value = this.value(operand);
    const applied = (helper: object, { js }: Operand): string =>
      this.code.temporary(this.charged(node, helper, js), mark);
    if (operator === 'sizeof') return this.size(value, mark);
    if (operator === 'head') return { js: applied(head, value), type: ANY, borrowed: true };
    if (operator === 'tail') return { js: applied(tail, this.shared(value)), type: COMPOUND | NULL };
    return this.negation(operator, value, mark);
  }

  /** An iterator belongs to the text that names its list, and lives as long as the variable in that text. */
  private iteration({ operator, operand }: Iteration, mark: number): Operand {
    const key = this.routine.source.text.slice(operand.start, operand.end).replace(/\s+/g, '');
    let root = operand;
    while (root.kind === 'index') root = root.object;
    let iterator: string;
    if (root.kind === 'member' || (root.kind === 'variable' && !this.locals.has(root.name.text))) {
      iterator = this.code.bind(this.linker.iterator(key));
    } else {
      iterator = `(${numbered(this.localIterators, key, 'i')} ??= new ${this.code.bind(ListIterator)}())`;
    }
    return {
      js: this.code.temporary(`${iterator}.${operator}(${this.value(operand).js})`, mark),
      type: ANY,
      borrowed: true,
    };
  }

  private chain({ first, steps }: Chain, mark: number): Result {
    let left = this.evaluate(first);
    for (const { operator, operand } of steps) {
      if (operator === '&&' || operator === '||') {
        const test = this.code.temporary(this.asTest(left), mark);
        this.code.line(`if (${operator === '&&' ? test : `!${test}`}) {`);
        this.types.conditionally(() => this.code.temporary(this.condition(operand), mark));
        this.code.line('}');
        left = { test };
        continue;
      }
      const a = this.kept(this.asOperand(left, mark), this.effectsOf([operand]));
      const b = this.value(operand);
      const range = { start: first.start, end: operand.end };
      if (operator === '==') left = { test: this.equality(a, b, range) };
      else if (operator === '!=') left = { test: `!${this.equality(a, b, range)}` };
      else left = this.operation(operator, [a, b], range, mark);
    }
    return left;
  }

  private assignment(node: Assignment): Operand {
    const { code } = this;
    const { target, operator, givesOldValue } = node;
    const effects = this.effectsOf([...target.indexes, node.value]);
    const indexes = target.indexes.map((index) => this.kept(this.value(index), effects));
    let old: Operand | undefined;
    let value: Operand;
    if (operator === undefined) value = this.shared(this.value(node.value));
    else {
      old = this.value(target.root);
      for (const index of indexes) old = this.element(old, index, node, code.temporariesInUse);
      old = givesOldValue ? this.copied(old) : this.kept(old, effects);
      const operands = [old, this.value(node.value)] as const;
      value = this.operation(operator, operands, node, code.temporariesInUse) as Operand;
    }
    // In `a[0] = a` the value is the variable as it was before.
    if (indexes.length > 0 && value.variable !== undefined) value = this.copied(value);
    this.write(node, indexes, value);
    return givesOldValue ? old! : value;
  }

  /** Writes nothing to a constant. */
  private write(node: Assignment, indexes: readonly Operand[], value: Operand): void {
    const { root } = node.target;
    const place = this.storage(root);
    const { kind } = this.linker.script.symbols.variable(root.name.text, this.routine);
    if (place === undefined || (root.kind === 'variable' && kind === 'constant')) return;
    if (indexes.length > 0) this.storeElement(place, indexes, value, node);
    else this.code.line(`${place.js} = ${value.js};`);
    if (place.variable!.local) this.types.assign(root.name.text, indexes.length > 0 ? COMPOUND : value.type);
  }
}
