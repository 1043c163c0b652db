import { portabilityNote, type Problem } from './diagnostic.ts';
import type { Range } from './source-file.ts';

export interface Token extends Range {
  readonly kind: 'word' | 'literal' | 'symbol' | 'include' | 'end';
  readonly text: string;
  /** What a literal stands for, or the path of an include. */
  readonly value?: number | string | Uint8Array;
}

type Report = (range: Range, problem: Problem) => void;

const SPACE = /\s+/y;
const LINE_COMMENT = /(?:#|\/\/)[^\r\n]*/y;
const WORD = /[A-Za-z_]\w*/y;
const NUMBER = /\d\w*(?:\.\d\w*)?/y;
const SYMBOL = /<<=|>>=|\+\+|--|&&|\|\||<<|>>|[-+*/%&|^<>=!]=|[-+*/%&|^<>=!~()[\]{},;:.]/y;
const INCLUDE = /%include\b[ \t]*/y;
const INCLUDE_PATH = /"[^"\r\n]*"/y;
const RAW = /'[^'\r\n]*'/y;
const CURLY_QUOTED = /[“”„][^“”"\r\n]*[“”"]?|[‘’‚][^‘’'\r\n]*[‘’']?/y;
const REST_OF_LINE = /[^\r\n]*/y;
const STRAY = /[^\s!-~]+|[^]/y;
// oxlint-disable-next-line no-control-regex -- DOS editors end a file with Ctrl-Z
const DOS_END = /\x1a[\x1a\0\s]*/y;

const ESCAPES = new Map(Object.entries({ '\\': '\\', '"': '"', "'": "'", t: '\t', n: '\n', r: '\r' }));
const CURLY_QUOTES = `Curly quotes, as pasted from a manual or a word processor, do not delimit text. Use straight quotes (" or ').`;

function describeStray(text: string): string {
  const code = text.codePointAt(0)!;
  const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  if (/^[–—−]/.test(text))
    return `A typographic dash (${number}), as pasted from a manual, is not a minus sign. Use "-".`;
  if (code === 0) return 'Unexpected NUL character. This does not look like a text file.';
  if (text === '?') return 'The language has no "?:" operator. Use select { condition : a; default : b; }.';
  if (/^\p{L}/u.test(text)) return `Names may hold only A-Z, a-z, digits and "_", not "${String.fromCodePoint(code)}".`;
  return `Unexpected character ${/^[!-~]/.test(text) ? `"${text}"` : number}.`;
}

class Lexer {
  readonly tokens: Token[] = [];
  readonly comments: Range[] = [];
  private start = 0;
  private position = 0;

  constructor(
    private readonly text: string,
    private readonly report: Report,
  ) {
    while (this.position < text.length) {
      this.start = this.position;
      this.scan();
    }
    this.start = this.position = this.tokens.at(-1)?.end ?? 0;
    this.push('end');
  }

  private scan(): void {
    const first = this.text[this.position];
    if (this.take(SPACE)) return;
    if (this.take(WORD)) this.push('word');
    else if (this.take(NUMBER)) this.push('literal', this.integer());
    else if (this.take(LINE_COMMENT)) this.lineComment(first);
    else if (this.text.startsWith('/*', this.position)) this.blockComment();
    else if (this.take(INCLUDE)) this.include();
    else if (this.take(SYMBOL)) this.push('symbol');
    else if (first === '"') this.push('literal', this.string());
    else if (first === "'") this.push('literal', this.raw());
    else if (this.take(CURLY_QUOTED)) {
      this.fail('curly-quotes', CURLY_QUOTES);
      this.push('literal', '');
    } else this.stray();
  }

