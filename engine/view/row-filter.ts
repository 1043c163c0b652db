import { messageOf } from '../common/errors.ts';
import { exchangeChunkOf } from '../trace/hierarchy.ts';
import { ROW_MASK } from '../trace/table.ts';
import type { Trace } from '../trace/trace.ts';
import { Level, NONE } from '../trace/vocabulary.ts';
import type { CompiledEventFilter } from '../vse/event-filter.ts';
import type { BusFaultMarks } from './bus-fault-marks.ts';
import { endpointRefOf, hasProblem, isPolling, noiseOfPacket } from './event-traits.ts';
import type { Noise, ViewFilter } from './view-types.ts';

export type EventTest = (level: Level, index: number) => boolean;
export type Expression = CompiledEventFilter & { matches: EventTest };

const EVENTS_PER_STEP = 2048;
/** A user's decoder may take long over each transfer. */
const EVENTS_PER_DECODING_STEP = 32;

/** Decides which events are rows. Hiding noise never hides an error. */
export class RowFilter {
  /** Set when the expression fails on some event; from there on it matches nothing. */
  error: string | undefined;
  private readonly hidesNoise: Record<Noise, boolean> = { sof: false, nak: false, idle: false, link: false };
  private readonly hidesPipe: boolean[] = [];

  constructor(
    private readonly trace: Trace,
    private readonly faults: BusFaultMarks,
    readonly settings: ViewFilter,
    readonly expression?: Expression,
  ) {
    for (const noise of settings.hiddenNoise) this.hidesNoise[noise] = true;
  }

  /** How many events to test before the thread looks for other work. */
  get eventsPerStep(): number {
    return this.expression?.usesDecoders ? EVENTS_PER_DECODING_STEP : EVENTS_PER_STEP;
  }

  get hidesNothing(): boolean {
    const { hiddenNoise, hiddenDevices, hiddenEndpoints } = this.settings;
    return !this.expression && hiddenNoise.length + hiddenDevices.length + hiddenEndpoints.length === 0;
  }

  /** `transaction` is the packet's own, or `NONE`. */
  showsPacket(packet: number, transaction: number): boolean {
    const { trace } = this;
    if (transaction === NONE) {
      const noise = noiseOfPacket(trace, packet);
      if (noise && this.hidesNoise[noise] && !this.isFaulty(Level.Packet, packet)) return false;
    } else if (this.hidesPipeOf(Level.Transaction, transaction)) {
      return false;
    } else if (this.hidesAsPolling(Level.Transaction, transaction) && !this.isFaulty(Level.Packet, packet)) {
      return false;
    }
    return this.matches(Level.Packet, packet);
  }

  shows(level: Exclude<Level, Level.Packet>, index: number): boolean {
    if (this.hidesPipeOf(level, index)) return false;
    if (level !== Level.Transfer && this.hidesAsPolling(level, index)) return false;
    return this.matches(level, index);
  }

  hidesAsPolling(level: Level.Transaction | Level.Split, index: number): boolean {
    return this.hidesNoise.nak && isPolling(this.trace, level, index) && !this.isFaulty(level, index);
  }

  private isFaulty(level: Level, index: number): boolean {
    return hasProblem(this.trace, level, index) || this.faults.has(level, index);
  }

  private hidesPipeOf(level: Exclude<Level, Level.Packet>, index: number): boolean {
    const { trace, hidesPipe, settings } = this;
    const chunk = level === Level.Transfer ? trace.transfers.chunkOf(index) : exchangeChunkOf(trace, level, index);
    const wanted = chunk.pipe[index & ROW_MASK];
    while (hidesPipe.length <= wanted) {
      const endpoint = endpointRefOf(trace.pipes[hidesPipe.length]);
      hidesPipe.push(
        endpoint !== undefined &&
          (settings.hiddenDevices.includes(endpoint.device) || settings.hiddenEndpoints.includes(endpoint.key)),
      );
    }
    return hidesPipe[wanted];
  }

  private matches(level: Level, index: number): boolean {
    if (!this.expression) return true;
    if (this.error !== undefined) return false;
    try {
      return this.expression.matches(level, index);
    } catch (error) {
      this.error = messageOf(error);
      return false;
    }
  }
}
