/** The data toggle (USB 2.0, section 8.6). */
import { lacksBytes, packetBytes } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { NONE, Pid } from '../../trace/vocabulary.ts';
import type { Flow } from './flow.ts';

export enum Toggle {
  New,
  /** The same packet again, because its sender missed the ACK. */
  Retry,
  /** Other data under the PID of the packet before; the receiver takes it for a retry and drops it. */
  Stale,
  /** The first packet after a reset of the toggle has the wrong PID. */
  WrongStart,
}

export const pidOf = (trace: Trace, packet: number): Pid => trace.packets.chunkOf(packet).pid[packet & ROW_MASK];

export const toggled = (pid: Pid): Pid => (pid === Pid.Data0 ? Pid.Data1 : Pid.Data0);

export function judgeToggle(trace: Trace, flow: Flow, packet: number): Toggle {
  if (flow.expectedPid === Pid.None || pidOf(trace, packet) === flow.expectedPid) return Toggle.New;
  if (flow.takenPacket === NONE) return Toggle.WrongStart;
  return areAlike(trace, flow.takenPacket, packet) ? Toggle.Retry : Toggle.Stale;
}

function areAlike(trace: Trace, earlier: number, later: number): boolean {
  const lengthOf = (packet: number): number => trace.packets.chunkOf(packet).length[packet & ROW_MASK];
  if (lengthOf(earlier) !== lengthOf(later)) return false;
  if (lacksBytes(trace, earlier) || lacksBytes(trace, later)) return true;
  return Buffer.compare(packetBytes(trace, earlier), packetBytes(trace, later)) === 0;
}
