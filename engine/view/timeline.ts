import type { Pipe } from '../trace/devices.ts';
import { ROW_MASK } from '../trace/table.ts';
import { timeNsOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import { type EventRef, Level, PacketKind, TransferFlag } from '../trace/vocabulary.ts';
import { deviceName } from '../usb/classes/device-facts.ts';
import type { BusFaultMarks } from './bus-fault-marks.ts';
import { endpointKey, hasProblem, isPolling, noiseOfPacket } from './event-traits.ts';
import { Activity, activityOfCell, cellOf, laneOfCell, NOT_DRAWN, Track } from './timeline-track.ts';
import type { TimelineLane, TimeRange } from './view-types.ts';
import { addressText, endpointName, pipeLabel, typeName } from './words.ts';

const BUS_LANE = 0;
/** Endpoints beyond this share the last lane. */
const LAST_LANE = 96;
const ALL_TIME: TimeRange = { startNs: -1e30, endNs: 1e30 };

type DevicePipe = Pipe & { device: number };

/** Traffic over time: a lane for each endpoint, and one for bus events and damaged packets. */
export class TrafficLanes {
  private readonly tracks: [Level, Track][];
  private readonly laneOfPipe: number[] = [];
  private readonly laneOfEndpoint = new Map<string, number>();
  private readonly latestPipeOfLane: DevicePipe[] = [];

  constructor(
    private readonly trace: Trace,
    private readonly faults: BusFaultMarks,
  ) {
    const track = (level: Level, cell: (index: number) => number): [Level, Track] => [
      level,
      new Track({ count: () => trace.count(level), timeNs: (index) => timeNsOf(trace, level, index), cell }),
    ];
    this.tracks = [
      track(Level.Transaction, (index) => this.transactionCell(index)),
      track(Level.Transfer, (index) => this.transferCell(index)),
      track(Level.Packet, (index) => this.packetCell(index)),
    ];
  }

  step(): boolean {
    return this.tracks.some(([, track]) => track.step());
  }

  lanes(range: TimeRange, buckets: number): TimelineLane[] {
    this.laneOf(this.trace.pipes.length - 1);
    const ids = [...this.latestPipeOfLane.keys()].slice(1);
    const counts = [BUS_LANE, ...ids].map(() => [0, 1, 2].map(() => new Uint32Array(buckets)));
    const bucketsPerNs = buckets / (range.endNs - range.startNs);
    for (const [, track] of this.tracks) {
      track.visit(range, buckets, (cell, timeNs, count) => {
        counts[laneOfCell(cell)][activityOfCell(cell)][Math.floor((timeNs - range.startNs) * bucketsPerNs)] += count;
      });
    }
    return this.orderOf(ids).map((id) => {
      const [polls, data, errors] = counts[id];
      return { id, ...this.captionOf(id), polls, data, errors };
    });
  }

  /** The most notable event of a lane within the range: an error before data, and data before polling. */
  pick(lane: number, range: TimeRange): EventRef | undefined {
    const middleNs = (range.startNs + range.endNs) / 2;
    let best: { event: EventRef; activity: Activity; distance: number } | undefined;
    for (const [level, track] of this.tracks) {
      track.visit(range, 16, (cell, timeNs, _count, index) => {
        if (laneOfCell(cell) !== lane) return;
        const activity = activityOfCell(cell);
        const distance = Math.abs(timeNs - middleNs);
        if (best && (activity - best.activity || best.distance - distance) <= 0) return;
        best = { event: { level, index }, activity, distance };
      });
    }
    return best?.event;
  }

  /** Busy devices first, since only a few lanes fit. The bus lane leads, if anything is on it. */
  private orderOf(ids: number[]): number[] {
    const pipeOf = (id: number): DevicePipe => this.latestPipeOfLane[id];
    const traffic = this.trace.devices.map(() => 0);
    let hasBusEvents = false;
    for (const [, track] of this.tracks) {
      track.visit(ALL_TIME, 1, (cell, _timeNs, count) => {
        if (laneOfCell(cell) === BUS_LANE) hasBusEvents = true;
        else if (activityOfCell(cell) !== Activity.Poll) traffic[pipeOf(laneOfCell(cell)).device] += count;
      });
    }
    const compare = (left: DevicePipe, right: DevicePipe): number =>
      traffic[right.device] - traffic[left.device] || left.device - right.device || left.endpoint - right.endpoint;
    return [...(hasBusEvents ? [BUS_LANE] : []), ...ids.sort((left, right) => compare(pipeOf(left), pipeOf(right)))];
  }

  private captionOf(lane: number): Pick<TimelineLane, 'name' | 'description' | 'tone' | 'endpoint'> {
    if (lane === BUS_LANE) return { name: 'Bus', description: 'Bus events and damaged packets', tone: 'bus' };
    if (lane === LAST_LANE) return { name: 'Others', description: 'All other endpoints', tone: 'data' };
    const pipe = this.latestPipeOfLane[lane];
    const device = this.trace.devices[pipe.device];
    return {
      name: `${addressText(this.trace, device)}.${endpointName(pipe)}`,
      description: `${deviceName(device)}, ${typeName(pipe.type).toLowerCase()}`,
      tone: pipeLabel(pipe).tone,
      endpoint: { device: pipe.device, key: endpointKey(pipe) },
    };
  }

  private laneOf(wanted: number): number {
    const { laneOfPipe, laneOfEndpoint } = this;
    while (laneOfPipe.length <= wanted) {
      const pipe = this.trace.pipes[laneOfPipe.length];
      if (pipe.device === undefined) {
        laneOfPipe.push(BUS_LANE);
        continue;
      }
      const lane = laneOfEndpoint.get(endpointKey(pipe)) ?? Math.min(LAST_LANE, laneOfEndpoint.size + 1);
      laneOfEndpoint.set(endpointKey(pipe), lane);
      laneOfPipe.push(lane);
      this.latestPipeOfLane[lane] = { ...pipe, device: pipe.device };
    }
    return laneOfPipe[wanted];
  }

  private transactionCell(index: number): number {
    const { trace } = this;
    const lane = this.laneOf(trace.transactions.chunkOf(index).pipe[index & ROW_MASK]);
    const isFaulty = hasProblem(trace, Level.Transaction, index) || this.faults.has(Level.Transaction, index);
    if (isFaulty) return cellOf(lane, Activity.Error);
    return cellOf(lane, isPolling(trace, Level.Transaction, index) ? Activity.Poll : Activity.Data);
  }

  private transferCell(index: number): number {
    const { flags, pipe } = this.trace.transfers.chunkOf(index);
    if (!(flags[index & ROW_MASK] & TransferFlag.HostSide)) return NOT_DRAWN;
    const activity = hasProblem(this.trace, Level.Transfer, index) ? Activity.Error : Activity.Data;
    return cellOf(this.laneOf(pipe[index & ROW_MASK]), activity);
  }

  private packetCell(index: number): number {
    const { errors, kind } = this.trace.packets.chunkOf(index);
    const row = index & ROW_MASK;
    if (errors[row] !== 0 || this.faults.has(Level.Packet, index)) return cellOf(BUS_LANE, Activity.Error);
    if (kind[row] !== PacketKind.BusCondition && kind[row] !== PacketKind.Lfps) return NOT_DRAWN;
    const noise = noiseOfPacket(this.trace, index);
    return noise === 'idle' ? NOT_DRAWN : cellOf(BUS_LANE, noise ? Activity.Poll : Activity.Data);
  }
}
