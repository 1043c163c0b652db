import { portabilityNote, type Diagnostic } from './diagnostic.ts';
import { ExpressionParser, LIST_WORDS } from './expression-parser.ts';
import type { SourceFile } from './source-file.ts';
import { ABANDONED, KEYWORDS } from './token-reader.ts';
import type {
  Block,
  Branch,
  Definition,
  Expression,
  FunctionDefinition,
  GlobalDefinition,
  Loop,
  Name,
  ParsedFile,
  Select,
  Statement,
} from './tree.ts';

const GLOBAL_KEYWORDS = new Set(['set', 'const', 'extern']);
const STATEMENT_KEYWORDS = new Set(['if', 'while', 'for', 'return']);

class Parser extends ExpressionParser {
  private inFunction = false;
  private inLoop = false;
  private recoveries = 0;

  file(): ParsedFile {
    const definitions: Definition[] = [];
    let damaged = false;
    while (!this.atEnd) {
      if (this.accept(';')) continue;
      const { position } = this;
      const definition = this.attempt(() => this.definition());
      if (definition !== undefined) definitions.push(definition);
      else {
        damaged = true;
        if (this.position === position) this.advance();
        while (!this.atEnd && !this.atDefinition()) this.advance();
      }
    }
    const diagnostics = this.diagnostics.sort((a, b) => a.line - b.line || a.column - b.column);
    return { source: this.source, definitions, comments: this.comments, diagnostics, damaged };
  }

  loneExpression(): Expression | undefined {
    return this.attempt(() => {
      const expression = this.expression();
      this.accept(';');
      if (!this.atEnd) this.expected('an operator');
      return expression;
    });
  }

  private attempt<T>(parse: () => T): T | undefined {
    try {
      return parse();
    } catch (error) {
      if (error !== ABANDONED) throw error;
      this.recoveries++;
      return undefined;
    }
  }

  private definition(): Definition {
    const { kind, text, value, start, end } = this.token;
    if (kind === 'include') {
      this.advance();
      return { kind, path: { text: value as string, start: start + text.indexOf('"'), end }, start, end };
    }
    if (GLOBAL_KEYWORDS.has(text)) return this.global();
    if (kind !== 'word' || KEYWORDS.has(text)) this.expected('a function, "set", "const" or %include');
    if (this.peek(1).text === '=') this.abandon(this.token, `A global is defined as "set ${text} = ...;".`);
    return this.function();
  }

  private global(): GlobalDefinition {
    const start = this.advance();
    const keyword = start.text as GlobalDefinition['keyword'];
    const name = this.name();
    let value: Expression | undefined;
    if (keyword !== 'extern') {
      this.expect('=');
      value = this.expression();
    }
    this.expectSemicolon();
    return { kind: 'global', keyword, name, value, ...this.since(start) };
  }

  private function(): FunctionDefinition {
    const name = this.name();
    if (LIST_WORDS.has(name.text)) this.error(name, `"${name.text}" is a list operator and cannot name a function.`);
    const parameters: Name[] = [];
    this.expect('(');
    while (!this.accept(')')) {
      if (parameters.length > 0 && !this.accept(',')) this.expected('"," or ")"');
      const parameter = this.name();
      if (parameters.some(({ text }) => text === parameter.text)) {
        this.error(parameter, `There is already a parameter "${parameter.text}".`);
      }
      this.checkChain([...parameters, parameter], 'parameters');
      parameters.push(parameter);
    }
    if (!this.at('{')) this.expected(`"{" to start the body of ${name.text}`);
    const { recoveries } = this;
    this.inFunction = true;
    const body = this.block();
    this.inFunction = false;
    return { kind: 'function', name, parameters, body, damaged: this.recoveries > recoveries, ...this.since(name) };
  }

  /** Whether this can only be the start of a file-level definition. */
  private atDefinition(): boolean {
    const { kind, text } = this.token;
    if (kind === 'include') return true;
    if (GLOBAL_KEYWORDS.has(text)) return this.peek(1).kind === 'word';
    if (kind !== 'word' || KEYWORDS.has(text) || this.peek(1).text !== '(') return false;
    let distance = 2;
    while (this.peek(distance).kind === 'word' || this.peek(distance).text === ',') distance++;
    return this.peek(distance).text === ')' && this.peek(distance + 1).text === '{';
  }

  /** An unindented definition inside braces most likely means that a "}" is missing above it. */
  private atUnindentedDefinition(): boolean {
    return /[\r\n]/.test(this.source.text[this.token.start - 1] ?? '') && this.atDefinition();
  }

