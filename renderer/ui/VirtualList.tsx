import { type HTMLAttributes, type KeyboardEvent, type ReactNode, useEffect, useId, useState } from 'react';
import { useElementSize } from './element-size.ts';
import { clampedTop, rowAfterKey, rowsOfWheel, rowsOnScreen, topShowing } from './row-scrolling.ts';
import { Scrollbar } from './Scrollbar.tsx';

interface Props extends Omit<HTMLAttributes<HTMLDivElement>, 'children'> {
  label: string;
  count: number;
  rowHeight: number;
  /** It is scrolled into view whenever it changes. */
  activeRow?: number;
  /** The arrow, page, Home and End keys ask for this row. Without the callback, they scroll. */
  onActivate?(row: number): void;
  /** For a list that fetches its rows. */
  onRowsShown?(first: number, end: number): void;
  /** The row's element needs `id` and a key. */
  children(row: number, id: string): ReactNode;
}

/** Draws only the rows on screen, however many there are. */
export function VirtualList(props: Props): ReactNode {
  const { label, count, rowHeight, activeRow, onActivate, onRowsShown, onKeyDown, children, ...attributes } = props;
  const id = useId();
  const [ref, { height }] = useElementSize();
  const [wantedTop, setTop] = useState(0);
  const visible = height / rowHeight;
  const scroll = { count, visible, top: clampedTop({ count, visible, top: wantedTop }) };
  const { first, end } = rowsOnScreen(scroll);

  const [followed, setFollowed] = useState<number>();
  if (activeRow !== followed && height > 0) {
    setFollowed(activeRow);
    if (activeRow !== undefined) setTop(topShowing(scroll, activeRow));
  }
  useEffect(() => onRowsShown?.(first, end), [onRowsShown, first, end]);

  const handleKey = (event: KeyboardEvent<HTMLDivElement>): void => {
    const row = rowAfterKey(event.key, onActivate ? (activeRow ?? -1) : first, scroll);
    if (row === undefined) return onKeyDown?.(event);
    event.preventDefault();
    (onActivate ?? setTop)(row);
  };
  const scrollBy = (rows: number): void => setTop((top) => clampedTop({ count, visible, top }) + rows);
  const isActiveShown = onActivate && activeRow !== undefined && activeRow >= first && activeRow < end;
  return (
    <div className="scrolling" onWheel={(event) => scrollBy(rowsOfWheel(event, rowHeight, visible))}>
      <div
        {...attributes}
        ref={ref}
        id={id}
        className={`scrolled ${attributes.className ?? ''}`}
        tabIndex={0}
        aria-label={label}
        aria-activedescendant={isActiveShown ? `${id}-${activeRow}` : undefined}
        onKeyDown={handleKey}
      >
        <div style={{ marginTop: Math.round((first - scroll.top) * rowHeight) }}>
          {Array.from({ length: end - first }, (_, offset) => children(first + offset, `${id}-${first + offset}`))}
        </div>
      </div>
      <Scrollbar {...scroll} label={`Scroll ${label}`} controls={id} onScroll={setTop} />
    </div>
  );
}
