import type { FunctionDefinition, GlobalDefinition, ParsedFile } from '../syntax/tree.ts';

/** Completion asks about every name of every include, whose trees outlive the edits to the script. */
const known = new WeakMap<object, string>();

/**
 * The comment that documents a definition: the one after it on its line, or the lines just above it. A list of globals
 * shares the comment that heads it.
 */
export function commentOn(file: ParsedFile, node: FunctionDefinition | GlobalDefinition): string {
  if (!known.has(node)) known.set(node, findComment(file, node));
  return known.get(node)!;
}

function findComment(
  { source, comments, definitions }: ParsedFile,
  node: FunctionDefinition | GlobalDefinition,
): string {
  const { text } = source;
  const wording = ({ start, end }: { start: number; end: number }): string =>
    text
      .slice(start, end)
      .replace(/^(#+|\/\/+|\/\*+)|\*+\/$/g, '')
      .replace(/^[ \t]*\*+|^[ \t]*[-=#]{3,}/gm, '')
      .trim();
  const beside = comments.find(({ start }) => start >= node.end);
  if (beside && /^[ \t]*$/.test(text.slice(node.end, beside.start))) return wording(beside);

  const isOnNextLine = (end: number, start: number): boolean => source.lineAt(start) - source.lineAt(end) <= 1;
  let index = definitions.indexOf(node);
  const continuesList = (): boolean =>
    definitions[index - 1]?.kind === 'global' && isOnNextLine(definitions[index - 1].end, definitions[index].start);
  if (node.kind === 'global') while (continuesList()) index--;

  const lines: string[] = [];
  const previousLine = index === 0 ? 0 : source.lineAt(definitions[index - 1].end);
  let { start } = definitions[index];
  for (const comment of comments.filter(({ end }) => end <= start).reverse()) {
    if (!isOnNextLine(comment.end, start) || source.lineAt(comment.start) <= previousLine) break;
    lines.unshift(wording(comment));
    ({ start } = comment);
  }
  return lines.join('\n').trim();
}
