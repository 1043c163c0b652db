import { diagnose, type Diagnostic, type Problem } from './diagnostic.ts';
import { tokenize, type Token } from './lexer.ts';
import { LIMITS } from './limits.ts';
import type { Range, SourceFile } from './source-file.ts';
import type { Name } from './tree.ts';

export const KEYWORDS: ReadonlySet<string> = new Set(
  'set const extern if else while for return select default null in out sizeof'.split(' '),
);

/** Thrown after an error has been reported, to reach a place where parsing can resume. */
export const ABANDONED = Symbol('abandoned');

/** The parser's position in a file, and its diagnostics. */
export class TokenReader {
  readonly diagnostics: Diagnostic[] = [];
  readonly comments: readonly Range[];
  protected position = 0;
  protected depth = 0;
  private readonly tokens: readonly Token[];
  private readonly linesWithErrors = new Set<number>();
  private readonly notesByCode = new Map<string, number>();

  constructor(readonly source: SourceFile) {
    ({ tokens: this.tokens, comments: this.comments } = tokenize(source.text, (range, problem) =>
      this.report(range, problem),
    ));
  }

  protected get token(): Token {
    return this.tokens[this.position];
  }

  protected peek(distance: number): Token {
    return this.tokens[Math.max(0, Math.min(this.position + distance, this.tokens.length - 1))];
  }

  protected get atEnd(): boolean {
    return this.token.kind === 'end';
  }

  protected get atLineStart(): boolean {
    return this.source.lineAt(this.token.start) > this.source.lineAt(this.peek(-1).end);
  }

  /** The range from `start` to the end of the last token taken. */
  protected since({ start }: Range): Range {
    return { start, end: this.peek(-1).end };
  }

  protected advance(): Token {
    const { token } = this;
    if (!this.atEnd) this.position++;
    return token;
  }

  protected at(text: string): boolean {
    return this.token.text === text;
  }

  protected accept(text: string): boolean {
    const found = this.at(text);
    if (found) this.position++;
    return found;
  }

  protected expect(text: string): void {
    if (!this.accept(text)) this.expected(`"${text}"`);
  }

  /** A semicolon that is missing at the end of a line does not cost the statement. */
  protected expectSemicolon(): void {
    if (this.accept(';')) return;
    if (!this.atLineStart && !this.at('}') && !this.atEnd) this.expected('";"');
    this.error(this.peek(-1), 'Expected ";" after this.', 'missing-semicolon');
  }

  protected name(): Name {
    if (this.token.kind !== 'word') this.expected('a name');
    if (KEYWORDS.has(this.token.text)) this.abandon(this.token, `"${this.token.text}" is a reserved word.`);
    const { text, start, end } = this.advance();
    return { text, start, end };
  }

  protected expected(what: string): never {
    const { text, kind } = this.token;
    const found = kind === 'end' ? 'the end of the text' : kind === 'literal' ? text : `"${text}"`;
    this.abandon(this.token, `Expected ${what} but found ${found.length > 40 ? `${found.slice(0, 40)}...` : found}.`);
  }

  protected abandon(range: Range, message: string, code?: string): never {
    this.error(range, message, code);
    throw ABANDONED;
  }

  protected error(range: Range, message: string, code = 'syntax'): void {
    this.report(range, { severity: 'error', code, message });
  }

  /** Keeps one error a line, since a second is nearly always an echo of the first. */
  protected report(range: Range, problem: Problem): void {
    if (problem.severity === 'error') {
      const line = this.source.lineAt(range.start);
      if (this.linesWithErrors.has(line) || this.linesWithErrors.size >= LIMITS.errorsPerFile) return;
      this.linesWithErrors.add(line);
    } else {
      const count = (this.notesByCode.get(problem.code) ?? 0) + 1;
      if (count > LIMITS.notesPerFile) return;
      this.notesByCode.set(problem.code, count);
    }
    this.diagnostics.push(diagnose(this.source, range, problem));
  }

  protected deepen(): void {
    if (++this.depth <= LIMITS.nesting) return;
    this.abandon(this.token, `Nesting exceeds the limit of ${LIMITS.nesting} levels.`, 'limit');
  }

  protected nested<T>(parse: () => T): T {
    const { depth } = this;
    try {
      this.deepen();
      return parse();
    } finally {
      this.depth = depth;
    }
  }

  protected checkChain(parts: readonly unknown[], what: string): void {
    if (parts.length <= LIMITS.chainLength) return;
    this.abandon(this.peek(-1), `The number of ${what} exceeds the limit of ${LIMITS.chainLength}.`, 'limit');
  }
}
