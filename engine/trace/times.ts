/** When events begin and end. */
import type { TimeColumns } from './columns.ts';
import { firstPacketOf, lastPacketOf } from './hierarchy.ts';
import { ROW_MASK } from './table.ts';
import { addNanoseconds, nanosecondsBetween, NS_PER_SECOND, type TraceTime } from './trace-time.ts';
import type { Trace } from './trace.ts';
import { isUsb3Kind, Level, NONE, PacketKind, Speed } from './vocabulary.ts';

export function timeOf(trace: Trace, level: Level, index: number): TraceTime {
  const holder = level === Level.Transfer ? index : firstPacketOf(trace, level, index);
  const chunk: TimeColumns = level === Level.Transfer ? trace.transfers.chunkOf(holder) : trace.packets.chunkOf(holder);
  return { seconds: chunk.seconds[holder & ROW_MASK], nanoseconds: chunk.nanoseconds[holder & ROW_MASK] };
}

/** For ordering and drawing: exact for the first 104 days, and within a few nanoseconds for years. */
export function timeNsOf(trace: Trace, level: Level, index: number): number {
  if (level === Level.Transfer) {
    const chunk = trace.transfers.chunkOf(index);
    return chunk.seconds[index & ROW_MASK] * NS_PER_SECOND + chunk.nanoseconds[index & ROW_MASK];
  }
  const packet = firstPacketOf(trace, level, index);
  const chunk = trace.packets.chunkOf(packet);
  return chunk.seconds[packet & ROW_MASK] * NS_PER_SECOND + chunk.nanoseconds[packet & ROW_MASK];
}

export function durationNsOf(trace: Trace, level: Level, index: number): number {
  if (level === Level.Packet) return packetDurationNs(trace, index);
  const last = lastPacketOf(trace, level, index);
  if (last === NONE) return trace.transfers.chunkOf(index).duration[index & ROW_MASK];
  const untilLast = nanosecondsBetween(timeOf(trace, level, index), timeOf(trace, Level.Packet, last));
  return Math.max(0, untilLast) + packetDurationNs(trace, last);
}

/** As the source states it; else worked out from length and speed, without stuffed bits. */
function packetDurationNs(trace: Trace, packet: number): number {
  const chunk = trace.packets.chunkOf(packet);
  const row = packet & ROW_MASK;
  const kind = chunk.kind[row];
  if (chunk.duration[row] > 0 || kind === PacketKind.BusCondition || isUsb3Kind(kind)) return chunk.duration[row];
  const bits = chunk.length[row] * 8;
  // SYNC and EOP take 32 + 8 bit times at high speed, and 8 + 3 below it (USB 2.0, 7.1.10 and 7.1.13.2).
  if (chunk.speed[row] === Speed.High) return Math.round((bits + 40) / 0.48);
  return Math.round((bits + 11) / (chunk.speed[row] === Speed.Low ? 0.0015 : 0.012));
}

/** When the last event ends. */
export function traceEndTime(trace: Trace): TraceTime {
  let end: TraceTime = { seconds: 0, nanoseconds: 0 };
  const consider = (level: Level, index: number): void => {
    const candidate = addNanoseconds(timeOf(trace, level, index), durationNsOf(trace, level, index));
    if (nanosecondsBetween(end, candidate) > 0) end = candidate;
  };
  if (trace.packets.count > 0) consider(Level.Packet, trace.packets.count - 1);
  // Host-side transfers overlap, so any of them may be the last to end.
  if (trace.facts.isHostSide)
    for (let index = 0; index < trace.transfers.count; index++) consider(Level.Transfer, index);
  return end;
}
