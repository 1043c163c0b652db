/** Cuts one direction's symbols into events. It goes by K symbols alone, which scrambling leaves as they are. */
import { HEADER_BYTES, K_FLAG } from '../../trace/usb3-fields.ts';
import { type FramedEvent, NO_BYTES, storeSymbols } from './link-event.ts';
import { KEY_PERIOD } from './scrambler.ts';
import {
  FRAMING_SYMBOLS,
  KSymbol,
  LINK_COMMAND_BYTES,
  SYMBOL_NS,
  TS_COMMAS,
  TS_SYMBOLS,
  TS1_IDENTIFIER,
  TS2_IDENTIFIER,
  TSEQ,
  TSEQ_IDENTIFIERS,
  TS_IDENTIFIERS,
} from './symbols.ts';
import { Usb3Flag, Usb3Unit } from './usb3-record.ts';

/** Twice the legal size, so that an overlong payload is still seen as one. */
const LONGEST_EVENT = 2048;
const LOOKAHEAD = LONGEST_EVENT + 4 * FRAMING_SYMBOLS;
const WINDOW = 4 * LOOKAHEAD;
const NO_SYMBOL = -1;

export interface FramerOutput {
  event(event: FramedEvent): void;
  /** A COM has seeded the scrambler: positions count from it. */
  seeded(): void;
}

export class Framer {
  private readonly symbols = new Uint16Array(WINDOW);
  private readonly times = new Float64Array(WINDOW);
  private readonly body = new Uint8Array(LONGEST_EVENT);
  private length = 0;
  /** Where the next event starts, and its scrambler position. */
  private at = 0;
  private keyPosition = 0;
  private isAtStart = true;

  constructor(private readonly output: FramerOutput) {}

  push(symbol: number, time: number): void {
    this.symbols[this.length] = symbol;
    this.times[this.length++] = time;
    if (this.length < WINDOW) return;
    while (this.at < WINDOW - LOOKAHEAD) this.frame();
    this.symbols.copyWithin(0, this.at);
    this.times.copyWithin(0, this.at);
    this.length -= this.at;
    this.at = 0;
  }

  /** The symbols stop here, for now or for good. */
  flush(): void {
    while (this.at < this.length) this.frame();
    this.at = this.length = 0;
    this.isAtStart = true;
  }

  private symbolAt(at: number): number {
    return at < this.length ? this.symbols[at] : NO_SYMBOL;
  }

  private frame(): void {
    const first = this.symbols[this.at];
    if (first === KSymbol.SKP) this.frameSkip();
    else if (first === KSymbol.COM) this.frameOrderedSet();
    else if (this.isFraming(this.at, KSymbol.SLC))
      this.frameFixed(Usb3Unit.LinkCommand, KSymbol.SLC, LINK_COMMAND_BYTES);
    else if (this.isFraming(this.at, KSymbol.SHP)) this.frameFixed(Usb3Unit.Header, KSymbol.SHP, HEADER_BYTES);
    else if (this.isFraming(this.at, KSymbol.SDP)) this.framePayload();
    else if (first < K_FLAG) this.frameData();
    else this.frameSymbols(this.at + 1, this.length - this.at < FRAMING_SYMBOLS ? Usb3Flag.CutOff : 0);
  }

  private framingScore(at: number, symbol: KSymbol): number {
    let score = this.symbolAt(at + FRAMING_SYMBOLS - 1) === KSymbol.EPF ? 1 : 0;
    for (let step = 0; step < FRAMING_SYMBOLS - 1; step++) if (this.symbolAt(at + step) === symbol) score++;
    return score;
  }

  /** A receiver takes three right symbols out of four. */
  private isFraming(at: number, symbol: KSymbol): boolean {
    if (at + FRAMING_SYMBOLS > this.length) return false;
    return this.framingScore(at, symbol) >= 3 && this.framingScore(at + 1, symbol) < FRAMING_SYMBOLS;
  }

  private framingFlags(at: number, symbol: KSymbol): number {
    return this.framingScore(at, symbol) === FRAMING_SYMBOLS ? 0 : Usb3Flag.BadFraming;
  }

  private runEnd(from: number, longest: number, belongs: (symbol: number) => boolean): number {
    const limit = Math.min(this.length, from + longest);
    let end = from;
    while (end < limit && belongs(this.symbols[end])) end++;
    return end;
  }

  private frameSkip(): void {
    const end = this.runEnd(this.at, LONGEST_EVENT, (symbol) => symbol === KSymbol.SKP);
    const isWhole = !this.isAtStart && end < this.length;
    const count = end - this.at;
    this.emit(Usb3Unit.Skip, end, isWhole && count % 2 ? Usb3Flag.BadFraming : 0, NO_BYTES, undefined, count);
  }

