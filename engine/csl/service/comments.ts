import type { Range, SourceFile } from '../syntax/source-file.ts';
import type { Definition, ParsedFile } from '../syntax/tree.ts';

/** Completion asks about every name of every include, whose trees outlive the edits to the script. */
const known = new WeakMap<ParsedFile, Map<Definition, string>>();

/**
 * The comment that documents a definition: the one after it on its line, or the lines just above it. A list of globals
 * shares the comment that heads it.
 */
export function commentOn(file: ParsedFile, node: Definition): string {
  if (!known.has(file)) known.set(file, commentsByDefinition(file));
  return known.get(file)!.get(node)!;
}

function commentsByDefinition({ source, comments, definitions }: ParsedFile): Map<Definition, string> {
  const found = new Map<Definition, string>();
  let next = 0;
  const commentsUpTo = (offset: number): Range[] => {
    const first = next;
    while (next < comments.length && comments[next].start < offset) next++;
    return comments.slice(first, next);
  };
  let heading = '';
  let previous: Definition | undefined;
  for (const node of definitions) {
    const lastLine = previous === undefined ? 0 : source.lineAt(previous.end);
    const above = commentsUpTo(node.start).filter(({ start }) => source.lineAt(start) > lastLine);
    const continuesList = node.kind === 'global' && previous?.kind === 'global' && adjoins(source, previous, node);
    if (!continuesList) heading = headingOf(source, above, node);
    commentsUpTo(node.end);
    const after = comments.at(next);
    const isBeside = after !== undefined && /^[ \t]*$/.test(source.text.slice(node.end, after.start));
    found.set(node, isBeside ? wording(source, after) : heading);
    previous = node;
  }
  return found;
}

/** The last of the comments, as far back as they follow one another without an empty line. */
function headingOf(source: SourceFile, comments: readonly Range[], node: Range): string {
  const gap = comments.findLastIndex((comment, index) => !adjoins(source, comment, comments[index + 1] ?? node));
  const lines = comments.slice(gap + 1).map((comment) => wording(source, comment));
  return lines.join('\n').trim();
}

function adjoins(source: SourceFile, upper: Range, lower: Range): boolean {
  return source.lineAt(lower.start) - source.lineAt(upper.end) <= 1;
}

function wording({ text }: SourceFile, { start, end }: Range): string {
  return text
    .slice(start, end)
    .replace(/^(#+|\/\/+|\/\*+)|\*+\/$/g, '')
    .replace(/^[ \t]*\*+|^[ \t]*[-=#]{3,}/gm, '')
    .trim();
}
