import { CaptureDamage, type CaptureReader } from '../format.ts';
import { BINARY, decodeUtf16, detectEncoding, ENCODING_SIGN_BYTES, type TextEncoding } from './encoding.ts';

export const LONGEST_LINE = 1 << 20;
const LONGEST_QUOTATION = 40;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** Old Windows tools end a text file with it. */
const CTRL_Z = '\x1a';
const BEYOND_PLAIN_ASCII = /[^\t-\x7f]/;

/** Turns pushed bytes into lines: UTF-8 or UTF-16, with or without a byte-order mark, ended by LF, CRLF or CR. */
export class LineReader implements CaptureReader {
  /** Of the line being delivered, from 1. */
  lineNumber = 0;
  /** Where that line starts in the input, in bytes. */
  offset = 0;
  /** True on a last line that has no line end, which is how a file that was cut looks. */
  isUnterminated = false;

  private encoding: TextEncoding | undefined;
  private undecoded: Uint8Array = new Uint8Array(0);
  /** UTF-8 is held a character a byte until a line is whole, so that positions give offsets. */
  private partial = '';
  private partialOffset = 0;
  private endedWithReturn = false;

  constructor(private readonly onLine: (line: string) => void) {}

  push(piece: Uint8Array): void {
    const bytes = this.undecoded.length > 0 ? Buffer.concat([this.undecoded, piece]) : piece;
    if (!this.encoding && bytes.length < ENCODING_SIGN_BYTES) this.undecoded = Uint8Array.from(bytes);
    else this.decode(bytes);
  }

  finish(): void {
    if (!this.encoding) this.decode(this.undecoded);
    const line = this.partial.endsWith(CTRL_Z) ? this.partial.slice(0, -1) : this.partial;
    this.partial = '';
    this.isUnterminated = true;
    if (line !== '') this.deliver(line, this.partialOffset, false);
  }

  /** To be thrown: reading stops at the line being delivered, and what came before it is kept. */
  damage(cause: string): CaptureDamage {
    return new CaptureDamage(this.offset, `line ${this.lineNumber}: ${cause}`);
  }

  private decode(bytes: Uint8Array): void {
    if (!this.encoding) {
      this.encoding = detectEncoding(bytes);
      this.partialOffset = this.encoding.markBytes;
      bytes = bytes.subarray(this.encoding.markBytes);
    }
    const isUtf8 = this.encoding.name === 'utf8';
    this.undecoded = Uint8Array.from(bytes.subarray(isUtf8 ? bytes.length : bytes.length & ~1));
    const text = isUtf8
      ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1')
      : decodeUtf16(bytes, this.encoding);
    if (text !== '') this.split(this.partial + text, isUtf8 ? 1 : 2);
  }

  private split(text: string, bytesPerUnit: number): void {
    const isPlain = !BEYOND_PLAIN_ASCII.test(text);
    const hasReturns = text.includes('\r');
    let start = this.endedWithReturn && text.charCodeAt(0) === LINE_FEED ? 1 : 0;
    for (let end = lineEnd(text, start, hasReturns); end >= 0; end = lineEnd(text, start, hasReturns)) {
      this.deliver(text.slice(start, end), this.partialOffset + start * bytesPerUnit, isPlain);
      start = end + (text.charCodeAt(end) === CARRIAGE_RETURN && text.charCodeAt(end + 1) === LINE_FEED ? 2 : 1);
    }
    this.endedWithReturn = text.endsWith('\r');
    this.partial = text.slice(start);
    this.partialOffset += start * bytesPerUnit;
    if (this.partial.length > LONGEST_LINE) this.deliver(this.partial, this.partialOffset, false);
  }

  private deliver(line: string, offset: number, isPlain: boolean): void {
    this.lineNumber++;
    this.offset = offset;
    if (line.length > LONGEST_LINE) throw this.damage(`it is longer than the limit of ${LONGEST_LINE} characters`);
    if (isPlain) return this.onLine(line);
    // Zeros or noise that cover line ends would else pass for the unread rest of one row.
    if (BINARY.test(line)) throw this.damage('it holds bytes that are not text');
    this.onLine(this.encoding?.name === 'utf8' ? Buffer.from(line, 'latin1').toString('utf8') : line);
  }
}

function lineEnd(text: string, start: number, hasReturns: boolean): number {
  if (!hasReturns) return text.indexOf('\n', start);
  for (let at = start; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit === LINE_FEED || unit === CARRIAGE_RETURN) return at;
  }
  return -1;
}

/** Text from the file, fit for a message: short, in quotes, with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}...` : text);
}
