import './virtual-list.css';
import { type PointerEvent, type ReactNode, useRef } from 'react';
import { useElementSize } from './element-size.ts';
import type { RowScroll } from './row-scrolling.ts';

const LEAST_THUMB_PIXELS = 28;

interface Props extends RowScroll {
  label: string;
  /** The id of what it scrolls. */
  controls: string;
  onScroll(top: number): void;
}

/** A press on the track puts the thumb there, since paging would never cross millions of rows. */
export function Scrollbar({ count, top, visible, label, controls, onScroll }: Props): ReactNode {
  const [track, { height }] = useElementSize();
  const grip = useRef(0);
  const lastTop = count - visible;
  if (lastTop <= 0) return null;
  const thumb = Math.min(height / 1.1, Math.max(LEAST_THUMB_PIXELS, (height * visible) / count));
  const thumbTop = Math.min(1, top / lastTop) * (height - thumb);

  const pixelOf = (event: PointerEvent): number => event.clientY - event.currentTarget.getBoundingClientRect().top;
  const drag = (event: PointerEvent): void => {
    const fraction = (pixelOf(event) - grip.current) / (height - thumb);
    onScroll(Math.max(0, Math.min(lastTop, Math.ceil(fraction * lastTop))));
  };
  const press = (event: PointerEvent): void => {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    const offset = pixelOf(event) - thumbTop;
    const isOnThumb = offset >= 0 && offset <= thumb;
    grip.current = isOnThumb ? offset : thumb / 2;
    if (!isOnThumb) drag(event);
  };
  return (
    <div
      ref={track}
      className="scrollbar"
      role="scrollbar"
      aria-label={label}
      aria-controls={controls}
      aria-valuemin={0}
      aria-valuemax={Math.ceil(lastTop)}
      aria-valuenow={Math.ceil(Math.min(top, lastTop))}
      onPointerDown={press}
      onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && drag(event)}
    >
      <span style={{ height: thumb, translate: `0 ${thumbTop}px` }} />
    </div>
  );
}
