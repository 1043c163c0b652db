import type { FunctionDefinition, GlobalDefinition, ParsedFile } from '../syntax/tree.ts';
import { type Cursor, tokensBefore } from './cursor.ts';
import { Describer, type Description } from './describe.ts';
import { type Occurrence, occurrencesIn, occurrencesWithin } from './occurrences.ts';

export interface Completions {
  /** What may stand at the cursor, for choosing keywords and snippets. */
  readonly expects: 'definition' | 'code' | 'member' | 'nothing';
  /** The nearest first: locals, the script's own names, then the built-in ones. */
  readonly names: readonly Description[];
}

export function completionsAt(cursor: Cursor): Completions {
  const { analysis, file, offset } = cursor;
  const { symbols } = analysis;
  const describer = new Describer(analysis);
  const described = (kind: Occurrence['kind'], ...lists: Iterable<string>[]): Description[] =>
    [...new Set(lists.flatMap((names) => [...names]))].flatMap((name) => describer.describe(kind, name) ?? []);
  const namesOf = (kind: Occurrence['kind'], found: Occurrence[]): string[] =>
    found.filter((one) => one.kind === kind && one.end !== offset).map(({ text }) => text);

  const tokens = tokensBefore(cursor);
  const typed = (tokens.at(-1)?.end ?? -1) >= offset ? tokens.at(-1) : undefined;
  if (isInComment(cursor) || typed?.kind === 'literal' || typed?.kind === 'include') {
    return { expects: 'nothing', names: [] };
  }
  if (typed?.kind === 'word') tokens.pop();
  const [last, beforeLast] = [tokens.at(-1)?.text ?? '', tokens.at(-2)?.text];
  if (last === '.' && (beforeLast === 'in' || beforeLast === 'out')) {
    const made = analysis.script.files.flatMap((one) => namesOf('out', occurrencesIn(one, symbols)));
    return {
      expects: 'member',
      names: described(beforeLast, symbols.members[beforeLast].keys(), beforeLast === 'out' ? made : []),
    };
  }
  if (['.', 'set', 'const', 'extern'].includes(last)) return { expects: 'nothing', names: [] };

  const within = definitionAround(cursor);
  if (within?.kind === 'function' && offset <= within.body.start) return { expects: 'nothing', names: [] };
  const startsDefinition = ['', ';', '}', '%'].includes(last) || tokens.at(-1)?.kind === 'include';
  if (within?.kind !== 'function' && startsDefinition) return { expects: 'definition', names: [] };
  const names = [
    ...described('local', within ? namesOf('local', occurrencesWithin(within, file.source, symbols)) : []),
    ...described('global', symbols.globals.keys(), symbols.constants.keys()),
    ...described('function', symbols.functions.keys(), symbols.builtins.keys()),
  ];
  const distance = ({ kind, file: path }: Description): number =>
    kind === 'local' ? 0 : path === file.source.path ? 1 : 2;
  return { expects: 'code', names: names.sort((left, right) => distance(left) - distance(right)) };
}

function isInComment({ file: { comments, source }, offset }: Cursor): boolean {
  return comments.some(
    ({ start, end }) => start < offset && (offset < end || (offset === end && !source.text.endsWith('*/', end))),
  );
}

function definitionAround({ file, offset }: Cursor): FunctionDefinition | GlobalDefinition | undefined {
  const node = file.definitions.findLast(({ start }) => start < offset);
  if (!node || node.kind === 'include') return undefined;
  return offset < node.end || (node.kind === 'function' && isUnclosed(node, file)) ? node : undefined;
}

function isUnclosed({ body }: FunctionDefinition, { source, diagnostics }: ParsedFile): boolean {
  return diagnostics.some(({ code, line }) => code === 'unclosed-brace' && line === source.lineAt(body.start));
}
