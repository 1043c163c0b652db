import type { CaptureDamage, CaptureReader } from '../format.ts';
import { headText } from './encoding.ts';
import { LineReader } from './line-reader.ts';

const DELIMITERS = [',', ';', '\t', '|'];

/** The row that names the columns. Names match whatever their case, spaces and punctuation. */
export class CsvHeader {
  private readonly keys: string[];

  constructor(
    readonly delimiter: string,
    names: readonly string[],
  ) {
    this.keys = names.map(columnKey);
  }

  get width(): number {
    return this.keys.length;
  }

  /** The column's position, or -1. */
  column(name: string): number {
    return this.keys.indexOf(columnKey(name));
  }
}

function columnKey(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}

function parseHeader(line: string, required: readonly string[]): CsvHeader | undefined {
  return DELIMITERS.map((delimiter) => new CsvHeader(delimiter, splitRow(line, delimiter))).find((header) =>
    required.every((name) => header.column(name) >= 0),
  );
}

/** For `recognises`: whether some line of the head names all these columns. */
export function hasCsvHeader(head: Uint8Array, required: readonly string[]): boolean {
  return headText(head)
    .split(/[\r\n]+/)
    .some((line) => parseHeader(line, required) !== undefined);
}

/** Cells are trimmed. No capture format has line ends inside a cell, so an open quote ends with its line. */
function splitRow(line: string, delimiter: string): string[] {
  if (!line.includes('"')) return line.split(delimiter).map((cell) => cell.trim());
  const cells: string[] = [];
  for (let at = 0; at <= line.length; at++) {
    while (line[at] === ' ') at++;
    let cell = '';
    while (line[at] === '"') {
      const close = indexOrEnd(line, '"', at + 1);
      cell += line.slice(at + 1, line[close + 1] === '"' ? close + 1 : close);
      at = Math.min(close + 1, line.length);
    }
    const end = indexOrEnd(line, delimiter, at);
    cells.push((cell + line.slice(at, end)).trim());
    at = end;
  }
  // A spreadsheet that expects another delimiter takes the whole row for one cell, and quotes it when saving.
  return cells.length === 1 && line.startsWith('"') && cells[0].includes(delimiter) && !cells[0].startsWith('"')
    ? splitRow(cells[0], delimiter)
    : cells;
}

function indexOrEnd(line: string, sought: string, from: number): number {
  const index = line.indexOf(sought, from);
  return index < 0 ? line.length : index;
}

/** A row that starts with a spreadsheet's error, such as `#VALUE!` or `####`, is a damaged row and no comment. */
function isComment(cells: string[]): boolean {
  return cells[0].startsWith('#') && !(/^#([A-Z/0]+[!?]|N\/A|#+)$/.test(cells[0]) && cells[1]);
}

export type CsvRowHandler = (cells: string[]) => void;

/**
 * Streams the rows under the first line that names the `required` columns; that line also sets the delimiter.
 * Titles above it, blank rows, `#` comments and repeats of the header are skipped. A row may be short of cells, but
 * one that is cut off by the end of the file, or that runs into another, is damage.
 */
export class CsvReader implements CaptureReader {
  readonly lines: LineReader = new LineReader((line) => this.line(line));
  private table: { header: CsvHeader; headerLine: string; onRow: CsvRowHandler } | undefined;
  private fewestCells = 0;

  /** `showsNextRow` judges a cell beyond the last column, for a format whose own text may hold bare delimiters. */
  constructor(
    private readonly required: readonly string[],
    private readonly onHeader: (header: CsvHeader) => CsvRowHandler,
    private readonly showsNextRow: (cell: string) => boolean = Boolean,
  ) {}

  push(piece: Uint8Array): void {
    this.lines.push(piece);
  }

  finish(): void {
    this.lines.finish();
  }

  /** To be thrown from the row handler. */
  damage(cause: string): CaptureDamage {
    return this.lines.damage(cause);
  }

  private line(line: string): void {
    if (!this.table) {
      const header = parseHeader(line, this.required);
      if (!header) return;
      this.table = { header, headerLine: line, onRow: this.onHeader(header) };
      this.fewestCells = header.width;
    } else if (line !== this.table.headerLine) {
      const { header, onRow } = this.table;
      const cells = splitRow(line, header.delimiter);
      if (isComment(cells) || cells.every((cell) => cell === '')) return;
      if (cells.length !== header.width) this.examineOddRow(cells, header.width);
      onRow(cells);
    }
  }

  private examineOddRow(cells: string[], width: number): void {
    if (cells.slice(width).some(this.showsNextRow)) {
      throw this.damage(`the row has ${cells.length} cells, but the header has ${width}`);
    }
    if (this.lines.isUnterminated && cells.length < this.fewestCells) throw this.damage('the file ends inside a row');
    this.fewestCells = Math.min(this.fewestCells, cells.length);
  }
}
