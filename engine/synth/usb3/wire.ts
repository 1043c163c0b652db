/** The symbols and line states of both directions of a link. Times are in nanoseconds from the start. */
import { LineState } from '../../capture/usb3/lane.ts';
import { type Side, SIDES } from '../../capture/usb3/pipe-link.ts';
import { keyAt } from '../../capture/usb3/scrambler.ts';
import { KSymbol, SYMBOL_NS, TSEQ } from '../../capture/usb3/symbols.ts';
import { K_FLAG } from '../../trace/usb3-fields.ts';

const SYMBOLS_PER_SKIP = 354;
/** As many sets as fall due during the longest packet. */
const LONGEST_SKIP_NS = 8 * SYMBOL_NS;
/** The line changes state only between the words of the widest interface. */
const WIDEST_WORD_NS = 4 * SYMBOL_NS;

/** A stretch of one line state. */
interface Stretch {
  start: number;
  state: LineState;
  symbols: number[];
}

class Transmitter {
  readonly stretches: Stretch[] = [];
  private keyPosition = 0;
  private sinceSkip = 0;

  constructor(private readonly isScrambled: boolean) {}

  get end(): number {
    const { start, symbols } = this.stretches[this.stretches.length - 1];
    return start + symbols.length * SYMBOL_NS;
  }

  enter(state: LineState, start: number): void {
    if (this.stretches.at(-1)?.state !== state) this.stretches.push({ start, state, symbols: [] });
  }

  idleUntil(time: number): void {
    if (this.stretches.at(-1)?.state !== LineState.Symbols) return;
    while (this.end < time) {
      if (time - this.end > LONGEST_SKIP_NS) this.skipIfDue();
      this.push([0], false);
    }
  }

  skipIfDue(): void {
    for (; this.sinceSkip >= SYMBOLS_PER_SKIP; this.sinceSkip -= SYMBOLS_PER_SKIP) {
      this.stretches[this.stretches.length - 1].symbols.push(KSymbol.SKP, KSymbol.SKP);
    }
  }

  push(symbols: readonly number[], isOrderedSet: boolean): void {
    const sent = this.stretches[this.stretches.length - 1].symbols;
    for (const symbol of symbols) {
      sent.push(this.isScrambled && !isOrderedSet && symbol < K_FLAG ? symbol ^ keyAt(this.keyPosition) : symbol);
      this.keyPosition = symbol === KSymbol.COM ? 0 : this.keyPosition + 1;
    }
    // The receiver trains its equaliser on TSEQ, which SKP must not interrupt.
    if (symbols !== TSEQ) this.sinceSkip += symbols.length;
  }
}

export class PipeWire {
  now = 0;
  private readonly transmitters: Record<Side, Transmitter>;

  constructor(isScrambled = true) {
    this.transmitters = { tx: new Transmitter(isScrambled), rx: new Transmitter(isScrambled) };
  }

  /** Returns when the symbols start. The other side idles meanwhile. */
  send(side: Side, symbols: readonly number[]): number {
    this.enter(LineState.Symbols);
    const transmitter = this.transmitters[side];
    transmitter.idleUntil(this.now);
    transmitter.skipIfDue();
    const start = transmitter.end;
    transmitter.push(symbols, false);
    this.now = transmitter.end;
    return start;
  }

  /** Both sides at once. Returns when the sets start. */
  orderedSets(symbols: readonly number[], repeats: number): number {
    this.enter(LineState.Symbols);
    const start = this.align();
    for (const transmitter of Object.values(this.transmitters)) {
      for (let repeat = 0; repeat < repeats; repeat++) {
        if (repeat > 0) transmitter.skipIfDue();
        transmitter.push(symbols, true);
      }
      this.now = Math.max(this.now, transmitter.end);
    }
    return start;
  }

  /** The line stays as it is: in logical idle, or in electrical idle. */
  wait(nanoseconds: number): void {
    this.now += Math.ceil(nanoseconds / SYMBOL_NS) * SYMBOL_NS;
  }

  electricalIdle(nanoseconds: number): void {
    this.enter(LineState.ElectricalIdle);
    this.wait(nanoseconds);
  }

  /** Bursts that begin in electrical idle, each `[side, delay, length]`. Returns when the delays count from. */
  lfps(...bursts: [Side, number, number][]): number {
    this.enter(LineState.ElectricalIdle);
    const start = this.align();
    for (const [side, delay, length] of bursts) {
      this.transmitters[side].enter(LineState.Lfps, start + delay);
      this.transmitters[side].enter(LineState.ElectricalIdle, start + delay + length);
      this.now = Math.max(this.now, start + delay + length);
    }
    return start;
  }

  /** Everything so far. A stretch that another replaces at once is left out. */
  stretchesOf(side: Side): Stretch[] {
    this.align();
    const { stretches } = this.transmitters[side];
    return stretches.filter(({ start }, at) => start < (stretches[at + 1]?.start ?? this.now));
  }

  private enter(state: LineState): void {
    if (SIDES.every((side) => this.transmitters[side].stretches.at(-1)?.state === state)) return;
    const start = this.align();
    for (const side of SIDES) this.transmitters[side].enter(state, start);
  }

  private align(): number {
    this.now = Math.ceil(this.now / WIDEST_WORD_NS) * WIDEST_WORD_NS;
    for (const side of SIDES) this.transmitters[side].idleUntil(this.now);
    return this.now;
  }
}
