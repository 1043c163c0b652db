/** Every place where a name is written, and what it means there. */
import type { Analysis } from '../syntax/analyse.ts';
import { spelledName } from '../syntax/reach.ts';
import type { SourceFile } from '../syntax/source-file.ts';
import type { Symbols } from '../syntax/symbols.ts';
import type { FunctionDefinition, GlobalDefinition, Name, ParsedFile } from '../syntax/tree.ts';
import { type Node, walk } from '../syntax/walk.ts';
import type { Cursor } from './cursor.ts';

export interface Occurrence extends Name {
  readonly source: SourceFile;
  /** Constants and unknown variables count as `global`. */
  readonly kind: 'function' | 'global' | 'local' | 'in' | 'out';
  readonly role: 'definition' | 'write' | 'read';
  /** The definition in which it stands. */
  readonly within: FunctionDefinition | GlobalDefinition;
}

export function occurrencesWithin(within: Occurrence['within'], source: SourceFile, symbols: Symbols): Occurrence[] {
  const [parameters, body] = within.kind === 'function' ? [within.parameters, within.body] : [[], within.value];
  const parameterNames = parameters.map(({ text }) => text);
  const locals = symbols.localsOf(parameterNames, body);
  const targets = new Set<Node>();
  const found: Occurrence[] = [];
  const add = (name: Name, kind: Occurrence['kind'], role: Occurrence['role']): void =>
    void found.push({ ...name, source, kind, role, within });
  const scopeOf = ({ text }: Name): Occurrence['kind'] => (locals.has(text) ? 'local' : 'global');
  add(within.name, within.kind, 'definition');
  for (const parameter of parameters) add(parameter, 'local', 'definition');
  walk(body, (node) => {
    if (node.kind === 'assignment') targets.add(node.target.root);
    const role = targets.has(node) ? 'write' : 'read';
    if (node.kind === 'variable') add(node.name, scopeOf(node.name), role);
    if (node.kind === 'member' && node.name.text !== '') add(node.name, node.context, role);
    if (node.kind !== 'call') return;
    add(node.name, 'function', role);
    const [first] = node.args;
    if (first?.kind !== 'literal' || typeof first.value !== 'string') return;
    const quoted = { text: spelledName(first.value), start: first.start + 1, end: first.end - 1 };
    if (node.name.text === 'Call') add(quoted, 'function', role);
    if (node.name.text === 'Resolve') add(quoted, scopeOf(quoted), role);
  });
  return found;
}

export function occurrencesIn({ source, definitions }: ParsedFile, symbols: Symbols): Occurrence[] {
  return definitions.flatMap((node) => (node.kind === 'include' ? [] : occurrencesWithin(node, source, symbols)));
}

export function occurrenceAt({ analysis, file, offset }: Cursor): Occurrence | undefined {
  return occurrencesIn(file, analysis.symbols).find(({ start, end }) => start <= offset && offset <= end);
}

export function isSameSymbol(one: Occurrence, other: Occurrence): boolean {
  return one.text === other.text && one.kind === other.kind && (one.kind !== 'local' || one.within === other.within);
}

export function isBuiltIn({ symbols }: Analysis, kind: Occurrence['kind'], name: string): boolean {
  if (kind === 'in' || kind === 'out') return symbols.members[kind].has(name);
  return (kind === 'function' ? symbols.builtins : symbols.constants).has(name);
}
