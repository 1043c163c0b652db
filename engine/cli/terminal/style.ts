import { printable, printableLine } from '../../report/printable.ts';
import type { Tone } from '../../report/wording.ts';

const CODES: Record<Tone | 'strong', string> = { bad: '1;31', warn: '33', good: '32', quiet: '2', strong: '1' };
const LEAST_WIDTH = 30;

const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
const isColoured = FORCE_COLOR ? FORCE_COLOR !== '0' : process.stdout.isTTY && !NO_COLOR && TERM !== 'dumb';

/** `text` must already be printable. */
export function paint(tone: Tone | 'strong' | undefined, text: string): string {
  return isColoured && tone && text ? `\x1b[${CODES[tone]}m${text}\x1b[0m` : text;
}

/** Any text, made printable, for a place that starts at `column`. On a terminal, long lines break between words. */
export function hanging(text: string, column: number, tone?: Tone): string {
  const width = widthFrom(column);
  return printable(text)
    .split('\n')
    .flatMap((line) => (line.length > width ? wrapped(line, width) : line))
    .map((line) => paint(tone, line))
    .join(`\n${' '.repeat(column)}`);
}

/** Whole lines, each indented. */
export function indented(text: string, column: number, tone?: Tone): string {
  return `${' '.repeat(column)}${hanging(text, column, tone)}\n`;
}

/** One line for a place that starts at `column`. On a terminal, what does not fit is cut. */
export function clipped(text: string, column: number, tone?: Tone): string {
  const width = widthFrom(column);
  const line = printableLine(text);
  return paint(tone, line.length > width ? `${line.slice(0, width - 3)}...` : line);
}

function widthFrom(column: number): number {
  const width = (process.stdout.columns || Infinity) - column;
  return width < LEAST_WIDTH ? Infinity : width;
}

/** Each part keeps the line's own indent. */
function wrapped(line: string, fullWidth: number): string[] {
  const indent = line.slice(0, Math.min(line.length - line.trimStart().length, LEAST_WIDTH / 2));
  const width = fullWidth - indent.length;
  const parts: string[] = [];
  let start = indent.length;
  while (line.length - start > width) {
    const space = line.slice(start, start + width + 1).lastIndexOf(' ');
    parts.push(line.slice(start, start + (space > 0 ? space : width)));
    start += space > 0 ? space + 1 : width;
  }
  return [...parts, line.slice(start)].map((part) => indent + part);
}
