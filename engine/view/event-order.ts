import { parentOf } from '../trace/hierarchy.ts';
import { orderOf } from '../trace/order.ts';
import type { Trace } from '../trace/trace.ts';
import type { EventRef } from '../trace/vocabulary.ts';

export function isSameEvent(left: EventRef, right: EventRef): boolean {
  return left.level === right.level && left.index === right.index;
}

/** The order of rows: by first packet, and an event before those inside it. */
export function compareEvents(trace: Trace, left: EventRef, right: EventRef): number {
  if (left.level === right.level) return left.index - right.index;
  return orderOf(trace, left.level, left.index, right.level, right.index);
}

/** The events that contain this one, outermost first, and then itself. */
export function lineageOf(trace: Trace, event: EventRef): EventRef[] {
  const parent = parentOf(trace, event);
  return parent ? [...lineageOf(trace, parent), event] : [event];
}
