import { appendFileSync, closeSync, readSync } from 'node:fs';
import { setImmediate as yieldToWindow } from 'node:timers/promises';
import { openNamelessFile } from '../../engine/common/nameless-file.ts';
import type { OutputLine } from './contract.ts';

const BLOCK_LINES = 1024;
const BLOCK_CHARACTERS = 256 * 1024;

interface StoredBlock {
  firstLine: number;
  offset: number;
  length: number;
}

interface Block {
  firstLine: number;
  lines: OutputLine[];
}

/** The lines of one run. Only the newest are in memory; the rest lie in blocks in a temporary file. */
export class OutputLog {
  private readonly stored: StoredBlock[] = [];
  private newest: Block = { firstLine: 0, lines: [] };
  private newestCharacters = 0;
  private lastRead: Block | undefined;
  private file: number | undefined;

  get length(): number {
    return this.newest.firstLine + this.newest.lines.length;
  }

  /** Text with line breaks becomes several lines. The window has a turn after each block. Rejects if the disk is full. */
  async append(entries: OutputLine[]): Promise<void> {
    for (const line of splitLines(entries)) {
      this.keep(line);
      if (this.newest.lines.length < BLOCK_LINES && this.newestCharacters < BLOCK_CHARACTERS) continue;
      this.storeNewest();
      await yieldToWindow();
    }
  }

  /** For the closing lines, which may have to say that the disk is full, and so stay in memory. */
  appendLast(entries: OutputLine[]): void {
    for (const line of splitLines(entries)) this.keep(line);
  }

  read(first: number, count: number): OutputLine[] {
    return [...this.pieces(first, count)].flat();
  }

  /** Walks any number of lines in pieces, and lets the window have its turn between them. */
  async *stream(first = 0, count = this.length): AsyncGenerator<OutputLine[]> {
    for (const piece of this.pieces(first, count)) {
      yield piece;
      await yieldToWindow();
    }
  }

  /** Ignores letter case. The search starts with line `from` and wraps around. */
  async find(text: string, from: number, step: 1 | -1, signal?: AbortSignal): Promise<number | undefined> {
    const wanted = text.toLowerCase();
    const total = this.length;
    let block: Block | undefined;
    for (let visited = 0; visited < total && !signal?.aborted; visited++) {
      const line = (((from + visited * step) % total) + total) % total;
      if (!holds(block, line)) {
        await yieldToWindow();
        block = this.blockOf(line);
      }
      if (block.lines[line - block.firstLine].text.toLowerCase().includes(wanted)) return line;
    }
    return undefined;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  private keep(line: OutputLine): void {
    this.newest.lines.push(line);
    this.newestCharacters += line.text.length;
  }

  private *pieces(first: number, count: number): Generator<OutputLine[]> {
    const end = Math.min(first + count, this.length);
    for (let line = first; line < end;) {
      const { firstLine, lines } = this.blockOf(line);
      const piece = lines.slice(line - firstLine, end - firstLine);
      line += piece.length;
      yield piece;
    }
  }

  private storeNewest(): void {
    const { firstLine, lines } = this.newest;
    const bytes = Buffer.from(JSON.stringify(lines));
    const previous = this.stored.at(-1);
    appendFileSync((this.file ??= openNamelessFile()), bytes);
    this.stored.push({ firstLine, offset: previous ? previous.offset + previous.length : 0, length: bytes.length });
    this.newest = { firstLine: this.length, lines: [] };
    this.newestCharacters = 0;
  }

  private blockOf(line: number): Block {
    if (line >= this.newest.firstLine) return this.newest;
    if (holds(this.lastRead, line)) return this.lastRead;
    if (this.file === undefined) throw new Error('That output has been closed.');
    const { firstLine, offset, length } = this.stored.findLast((block) => block.firstLine <= line)!;
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.file, bytes, 0, length, offset);
    return (this.lastRead = { firstLine, lines: JSON.parse(bytes.toString()) });
  }
}

function holds(block: Block | undefined, line: number): block is Block {
  return block !== undefined && line >= block.firstLine && line < block.firstLine + block.lines.length;
}

/** One at a time, since a single text may hold millions. */
function* splitLines(entries: OutputLine[]): Generator<OutputLine> {
  for (const entry of entries) {
    const { text } = entry;
    let start = 0;
    for (let end = text.indexOf('\n'); end >= 0; start = end + 1, end = text.indexOf('\n', start)) {
      yield { ...entry, text: text.slice(start, text[end - 1] === '\r' ? end - 1 : end) };
    }
    yield start === 0 ? entry : { ...entry, text: text.slice(start) };
  }
}
