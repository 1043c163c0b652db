/** Scrolling counted in rows, not pixels, so that the browser's limit on an element's height does not apply. */

/** `top` is the first row on screen, and may lie between two rows. `visible` is how many fit. */
export interface RowScroll {
  count: number;
  top: number;
  visible: number;
}

export function clampedTop({ count, top, visible }: RowScroll): number {
  return Math.max(0, Math.min(top, count - visible));
}

/** The rows that are at least partly on screen. */
export function rowsOnScreen({ count, top, visible }: RowScroll): { first: number; end: number } {
  return { first: Math.min(count, Math.floor(top)), end: Math.min(count, Math.ceil(top + visible)) };
}

/** The nearest `top` at which the whole row is on screen. */
export function topShowing({ top, visible }: RowScroll, row: number): number {
  return Math.min(row, Math.max(top, row + 1 - visible));
}

/** Where a key moves the active row; undefined for other keys. */
export function rowAfterKey(key: string, row: number, { count, visible }: RowScroll): number | undefined {
  const page = Math.max(1, Math.floor(visible) - 1);
  const steps: Record<string, number | undefined> = {
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -page,
    PageDown: page,
    Home: -Infinity,
    End: Infinity,
  };
  const step = steps[key];
  return step === undefined || count === 0 ? undefined : Math.max(0, Math.min(count - 1, row + step));
}

export function rowsOfWheel(
  { deltaY, deltaMode }: Pick<WheelEvent, 'deltaY' | 'deltaMode'>,
  rowHeight: number,
  visible: number,
): number {
  return deltaY * [1 / rowHeight, 1, visible][deltaMode];
}
