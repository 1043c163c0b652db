/** PIPE signals in a VCD file, from a simulator or an on-chip logic analyzer. */
import { CaptureError, type CaptureFormat } from '../format.ts';
import { headText } from '../text/encoding.ts';
import { quoted } from '../text/line-reader.ts';
import { type Lane, LineState } from './lane.ts';
import { type LinkSink, PipeLink, type Side, SIDES } from './pipe-link.ts';
import { assignRoles, isReceiveSignal, ROLES, type SignalsByRole } from './signal-roles.ts';
import { SYMBOL_NS } from './symbols.ts';
import { type Signal, UNKNOWN, type VcdListener, VcdReader } from './vcd-reader.ts';

const CLOCK = ROLES.indexOf('clock');
const DETECT_RX = ROLES.indexOf('tx_detectrx');
const POWER_DOWN = ROLES.indexOf('powerdown');

/** No PIPE clock is faster than 500 MHz. A dump that says otherwise counts samples, whatever its timescale. */
const SHORTEST_CYCLE_NS = 1;
const ASSUMED_CYCLE_NS = 10;
const STEPS_TO_JUDGE_TIME = 256;
/** Without a clock, a word that stands still is repeated at most this often, so that no time in a file can stall us. */
const MOST_REPEATS = 4096;

type Values = readonly number[];

/** The signals of one direction. */
class SideSignals {
  readonly wordNs: number;
  private readonly symbolCount: number;
  private readonly data: number;
  private readonly datak: number;
  private readonly valid: number;
  private readonly elecidle: number;
  private readonly lfps: number;
  private readonly isReceiver: boolean;
  /** Without a clock: when the next word is due. */
  private nextWord = 0;

  constructor(
    side: Side,
    signals: SignalsByRole,
    private readonly lane: Lane,
  ) {
    [this.data, this.datak, this.valid, this.elecidle, this.lfps] = (
      ['data', 'datak', 'valid', 'elecidle', 'lfps'] as const
    ).map((name) => ROLES.indexOf(`${side}_${name}`));
    this.symbolCount = (signals[`${side}_data`]?.bits ?? 0) / 8;
    this.wordNs = this.symbolCount * SYMBOL_NS;
    this.isReceiver = isReceiveSignal(signals[`${side}_elecidle`] ?? signals[`${side}_data`], side === 'rx');
  }

  noteLine(time: number, values: Values): void {
    const state = this.lineState(values);
    if (state !== undefined) this.lane.line(time, state);
  }

  sample(time: number, values: Values): void {
    if (values[this.data] === UNKNOWN || values[this.datak] === UNKNOWN || values[this.valid] === 0) return;
    this.lane.word(time, values[this.data], values[this.datak], this.symbolCount);
  }

  /** Samples values that stood from `start` to `end`, once a cycle. */
  sampleSpan(start: number, end: number, cycleNs: number, values: Values): void {
    if (this.symbolCount === 0) return;
    const first = Math.abs(this.nextWord - start) <= cycleNs / 2 ? this.nextWord : start;
    const count = Math.max(0, Math.round((end - first) / cycleNs));
    for (let word = 0; word < Math.min(count, MOST_REPEATS); word++) this.sample(first + word * cycleNs, values);
    this.nextWord = first + count * cycleNs;
  }

  private lineState(values: Values): LineState | undefined {
    const idle = values[this.elecidle];
    if (values[this.lfps] === 1) return LineState.Lfps;
    if (this.isReceiver && values[this.valid] === 1) return LineState.Symbols;
    // A PHY sends LFPS in P0 for TxElecIdle with TxDetectRx, and in the other states for no TxElecIdle.
    const isPoweredDown = values[POWER_DOWN] > 0;
    if (!this.isReceiver && (isPoweredDown ? idle === 0 : idle === 1 && values[DETECT_RX] === 1)) return LineState.Lfps;
    if (idle === 1) return LineState.ElectricalIdle;
    if (values[this.lfps] === 0) return this.symbolCount > 0 ? LineState.Symbols : LineState.ElectricalIdle;
    return idle === 0 ? LineState.Active : undefined;
  }
}

