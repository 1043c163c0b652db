import type { Diagnostic } from './diagnostic.ts';
import type { Range, SourceFile } from './source-file.ts';

export interface Name extends Range {
  readonly text: string;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '^' | '|';
export type OrderOperator = '<' | '>' | '<=' | '>=';
export type BinaryOperator = ArithmeticOperator | OrderOperator | '==' | '!=' | '&&' | '||';
export type IteratorOperator = 'first' | 'next' | 'more' | 'last' | 'prev';
export type UnaryOperator = '!' | '~' | '-' | 'sizeof' | 'head' | 'tail';

type Node<Kind extends string, Fields = unknown> = Range & { readonly kind: Kind } & Readonly<Fields>;

type Literal = Node<'literal', { value: number | string | null | Uint8Array }>;
type ListLiteral = Node<'list', { elements: readonly Expression[] }>;
export type Variable = Node<'variable', { name: Name }>;
/** The name is empty in an unfinished `in.`. */
export type Member = Node<'member', { context: 'in' | 'out'; name: Name }>;
export type Call = Node<'call', { name: Name; args: readonly Expression[] }>;
type Index = Node<'index', { object: Expression; index: Expression }>;
export type Unary = Node<'unary', { operator: UnaryOperator; operand: Expression }>;
export type Iteration = Node<'iteration', { operator: IteratorOperator; operand: Expression }>;

export interface Step {
  readonly operator: BinaryOperator;
  readonly operand: Expression;
}

/** Binary operators, applied from left to right. Flat, so that a long sum is not a deep tree. */
export type Chain = Node<'chain', { first: Expression; steps: readonly Step[] }>;

export interface Target {
  readonly root: Variable | Member;
  readonly indexes: readonly Expression[];
}

/** `++x` is `x += 1`; so is `x++`, with `givesOldValue`. */
export type Assignment = Node<
  'assignment',
  { target: Target; operator: ArithmeticOperator | undefined; value: Expression; givesOldValue: boolean }
>;

export interface Branch {
  /** Undefined for `else` and `default`. */
  readonly condition: Expression | undefined;
  readonly body: Statement;
}

export type Select = Node<'select', { branches: readonly Branch[] }>;

export type Expression =
  Literal | ListLiteral | Variable | Member | Call | Index | Unary | Iteration | Chain | Assignment | Select;

/** A lone `;` is an empty block. */
export type Block = Node<'block', { statements: readonly Statement[] }>;
/** With all of its `else if` branches. */
type If = Node<'if', { branches: readonly Branch[] }>;
/** Both `for` and `while`. */
export type Loop = Node<'loop', { setup?: Expression; condition?: Expression; advance?: Expression; body: Statement }>;

export type Statement =
  | Block
  | If
  | Loop
  | Node<'expression', { expression: Expression }>
  | Node<'return', { value: Expression | undefined }>
  | Node<'break'>
  | Node<'continue'>;

/** The range of `path` includes its quotes. */
export type Include = Node<'include', { path: Name }>;
export type GlobalDefinition = Node<
  'global',
  { keyword: 'set' | 'const' | 'extern'; name: Name; value: Expression | undefined }
>;
/** `damaged` means that a syntax error cost the body some statements. */
export type FunctionDefinition = Node<
  'function',
  { name: Name; parameters: readonly Name[]; body: Block; damaged: boolean }
>;
export type Definition = Include | GlobalDefinition | FunctionDefinition;

export interface ParsedFile {
  readonly source: SourceFile;
  readonly definitions: readonly Definition[];
  readonly comments: readonly Range[];
  readonly diagnostics: readonly Diagnostic[];
  /** A syntax error cost the file some definitions. */
  readonly damaged: boolean;
}
