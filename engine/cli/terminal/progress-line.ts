import { basename } from 'node:path';
import { sizeText } from '../../common/number-text.ts';
import { printableLine } from '../../report/printable.ts';

const REDRAW_MS = 100;
const BAR_WIDTH = 20;
const ERASE_LINE = '\r\x1b[K';

/** One line on standard error that is rewritten in place. It shows only on a terminal, and not in short runs. */
export class ProgressLine {
  private readonly isEnabled = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private drawnAt = performance.now();
  private isDrawn = false;
  private holds = 0;

  show(fraction: number | undefined, text: string): void {
    if (!this.isEnabled || this.holds > 0 || performance.now() - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = performance.now();
    this.isDrawn = true;
    const line = `${fraction === undefined ? '' : bar(fraction)}${printableLine(text)}`;
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  showReading(path: string, { bytesRead, totalBytes }: { bytesRead: number; totalBytes?: number }): void {
    this.show(totalBytes ? bytesRead / totalBytes : undefined, `Reading ${basename(path)}, ${sizeText(bytesRead)}`);
  }

  clear(): void {
    if (this.isDrawn) process.stderr.write(ERASE_LINE);
    this.isDrawn = false;
  }

  /** Keeps the line away while something else is printed. */
  async hiddenDuring(print: () => void | Promise<void>): Promise<void> {
    this.clear();
    this.holds++;
    try {
      await print();
    } finally {
      this.holds--;
    }
  }
}

function bar(fraction: number): string {
  const done = Math.min(1, fraction);
  return `[${'#'.repeat(done * BAR_WIDTH).padEnd(BAR_WIDTH, '.')}] ${String(Math.floor(done * 100)).padStart(3)}% `;
}