class PipeSampler implements VcdListener {
  readonly watched: (Signal | undefined)[];
  private readonly sides: SideSignals[];
  /** The first steps, held until they have shown whether the timescale is real. */
  private opening: { tick: number; values: Values }[] | undefined = [];
  private previous: number[] = ROLES.map(() => UNKNOWN);
  private previousTime: number | undefined;
  /** Set where a tick is a sample of a known length. */
  private cycleNs: number | undefined;

  constructor(
    private readonly link: PipeLink,
    private readonly sink: LinkSink,
    signals: SignalsByRole,
    private nsPerTick: number,
    private readonly chosenCycleNs: number | undefined,
  ) {
    this.watched = ROLES.map((role) => signals[role]);
    this.sides = SIDES.map((side) => new SideSignals(side, signals, link.lanes[side]));
  }

  step(tick: number, values: Values): void {
    if (!this.opening) this.advance(tick * this.nsPerTick, values);
    else if (this.opening.push({ tick, values: [...values] }) === STEPS_TO_JUDGE_TIME) this.endOpening();
  }

  finish(): void {
    this.endOpening();
  }

  private endOpening(): void {
    const steps = this.opening;
    this.opening = undefined;
    if (!steps) return;
    const isEdge = (at: number): boolean => steps[at].values[CLOCK] === 1 && steps[at - 1]?.values[CLOCK] === 0;
    const ticks = steps.filter((_, at) => !this.watched[CLOCK] || isEdge(at)).map(({ tick }) => tick);
    const gaps = ticks
      .slice(1)
      .map((tick, at) => tick - ticks[at])
      .sort((left, right) => left - right);
    if (gaps.length > 0) this.judgeTime(gaps[0], gaps[gaps.length >> 1]);
    for (const { tick, values } of steps) this.advance(tick * this.nsPerTick, values);
  }

  private judgeTime(shortestTicks: number, usualTicks: number): void {
    if (this.chosenCycleNs === undefined && usualTicks * this.nsPerTick >= SHORTEST_CYCLE_NS) return;
    this.cycleNs = this.chosenCycleNs ?? (Math.max(...this.sides.map(({ wordNs }) => wordNs)) || ASSUMED_CYCLE_NS);
    this.nsPerTick = this.cycleNs / (this.watched[CLOCK] ? usualTicks : shortestTicks);
    if (this.chosenCycleNs !== undefined) return;
    this.sink.warn(
      `The timescale of this VCD file cannot be real: its samples are less than 1 ns apart. They are taken to be ` +
        `${1000 / this.cycleNs} MHz; to state their rate, give clock_mhz with the signals.`,
    );
  }

  private advance(time: number, values: Values): void {
    const { previous, previousTime } = this;
    for (const side of this.sides) {
      if (previousTime !== undefined && !this.watched[CLOCK]) {
        side.sampleSpan(previousTime, time, this.cycleNs ?? side.wordNs, previous);
      } else if (values[CLOCK] === 1 && previous[CLOCK] === 0) {
        // An edge samples what stood before it, during the cycle that it ends.
        side.sample(Math.max(0, time - side.wordNs), previous);
      }
      side.noteLine(time, values);
    }
    for (let slot = 0; slot < values.length; slot++) previous[slot] = values[slot];
    this.link.now = this.previousTime = time;
  }
}

function cycleNsOf(megahertz: string | undefined): number | undefined {
  if (!megahertz) return undefined;
  if (Number(megahertz) >= 1 && Number(megahertz) <= 1000) return 1000 / Number(megahertz);
  throw new CaptureError(`clock_mhz is ${quoted(megahertz)}, not a number from 1 to 1000.`);
}

export const PIPE_VCD: CaptureFormat = {
  name: 'PIPE VCD',
  keepsBytesInPlace: false,
  recognises: (head) => /^\s*(META .*\s+)?\$(date|version|comment|timescale|scope|var)\s/.test(headText(head)),
  createReader(sink, options) {
    const { clock_mhz: megahertz, ...choices } = options.signals ?? {};
    const link = new PipeLink(sink);
    return link.readerFor(
      new VcdReader(
        ({ signals, nsPerTick }) =>
          new PipeSampler(
            link,
            sink,
            assignRoles(signals, choices, options.asksForSignals),
            nsPerTick,
            cycleNsOf(megahertz),
          ),
      ),
    );
  },
};