  private stray(): void {
    if (!this.take(DOS_END)) this.take(STRAY);
    else if (this.position === this.text.length) return;
    this.fail('unexpected-character', describeStray(this.taken));
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  private get range(): Range {
    return { start: this.start, end: this.position };
  }

  private get taken(): string {
    return this.text.slice(this.start, this.position);
  }

  private push(kind: Token['kind'], value?: Token['value']): void {
    this.tokens.push({ kind, text: this.taken, value, start: this.start, end: this.position });
  }

  private fail(code: string, message: string): void {
    this.report(this.range, { severity: 'error', code, message });
  }

  private failUnclosed(code: string, message: string): void {
    if (/[“”„‘’]/.test(this.taken)) this.fail('curly-quotes', CURLY_QUOTES);
    else this.fail(code, message);
  }

  private lineComment(first: string): void {
    this.comments.push(this.range);
    if (first === '#') return;
    const slashes = { start: this.start, end: this.start + 2 };
    this.report(slashes, portabilityNote('slash-comment', '"//" comments', 'It takes "#" and "/* */".'));
  }

  private blockComment(): void {
    this.position += 2;
    const close = this.text.indexOf('*/', this.position);
    if (close < 0) this.fail('unclosed-comment', 'This comment has no closing "*/".');
    this.position = close < 0 ? this.text.length : close + 2;
    this.comments.push(this.range);
  }

  private include(): void {
    const quote = this.position;
    if (this.take(INCLUDE_PATH)) return this.push('include', this.text.slice(quote + 1, this.position - 1));
    this.take(REST_OF_LINE);
    this.failUnclosed('bad-include', 'Expected a file name in double quotes after %include.');
  }

  private integer(): number {
    let digits = this.taken;
    if (!/^(?:\d+|0x[\da-f]+|0b[01]+)$/i.test(digits)) {
      const hint = digits.includes('.') ? 'The language has integers only.' : 'A name cannot start with a digit.';
      this.fail('bad-number', `"${digits.slice(0, 40)}" is not a number. ${hint}`);
      return 0;
    }
    if (/^0[0-7]+$/.test(digits)) digits = `0o${digits}`;
    else if (/^0\d/.test(digits)) {
      const message = 'A leading 0 means octal, which has no digits 8 and 9. This number is read as decimal.';
      this.report(this.range, { severity: 'warning', code: 'bad-octal', message });
    }
    if (Number(digits) <= 0xffffffff) return Number(digits) | 0;
    // Digits further left are multiples of 2^32 in every base.
    const value = Number(
      BigInt.asIntN(32, BigInt(digits.length > 40 ? digits.slice(0, 2) + digits.slice(-32) : digits)),
    );
    const message = `This number does not fit in 32 bits and wraps to ${value}.`;
    this.report(this.range, { severity: 'warning', code: 'number-too-large', message });
    return value;
  }

  private string(): string {
    const { text } = this;
    let end = this.position + 1;
    while (end < text.length && !'"\r\n'.includes(text[end])) {
      end += text[end] === '\\' && ESCAPES.has(text[end + 1]) ? 2 : 1;
    }
    const closed = text[end] === '"';
    this.position = closed ? end + 1 : end;
    if (!closed) this.failUnclosed('unclosed-string', 'This string has no closing quote on its line.');
    // An unknown escape keeps its backslash, which is what the author of "D:\log.txt" meant.
    return text.slice(this.start + 1, end).replace(/\\(.)/g, (escape, letter: string) => ESCAPES.get(letter) ?? escape);
  }

  private raw(): Uint8Array {
    if (!this.take(RAW)) {
      this.take(REST_OF_LINE);
      this.failUnclosed('bad-raw', 'These raw bytes have no closing quote on their line.');
      return new Uint8Array();
    }
    const digits = this.taken.slice(1, -1);
    if (/[^\da-f]/i.test(digits)) {
      this.fail('bad-raw', 'Single quotes hold raw bytes as hexadecimal digits only. Text goes in double quotes.');
    }
    const even = digits.length % 2 === 0 ? digits : `0${digits}`;
    return Uint8Array.from({ length: even.length / 2 }, (_, byte) => parseInt(even.slice(2 * byte, 2 * byte + 2), 16));
  }
}

/** The last token is always of kind `end`. */
export function tokenize(text: string, report: Report): { tokens: Token[]; comments: Range[] } {
  return new Lexer(text, report);
}
