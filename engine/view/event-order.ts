import { firstPacketOf, parentOf } from '../trace/hierarchy.ts';
import { timeNsOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import { type EventRef, NONE } from '../trace/vocabulary.ts';

export function isSameEvent(left: EventRef, right: EventRef): boolean {
  return left.level === right.level && left.index === right.index;
}

/** The order of rows: by first packet, and an event before those inside it. */
export function compareEvents(trace: Trace, left: EventRef, right: EventRef): number {
  if (left.level === right.level) return left.index - right.index;
  const leftPacket = firstPacketOf(trace, left.level, left.index);
  const rightPacket = firstPacketOf(trace, right.level, right.index);
  const order =
    leftPacket === NONE || rightPacket === NONE
      ? timeNsOf(trace, left.level, left.index) - timeNsOf(trace, right.level, right.index)
      : leftPacket - rightPacket;
  return order || right.level - left.level;
}

/** The events that contain this one, outermost first, and then itself. */
export function lineageOf(trace: Trace, event: EventRef): EventRef[] {
  const parent = parentOf(trace, event);
  return parent ? [...lineageOf(trace, parent), event] : [event];
}
