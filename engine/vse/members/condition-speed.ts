import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { isUsb3Kind, PacketKind, Speed } from '../../trace/vocabulary.ts';

/** Gives the speed of a bus condition: that of the next packet on its bus, or else of the last one before it. */
export function conditionSpeedReader(trace: Trace): (condition: number) => Speed {
  /** By bus, the latest stretch without packets, so that a long run of keep-alives is searched only once. */
  const stretches: { after: number; before: number; speed: Speed }[] = [];

  function nearestPacket(from: number, step: number, bus: number): number {
    let packet = from;
    for (; packet >= 0 && packet < trace.packets.count; packet += step) {
      const chunk = trace.packets.chunkOf(packet);
      const kind: PacketKind = chunk.kind[packet & ROW_MASK];
      if (kind !== PacketKind.BusCondition && !isUsb3Kind(kind) && chunk.bus[packet & ROW_MASK] === bus) break;
    }
    return packet;
  }

  return (condition) => {
    const bus = trace.packets.chunkOf(condition).bus[condition & ROW_MASK];
    const known = stretches[bus];
    if (known && known.after < condition && condition < known.before) return known.speed;
    const [after, before] = [nearestPacket(condition, -1, bus), nearestPacket(condition, 1, bus)];
    const packet = before < trace.packets.count ? before : after;
    const speed = packet < 0 ? Speed.Unknown : trace.packets.chunkOf(packet).speed[packet & ROW_MASK];
    stretches[bus] = { after, before, speed };
    return speed;
  };
}
