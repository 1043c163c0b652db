import type { Analysis } from '../syntax/analyse.ts';
import { type Token, tokenize } from '../syntax/lexer.ts';
import type { ParsedFile } from '../syntax/tree.ts';

/** A place in one of a script's files. Every question to the language service is about one. */
export interface Cursor {
  readonly analysis: Analysis;
  readonly file: ParsedFile;
  readonly offset: number;
}

/** Undefined if the script does not have that file. */
export function cursorAt(analysis: Analysis, path: string, line: number, column: number): Cursor | undefined {
  const file = analysis.script.files.find(({ source }) => source.path === path);
  return file && { analysis, file, offset: file.source.offsetAt(line, column) };
}

/** A statement that is still being typed is missing from the tree, but its tokens are there. */
export function tokensOf({ source }: ParsedFile): Token[] {
  return tokenize(source.text, () => {}).tokens.slice(0, -1);
}

export function tokensBefore({ file, offset }: Cursor): Token[] {
  return tokensOf(file).filter(({ start }) => start < offset);
}
