import type { SourceLocation } from './diagnostic.ts';

/** Offsets into a file's text. The end is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

const LONGEST_QUOTED_LINE = 1000;

/** A file's text, with the conversion between offsets and lines. */
export class SourceFile {
  private readonly lineStarts = [0];

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    for (const match of text.matchAll(/\r\n?|\n/g)) this.lineStarts.push(match.index + match[0].length);
  }

  /** The line, counted from 1, that holds an offset. */
  lineAt(offset: number): number {
    let low = 0;
    let high = this.lineStarts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  offsetAt(line: number, column: number): number {
    return Math.min((this.lineStarts[line - 1] ?? this.text.length) + column - 1, this.text.length);
  }

  locate({ start, end }: Range): SourceLocation {
    const line = this.lineAt(start);
    const endLine = this.lineAt(end);
    const lineStart = this.lineStarts[line - 1];
    const lineEnd = Math.min(this.lineStarts[line] ?? this.text.length, lineStart + LONGEST_QUOTED_LINE);
    return {
      file: this.path,
      line,
      column: start - lineStart + 1,
      endLine,
      endColumn: end - this.lineStarts[endLine - 1] + 1,
      sourceLine: this.text.slice(lineStart, lineEnd).replace(/[\r\n]+$/, ''),
    };
  }
}
