import { firstPacketOf } from './hierarchy.ts';
import { timeNsOf } from './times.ts';
import type { Trace } from './trace.ts';
import { type Level, NONE } from './vocabulary.ts';

/**
 * Below 0 if the event comes before the other, for scripts and in the trace view alike. Packets tell what came first
 * even where timestamps are equal; only a host-side transfer has to go by its time. Of two events that begin together,
 * the higher level is first.
 */
export function orderOf(trace: Trace, level: Level, index: number, otherLevel: Level, otherIndex: number): number {
  const packet = firstPacketOf(trace, level, index);
  const otherPacket = firstPacketOf(trace, otherLevel, otherIndex);
  const lag =
    packet === NONE || otherPacket === NONE
      ? timeNsOf(trace, level, index) - timeNsOf(trace, otherLevel, otherIndex)
      : packet - otherPacket;
  return lag || otherLevel - level;
}
