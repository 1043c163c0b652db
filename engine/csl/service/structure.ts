/** The shape of one file: its outline, what folds, and where a breakpoint can stand. */
import { firstStops } from '../compiler/stops.ts';
import type { SourceLocation } from '../syntax/diagnostic.ts';
import type { ParsedFile } from '../syntax/tree.ts';
import { tokensOf } from './cursor.ts';

export interface OutlineItem {
  readonly name: string;
  readonly kind: 'function' | 'constant' | 'global' | 'include';
  /** A function's parameters. */
  readonly detail: string;
  readonly whole: SourceLocation;
  readonly nameAt: SourceLocation;
}

/** `start` stays visible; the lines after it, up to and including `end`, are hidden. */
export interface Fold {
  readonly start: number;
  readonly end: number;
  readonly isComment: boolean;
}

export function outlineOf({ source, definitions }: ParsedFile): OutlineItem[] {
  return definitions.map((node) => {
    const name = node.kind === 'include' ? node.path : node.name;
    return {
      name: name.text,
      kind: node.kind === 'global' && node.keyword === 'const' ? 'constant' : node.kind,
      detail: node.kind === 'function' ? `(${node.parameters.map(({ text }) => text).join(', ')})` : '',
      whole: source.locate(node),
      nameAt: source.locate(name),
    };
  });
}

export function foldsOf(file: ParsedFile): Fold[] {
  const { source } = file;
  const tokens = tokensOf(file);
  const folds: Fold[] = [];
  const openLines: number[] = [];
  tokens.forEach(({ text, start }, index) => {
    // A brace on a line of its own folds with the head above it.
    const hasHead = text === '{' && /^(\)|else|select)$/.test(tokens[index - 1]?.text ?? '');
    if (text === '{' || text === '[') openLines.push(source.lineAt(hasHead ? tokens[index - 1].start : start));
    if ((text === '}' || text === ']') && openLines.length > 0) {
      folds.push({ start: openLines.pop()!, end: source.lineAt(start) - 1, isComment: false });
    }
  });

  const blocks: { start: number; end: number }[] = [];
  for (const comment of file.comments) {
    const { line, column, endLine, sourceLine } = source.locate(comment);
    if (sourceLine.slice(0, column - 1).trim() !== '') continue;
    if (blocks.at(-1)?.end === line - 1) blocks.at(-1)!.end = endLine;
    else blocks.push({ start: line, end: endLine });
  }
  return [...folds, ...blocks.map((block) => ({ ...block, isComment: true }))].filter(({ start, end }) => end > start);
}

/** The first line from `line` on at which a run can stop, within the function that holds `line`. */
export function stopLineFrom({ source, definitions }: ParsedFile, line: number): number | undefined {
  const stops = definitions.flatMap((node) =>
    node.kind === 'function' && source.lineAt(node.start) <= line
      ? [...firstStops({ source, body: node.body }).keys()]
      : [],
  );
  return stops.sort((left, right) => left - right).find((stop) => stop >= line);
}