  /** Parses the items between braces, and skips those with errors. */
  private braced<T>(item: () => T): T[] {
    const open = this.token;
    const items: T[] = [];
    this.expect('{');
    while (!this.accept('}')) {
      if (this.atEnd || this.atUnindentedDefinition()) {
        const before = this.atEnd ? '' : ` before the definition on line ${this.source.lineAt(this.token.start)}`;
        this.error(open, `This "{" has no closing "}"${before}.`, 'unclosed-brace');
        break;
      }
      const { position } = this;
      const parsed = this.attempt(item);
      if (parsed === undefined) this.skipStatement(position);
      else items.push(parsed);
    }
    return items;
  }

  private skipStatement(startPosition: number): void {
    let braces = 0;
    // The semicolons in the head of a `for` do not end it.
    const isFor = this.peek(startPosition - this.position).text === 'for';
    const line = this.source.lineAt(this.token.start);
    while (!this.atEnd) {
      if (this.position > startPosition && this.atUnindentedDefinition()) return;
      if (braces === 0 && this.at('}')) return;
      if (
        braces === 0 &&
        this.position > startPosition &&
        this.atLineStart &&
        STATEMENT_KEYWORDS.has(this.token.text)
      ) {
        return;
      }
      const { text, start } = this.advance();
      if (text === '{') braces++;
      if (text === '}') braces--;
      const ends =
        text === '}' || (text === ';' && !(isFor && this.source.lineAt(start) === line && !this.atLineStart));
      if (braces === 0 && ends && !this.at('else')) return;
    }
  }

  private block(): Block {
    const start = this.token;
    return { kind: 'block', statements: this.braced(() => this.statement()), ...this.since(start) };
  }

  private statement(): Statement {
    return this.nested((): Statement => {
      const start = this.token;
      if (this.at('{')) return this.block();
      if (this.accept(';')) return { kind: 'block', statements: [], ...this.since(start) };
      if (this.at('if')) return { kind: 'if', branches: this.ifBranches(), ...this.since(start) };
      if (this.at('while') || this.at('for')) return this.loop();
      if (this.at('return')) return this.return();
      if ((this.at('break') || this.at('continue')) && this.peek(1).text === ';') return this.jump();
      if (GLOBAL_KEYWORDS.has(start.text) || start.kind === 'include') {
        this.abandon(start, `"${start.text.split(/[\s"]/)[0]}" is allowed only outside functions.`);
      }
      const expression = this.expression();
      this.expectSemicolon();
      return { kind: 'expression', expression, ...this.since(start) };
    });
  }

  private ifBranches(): Branch[] {
    const branches: Branch[] = [];
    for (;;) {
      const condition = this.accept('if') ? this.parenthesised() : undefined;
      branches.push({ condition, body: this.statement() });
      if (condition === undefined || !this.accept('else')) break;
    }
    this.checkChain(branches, '"else if" branches');
    return branches;
  }

  private loop(): Loop {
    const start = this.advance();
    const head = this.withLoop(false, () => {
      if (start.text === 'while') return { condition: this.parenthesised() };
      this.expect('(');
      return { setup: this.clause(';'), condition: this.clause(';'), advance: this.clause(')') };
    });
    return { kind: 'loop', ...head, body: this.withLoop(true, () => this.statement()), ...this.since(start) };
  }

  private withLoop<T>(inside: boolean, parse: () => T): T {
    const { inLoop } = this;
    this.inLoop = inside;
    try {
      return parse();
    } finally {
      this.inLoop = inLoop;
    }
  }

  private clause(closer: string): Expression | undefined {
    const expression = this.at(closer) ? undefined : this.expression();
    this.expect(closer);
    return expression;
  }

  private return(): Statement {
    const start = this.advance();
    if (!this.inFunction) this.error(start, '"return" is allowed only inside a function.');
    const value = this.at(';') ? undefined : this.expression();
    this.expectSemicolon();
    return { kind: 'return', value, ...this.since(start) };
  }

  private jump(): Statement {
    const start = this.advance();
    const kind = start.text as 'break' | 'continue';
    if (this.inLoop) this.report(start, portabilityNote(kind, `"${kind}"`, 'It takes a flag in the condition.'));
    else this.error(start, `"${kind}" is allowed only inside a loop.`);
    this.advance();
    return { kind, ...this.since(start) };
  }

  protected select(): Select {
    const start = this.advance();
    const branches = this.braced((): Branch => {
      const condition = this.accept('default') ? undefined : this.expression();
      this.expect(':');
      const body = this.statement();
      if (body.kind === 'block') this.accept(';');
      return { condition, body };
    });
    this.checkChain(branches, '"select" branches');
    return { kind: 'select', branches, ...this.since(start) };
  }
}

/** Never throws: what cannot be parsed is reported and left out of the tree. */
export function parseFile(source: SourceFile): ParsedFile {
  return new Parser(source).file();
}

export function parseExpression(source: SourceFile): {
  expression: Expression | undefined;
  diagnostics: readonly Diagnostic[];
} {
  const parser = new Parser(source);
  return { expression: parser.loneExpression(), diagnostics: parser.diagnostics };
}
