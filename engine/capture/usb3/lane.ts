/** One direction of a link: turns the state of the line and the symbols on it into events. */
import { K_FLAG } from '../../trace/usb3-fields.ts';
import { Descrambler, type DescramblerOutput } from './descrambler.ts';
import { EventJoiner } from './event-joiner.ts';
import { Framer } from './framer.ts';
import { NO_BYTES } from './link-event.ts';
import { SYMBOL_NS } from './symbols.ts';
import { Usb3Flag, Usb3Unit } from './usb3-record.ts';

export enum LineState {
  ElectricalIdle,
  Lfps,
  /** Out of electrical idle, which is all that PIPE tells of a received LFPS. It is LFPS until a K symbol comes. */
  Active,
  Symbols,
}

/** An electrical idle detector chatters inside a burst. Real bursts are more than 4 µs apart. */
const LONGEST_CHATTER_NS = 1000;
/** One period of the fastest LFPS. */
const SHORTEST_BURST_NS = 20;
/** Activity before the first symbols that is shorter than any exit signal is the receiver locking on. */
const LONGEST_LOCK_NS = 300;

interface Burst {
  start: number;
  end: number;
  isCutOff: boolean;
  isInferred: boolean;
}

export class Lane {
  private readonly joiner: EventJoiner;
  private readonly descrambler: Descrambler;
  private readonly framer: Framer;
  private state: LineState | undefined;
  private stateStart = 0;
  private isFirstState = true;
  /** No burst has been passed on since the symbols stopped. */
  private followsSymbols = false;
  private idleStart: number | undefined;
  /** The last burst, until it is clear that the idle after it is no chatter. */
  private burst: Burst | undefined;

  constructor(private readonly output: DescramblerOutput) {
    this.joiner = new EventJoiner(output.event);
    this.descrambler = new Descrambler({ ...output, event: (event) => this.joiner.event(event) });
    this.framer = new Framer(this.descrambler);
  }

  line(time: number, state: LineState): void {
    if (state === this.state || (state === LineState.Active && this.state === LineState.Symbols)) return;
    time = Math.max(time, this.stateStart);
    this.leaveState(time, state);
    if (state === LineState.Symbols) this.closeQuiet(time);
    if (state === LineState.ElectricalIdle) this.idleStart ??= time;
    this.isFirstState = this.state === undefined;
    this.state = state;
    this.stateStart = time;
  }

  /** `count` symbols, the first in the low byte of `data`; bit n of `kFlags` marks symbol n as a K symbol. */
  word(time: number, data: number, kFlags: number, count: number): void {
    const startsSymbols =
      this.state === LineState.Active ? kFlags !== 0 || this.isFirstState : this.state === undefined;
    if (startsSymbols) this.line(time, LineState.Symbols);
    if (this.state !== LineState.Symbols) return;
    const start = Math.max(time, this.stateStart);
    for (let at = 0; at < count; at++) {
      this.framer.push(((data >>> (at * 8)) & 0xff) | ((kFlags >> at) & 1 ? K_FLAG : 0), start + at * SYMBOL_NS);
    }
  }

  finish(time: number): void {
    time = Math.max(time, this.stateStart);
    this.leaveState(time, undefined);
    this.closeQuiet(time);
    this.state = undefined;
  }

  private leaveState(time: number, next: LineState | undefined): void {
    if (this.state === LineState.Symbols) {
      this.framer.flush();
      this.descrambler.flush();
      this.joiner.flush();
      this.followsSymbols = true;
    } else if (this.state === LineState.Lfps || this.state === LineState.Active) {
      const isInferred = this.state === LineState.Active;
      const runsIntoSymbols = isInferred && next === LineState.Symbols;
      if (runsIntoSymbols && time - this.stateStart < LONGEST_LOCK_NS) return;
      const isCutOff = this.isFirstState || next === undefined;
      this.addBurst({ start: this.stateStart, end: time, isCutOff, isInferred });
      // Before TSEQ, the time that a receiver takes to lock on outweighs any burst. On waking, it adds little.
      if (this.burst && runsIntoSymbols && !this.followsSymbols) this.burst.isCutOff = true;
    }
  }

  private addBurst(burst: Burst): void {
    if (this.burst?.isInferred && burst.start - this.burst.end < LONGEST_CHATTER_NS) {
      this.burst.end = burst.end;
      this.burst.isCutOff ||= burst.isCutOff;
      return;
    }
    this.closeBurst();
    this.burst = burst;
  }

  private closeBurst(): void {
    const { burst } = this;
    this.burst = undefined;
    if (!burst || (burst.isInferred && burst.end - burst.start < SHORTEST_BURST_NS)) return;
    this.closeIdle(burst.start);
    this.emit(Usb3Unit.Lfps, burst.start, burst.end, burst.isCutOff ? Usb3Flag.CutOff : 0);
    this.idleStart = burst.end;
    this.followsSymbols = false;
  }

  private closeIdle(end: number): void {
    if (this.idleStart !== undefined && end > this.idleStart)
      this.emit(Usb3Unit.ElectricalIdle, this.idleStart, end, 0);
    this.idleStart = undefined;
  }

  private closeQuiet(time: number): void {
    this.closeBurst();
    this.closeIdle(time);
  }

  private emit(unit: Usb3Unit, start: number, end: number, flags: number): void {
    this.output.event({ unit, start, end, flags, count: 0, bytes: NO_BYTES });
  }
}
