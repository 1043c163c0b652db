import { type EventRef, Level, LEVEL_NAMES } from '../../engine/trace/vocabulary.ts';

/** Go To takes these too. */
export const SHORT_LEVEL_NAMES: Record<Level, string> = {
  [Level.Packet]: 'Pkt',
  [Level.Transaction]: 'Txn',
  [Level.Split]: 'Split',
  [Level.Transfer]: 'Xfer',
};

/** Such as `Transfer 12`. */
export function eventName({ level, index }: EventRef): string {
  return `${LEVEL_NAMES[level][0].toUpperCase()}${LEVEL_NAMES[level].slice(1)} ${index}`;
}

export function isSameEvent(left: EventRef | undefined, right: EventRef | undefined): boolean {
  return left?.level === right?.level && left?.index === right?.index;
}
