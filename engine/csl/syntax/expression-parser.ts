import { portabilityNote } from './diagnostic.ts';
import type { Range } from './source-file.ts';
import { KEYWORDS, TokenReader } from './token-reader.ts';
import type {
  ArithmeticOperator,
  Assignment,
  BinaryOperator,
  Expression,
  IteratorOperator,
  Member,
  Select,
  Step,
  Target,
  UnaryOperator,
} from './tree.ts';

const LOOSEST_FIRST = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LOOSEST_FIRST.flatMap((level, rank) => level.split(' ').map((text) => [text, rank])));
const ASSIGNMENTS = new Set('= += -= *= /= %= <<= >>= &= ^= |='.split(' '));
const ITERATOR_WORDS = new Set(['first', 'next', 'more', 'last', 'prev']);

/** Operators where an operand follows, and ordinary names elsewhere. */
export const LIST_WORDS: ReadonlySet<string> = new Set(['head', 'tail', ...ITERATOR_WORDS]);

export abstract class ExpressionParser extends TokenReader {
  private readonly wordsNoted = new Set<string>();

  /** Holds statements, so it is the statement parser's. */
  protected abstract select(): Select;

  protected expression(): Expression {
    return this.nested(() => {
      const start = this.token;
      const left = this.chain(0);
      if (!ASSIGNMENTS.has(this.token.text)) return left;
      const target = this.target(left);
      const operator = (this.advance().text.slice(0, -1) || undefined) as ArithmeticOperator | undefined;
      const value = this.expression();
      return { kind: 'assignment', target, operator, value, givesOldValue: false, ...this.since(start) };
    });
  }

  private target(expression: Expression): Target {
    const indexes: Expression[] = [];
    let root = expression;
    for (; root.kind === 'index'; root = root.object) indexes.unshift(root.index);
    if (root.kind === 'variable' || (root.kind === 'member' && root.context === 'out')) return { root, indexes };
    if (root.kind === 'member') this.abandon(root, 'Members of "in" are read-only.', 'read-only');
    this.abandon(expression, 'Only a variable, a member of "out" or an element of one can be assigned.');
  }

  private chain(loosest: number): Expression {
    const start = this.token;
    const first = this.unary();
    const steps: Step[] = [];
    for (;;) {
      const rank = PRECEDENCE.get(this.token.text) ?? -1;
      if (rank < loosest) break;
      const operator = this.advance().text as BinaryOperator;
      steps.push({ operator, operand: this.nested(() => this.chain(rank + 1)) });
      this.checkChain(steps, 'operators in a row');
    }
    return steps.length === 0 ? first : { kind: 'chain', first, steps, ...this.since(start) };
  }

  private unary(): Expression {
    const start = this.token;
    const { text } = start;
    const isBareWordOperator = this.atWordOperator() && this.peek(1).text !== '(';
    if (!isBareWordOperator && !['!', '~', '-', '++', '--'].includes(text)) return this.postfix();
    this.advance();
    if (text === '-') this.report(start, portabilityNote('unary-minus', 'a unary minus', 'It takes "0 - x".'));
    const operand = this.nested(() => this.unary());
    return text === '++' || text === '--' ? this.increment(operand, start, start) : this.applied(start, operand);
  }

  private atWordOperator(): boolean {
    const next = this.peek(1);
    if (this.at('sizeof')) return true;
    return LIST_WORDS.has(this.token.text) && (next.text === '(' || next.kind === 'word');
  }

  private applied(operator: Range & { text: string }, operand: Expression): Expression {
    const range = this.since(operator);
    return ITERATOR_WORDS.has(operator.text)
      ? { kind: 'iteration', operator: operator.text as IteratorOperator, operand, ...range }
      : { kind: 'unary', operator: operator.text as UnaryOperator, operand, ...range };
  }

  private increment(operand: Expression, operator: Range & { text: string }, start: Range): Assignment {
    return {
      kind: 'assignment',
      target: this.target(operand),
      operator: operator.text === '++' ? '+' : '-',
      value: { kind: 'literal', value: 1, start: operator.start, end: operator.end },
      givesOldValue: operator !== start,
      ...this.since(start),
    };
  }

  private postfix(): Expression {
    const { token: start, depth } = this;
    let object = this.primary();
    while (this.accept('[')) {
      this.deepen();
      const index = this.expression();
      this.expect(']');
      object = { kind: 'index', object, index, ...this.since(start) };
    }
    this.depth = depth;
    return this.at('++') || this.at('--') ? this.increment(object, this.advance(), start) : object;
  }

  private primary(): Expression {
    const start = this.token;
    if (start.kind === 'literal' || this.at('null')) {
      return { kind: 'literal', value: this.advance().value ?? null, ...this.since(start) };
    }
    if (this.at('(')) return this.parenthesised();
    if (this.accept('[')) return { kind: 'list', elements: this.expressionsUntil(']'), ...this.since(start) };
    if (this.at('select')) return this.select();
    if (this.at('in') || this.at('out')) return this.member();
    if (this.atWordOperator()) return this.applied(this.advance(), this.parenthesised());
    if (start.kind !== 'word' || KEYWORDS.has(start.text)) this.expected('a value');
    const name = this.name();
    if (this.accept('(')) {
      const args = this.expressionsUntil(')');
      this.checkChain(args, 'arguments');
      return { kind: 'call', name, args, ...this.since(start) };
    }
    if (LIST_WORDS.has(name.text) && !this.wordsNoted.has(name.text)) {
      this.wordsNoted.add(name.text);
      this.report(name, portabilityNote('operator-as-name', `"${name.text}" as a name`, 'It is a list operator.'));
    }
    return { kind: 'variable', name, ...this.since(start) };
  }

  protected parenthesised(): Expression {
    this.expect('(');
    const inner = this.expression();
    this.expect(')');
    return inner;
  }

  private member(): Member {
    const start = this.advance();
    const context = start.text as Member['context'];
    if (!this.accept('.')) this.abandon(start, `"${context}" is a reserved word. Expected "${context}.Name".`);
    const dot = this.peek(-1);
    let name = { text: '', start: dot.end, end: dot.end };
    if (this.token.kind === 'word') name = { text: this.token.text, start: this.token.start, end: this.advance().end };
    else this.error(this.since(start), `Expected a member name after "${context}.".`);
    return { kind: 'member', context, name, ...this.since(start) };
  }

  private expressionsUntil(closer: string): Expression[] {
    const expressions: Expression[] = [];
    while (!this.accept(closer)) {
      expressions.push(this.expression());
      if (!this.at(closer) && !this.accept(',')) this.expected(`"," or "${closer}"`);
    }
    return expressions;
  }
}
