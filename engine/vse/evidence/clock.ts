/** How far the timestamps of a wire capture can be trusted, going by its first packets. */
import { ROW_MASK } from '../../trace/table.ts';
import { timeNsOf } from '../../trace/times.ts';
import type { Trace } from '../../trace/trace.ts';
import { sofFrame } from '../../trace/usb2-fields.ts';
import { isUsb3Kind, Level, PacketKind, Pid } from '../../trace/vocabulary.ts';
import { oncePerTrace } from '../once-per-trace.ts';

const SAMPLE_PACKETS = 100_000;
/** Even at low speed, a token and the wait for its answer take under 40 µs. */
const LATEST_ANSWER_NS = 60_000;
/** Larger common steps also arise from a precise clock and regular traffic, such as SOFs alone. */
const PLAUSIBLE_STEP_NS = 10_000;
const FEWEST_EVEN_STEPS = 6;
/** No host gets through this many requests without pausing for a frame. */
const FEWEST_REQUESTS = 8;
const FRAME_NS = 1_000_000;
/** How many packets are searched each way for a SOF; a full-speed frame holds fewer. */
const FRAME_REACH = 1024;

const commonDivisor = (left: number, right: number): number => (right ? commonDivisor(right, left % right) : left);

export const clockOf = oncePerTrace((trace) => {
  const steps = new Set<number>();
  let stepCount = 0;
  let answers = 0;
  let lateAnswers = 0;
  let setups = 0;
  let hasSofs = false;
  let previous: { kind: PacketKind; ns: number } | undefined;
  for (let packet = 0; packet < Math.min(trace.packets.count, SAMPLE_PACKETS); packet++) {
    const kind: PacketKind = trace.packets.chunkOf(packet).kind[packet & ROW_MASK];
    if (kind === PacketKind.BusCondition || isUsb3Kind(kind)) continue;
    if (trace.packets.chunkOf(packet).pid[packet & ROW_MASK] === Pid.Setup) setups++;
    hasSofs ||= kind === PacketKind.Sof;
    const ns = timeNsOf(trace, Level.Packet, packet);
    if (previous) {
      steps.add(Math.abs(ns - previous.ns));
      stepCount++;
      if (previous.kind === PacketKind.Token && (kind === PacketKind.Data || kind === PacketKind.Handshake)) {
        answers++;
        if (ns - previous.ns > LATEST_ANSWER_NS) lateAnswers++;
      }
    }
    previous = { kind, ns };
  }
  const step = [...steps].reduce(commonDivisor, 0);
  const isStepReal = steps.has(0) || step <= PLAUSIBLE_STEP_NS;
  const isCounter = steps.size === 1 && answers > 0 && stepCount >= FEWEST_EVEN_STEPS;
  const isNeverIdle = steps.has(0) && [...steps].every((one) => one < FRAME_NS);
  return {
    // Where there are SOFs, the decoder goes by their spacing.
    isSqueezed: trace.facts.hasUnrealTimes || (!hasSofs && setups >= FEWEST_REQUESTS && isNeverIdle),
    resolutionNs: Math.max(trace.facts.timeResolutionNs, isStepReal ? step : 0),
    isStretched: isCounter || lateAnswers * 2 > answers,
  };
});

/** Undefined where a SOF that the sniffer dropped could make it wrong. */
export function frameOfPacket(trace: Trace, packet: number): number | undefined {
  const before = nearestFrame(trace, packet, -1);
  const after = before === undefined ? undefined : nearestFrame(trace, packet, 1);
  return before !== undefined && after !== undefined && ((after - before) & 0x7ff) <= 1 ? before : undefined;
}

function nearestFrame({ packets }: Trace, from: number, step: 1 | -1): number | undefined {
  const ownBus = packets.chunkOf(from).bus[from & ROW_MASK];
  for (let at = from; at >= 0 && at < packets.count && Math.abs(at - from) < FRAME_REACH; at += step) {
    const { kind, bus, errors, fields } = packets.chunkOf(at);
    const row = at & ROW_MASK;
    if (kind[row] === PacketKind.Sof && bus[row] === ownBus) return errors[row] ? undefined : sofFrame(fields[row]);
  }
  return undefined;
}