  private frameOrderedSet(): void {
    const commasEnd = this.runEnd(this.at, TS_SYMBOLS, (symbol) => symbol === KSymbol.COM);
    const commas = commasEnd - this.at;
    const size = commas === 1 ? TSEQ.length : TS_SYMBOLS;
    const end = this.runEnd(commasEnd, size - commas, isData);
    const unit = end - this.at === size ? this.trainingSet(commas, end) : undefined;
    this.output.seeded();
    if (unit) this.emit(unit, end, 0, Uint8Array.from(this.symbols.subarray(this.at, end)), undefined, 1);
    else if (commas > TS_COMMAS) this.frameSymbols(commasEnd - TS_COMMAS, 0);
    else if (end === this.length && end - this.at < size) this.frameSymbols(end, Usb3Flag.CutOff);
    // After a lone COM the data may be scrambled idle; after several it is a damaged training set.
    else this.frameSymbols(commas === 1 ? commasEnd : end, 0);
  }

  private trainingSet(commas: number, end: number): Usb3Unit | undefined {
    // Until the receiver has corrected a swapped pair, the identifiers arrive inverted.
    const endsWith = (count: number, identifier: number): boolean =>
      [identifier, identifier ^ 0xff].some((form) => this.runEnd(end - count, count, (one) => one === form) === end);
    if (commas === 1) return endsWith(TSEQ_IDENTIFIERS, TS1_IDENTIFIER) ? Usb3Unit.Tseq : undefined;
    if (commas !== TS_COMMAS) return undefined;
    if (endsWith(TS_IDENTIFIERS, TS1_IDENTIFIER)) return Usb3Unit.Ts1;
    return endsWith(TS_IDENTIFIERS, TS2_IDENTIFIER) ? Usb3Unit.Ts2 : undefined;
  }

  /** Copies the bytes after the framing into `body`, up to a K symbol that cannot be inside a packet. */
  private readBody(most: number): { end: number; size: number; flags: number } {
    const limit = Math.min(this.length, this.at + FRAMING_SYMBOLS + LONGEST_EVENT);
    let end = this.at + FRAMING_SYMBOLS;
    let size = 0;
    let flags = 0;
    for (; end < limit && size < most; end++) {
      const symbol = this.symbols[end];
      // SUB is what a PHY gives for a byte that it could not decode.
      if (symbol < K_FLAG || symbol === KSymbol.SUB) this.body[size++] = symbol;
      else if (symbol !== KSymbol.SKP) break;
      if (symbol >= K_FLAG) flags = Usb3Flag.BadFraming;
    }
    return { end, size, flags };
  }

  private frameFixed(unit: Usb3Unit, framing: KSymbol, wanted: number): void {
    const { end, size, flags } = this.readBody(wanted);
    if (size < wanted && end === this.length) return this.frameSymbols(end, Usb3Flag.CutOff);
    this.emit(unit, end, flags | this.framingFlags(this.at, framing), this.body.slice(0, size), FRAMING_SYMBOLS);
  }

  private framePayload(): void {
    const body = this.readBody(LONGEST_EVENT);
    const flags = body.flags | this.framingFlags(this.at, KSymbol.SDP);
    // The first symbol of the ending may have been damaged into a data symbol.
    for (const damaged of body.size > 0 ? [0, 1] : [0]) {
      const at = body.end - damaged;
      const ending = [KSymbol.END, KSymbol.EDB].find((symbol) => this.isFraming(at, symbol));
      if (ending === undefined) continue;
      const endFlags = this.framingFlags(at, ending) | (ending === KSymbol.EDB ? Usb3Flag.Aborted : 0);
      const bytes = this.body.slice(0, body.size - damaged);
      return this.emit(Usb3Unit.Payload, at + FRAMING_SYMBOLS, flags | endFlags, bytes, FRAMING_SYMBOLS);
    }
    if (body.end + FRAMING_SYMBOLS > this.length) return this.frameSymbols(this.length, Usb3Flag.CutOff);
    this.emit(Usb3Unit.Payload, body.end, flags | Usb3Flag.BadFraming, this.body.slice(0, body.size), FRAMING_SYMBOLS);
  }

  private frameData(): void {
    let end = this.runEnd(this.at, LONGEST_EVENT, isData);
    const isDamagedFraming = [KSymbol.SLC, KSymbol.SHP, KSymbol.SDP].some((symbol) => this.isFraming(end - 1, symbol));
    if (isDamagedFraming) end--;
    this.emit(Usb3Unit.LogicalIdle, end, 0, new Uint8Array(this.symbols.subarray(this.at, end)), 0);
  }

  private frameSymbols(end: number, flags: number): void {
    this.emit(Usb3Unit.Symbols, end, flags, storeSymbols(this.symbols.subarray(this.at, end)), undefined);
  }

  private emit(
    unit: Usb3Unit,
    end: number,
    flags: number,
    bytes: Uint8Array,
    keySkip: number | undefined,
    count = 0,
  ): void {
    const keyPosition = keySkip === undefined ? undefined : this.keyPosition + keySkip;
    const start = this.times[this.at];
    for (; this.at < end; this.at++) {
      const symbol = this.symbols[this.at];
      if (symbol === KSymbol.COM) this.keyPosition = 0;
      else if (symbol !== KSymbol.SKP) this.keyPosition++;
    }
    this.keyPosition %= KEY_PERIOD;
    this.isAtStart = false;
    this.output.event({ unit, start, end: this.times[end - 1] + SYMBOL_NS, flags, count, bytes, keyPosition });
  }
}

const isData = (symbol: number): boolean => symbol < K_FLAG;
