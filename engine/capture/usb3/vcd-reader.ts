/** Streams a Value Change Dump (IEEE 1364). It knows nothing of USB. */
import { type CaptureDamage, CaptureError, type CaptureReader } from '../format.ts';
import { LineReader, quoted } from '../text/line-reader.ts';
import { NS_PER_UNIT } from '../text/time-units.ts';

export interface Signal {
  /** With its scopes, such as `top.phy.tx_data`. */
  name: string;
  bits: number;
  /** The short code that its changes carry. Signals that are one net share it. */
  code: string;
}

interface VcdDefinitions {
  signals: Signal[];
  nsPerTick: number;
}

/** The value of a signal that has an x or z bit. */
export const UNKNOWN = -1;

export interface VcdListener {
  /** Signals of at most 32 bits. */
  watched: readonly (Signal | undefined)[];
  /** The values of `watched` from this tick on. The array is reused. */
  step(tick: number, values: readonly number[]): void;
  /** No more steps will come. */
  finish(): void;
}

const DUMP_KEYWORDS = ['$dumpvars', '$dumpall', '$dumpon', '$dumpoff', '$end'];
const MOST_SIGNALS = 1_000_000;
const MOST_COMMAND_WORDS = 16;
const DEEPEST_SCOPE = 256;
const LATEST_TIME_NS = 1e18;

export class VcdReader implements CaptureReader {
  private readonly lines = new LineReader((line) => this.line(line));
  private readonly definitions: VcdDefinitions = { signals: [], nsPerTick: 1 };
  private readonly scopes: string[] = [];
  /** The words of the `$` command being read. */
  private command: string[] | undefined;
  /** What it means if that command, among the changes, never ends. */
  private unendedCommand: CaptureDamage | undefined;
  private listener: VcdListener | undefined;
  /** By code: the positions in `values`, empty for a signal that is not watched. */
  private readonly slots = new Map<string, number[]>();
  private values: number[] = [];
  /** A vector's value, whose code is the next word. */
  private vector: string | undefined;
  private tick: number | undefined;

  constructor(private readonly onDefinitions: (definitions: VcdDefinitions) => VcdListener) {}

  push(piece: Uint8Array): void {
    this.lines.push(piece);
  }

  finish(): void {
    this.lines.finish();
    if (!this.listener) throw new CaptureError('This VCD file ends before $enddefinitions, so it holds no samples.');
    if (this.vector !== undefined) throw this.damage('the file ends in the middle of a value');
    if (this.command) throw this.unendedCommand;
    this.salvage();
  }

  salvage(): void {
    if (this.tick !== undefined) this.listener?.step(this.tick, this.values);
    this.listener?.finish();
  }

  private damage(cause: string): Error {
    if (!this.listener)
      return new CaptureError(`This VCD file cannot be read. Line ${this.lines.lineNumber}: ${cause}.`);
    return this.lines.damage(cause);
  }

  private line(line: string): void {
    for (const word of line.split(/\s+/)) {
      if (word === '') continue;
      if (this.command) this.commandWord(this.command, word);
      else if (this.listener) this.changeWord(this.listener, word);
      else if (word.startsWith('$') && word !== '$end') this.command = [word];
    }
  }

  private commandWord(command: string[], word: string): void {
    if (word !== '$end') {
      if (command.length < MOST_COMMAND_WORDS) command.push(word);
      return;
    }
    this.command = undefined;
    if (!this.listener) this.define(command[0], command.slice(1));
  }

  private define(keyword: string, words: string[]): void {
    if (keyword === '$scope') {
      // LiteScope writes a scope with no name, and closes it with $unscope.
      if (this.scopes.push(words[1] ?? '') > DEEPEST_SCOPE) throw this.damage(`scopes nest over ${DEEPEST_SCOPE} deep`);
    } else if (keyword === '$upscope' || keyword === '$unscope') this.scopes.pop();
    else if (keyword === '$timescale') this.defineTimescale(words.join(''));
    else if (keyword === '$var') this.defineSignal(words);
    else if (keyword === '$enddefinitions') this.startChanges();
  }

  private defineTimescale(text: string): void {
    const match = /^(\d+(?:\.\d+)?)([munpf]?s)$/.exec(text.toLowerCase());
    if (!match || Number(match[1]) === 0) throw this.damage(`the timescale ${quoted(text)} is not one such as 1ns`);
    this.definitions.nsPerTick = Number(match[1]) * NS_PER_UNIT[match[2]];
  }

  private defineSignal([, bits, code, reference]: string[]): void {
    if (reference === undefined) throw this.damage('a $var needs a type, a width, a code and a name');
    if (this.definitions.signals.length === MOST_SIGNALS) throw this.damage(`it has over ${MOST_SIGNALS} signals`);
    const name = [...this.scopes.filter(Boolean), reference.replace(/\[\d+:\d+\]$/, '')].join('.');
    this.definitions.signals.push({ name, bits: Number(bits), code });
    this.slots.set(code, []);
  }

  private startChanges(): void {
    this.listener = this.onDefinitions(this.definitions);
    this.values = this.listener.watched.map(() => UNKNOWN);
    this.listener.watched.forEach((signal, slot) => signal && this.slots.get(signal.code)?.push(slot));
  }

  private changeWord(listener: VcdListener, word: string): void {
    const { vector } = this;
    this.vector = undefined;
    if (vector !== undefined) this.change(word, vector);
    else if (word[0] === '#') this.advance(listener, word);
    else if ('bBrRsS'.includes(word[0])) this.vector = word.slice(1);
    else if ('01xXzZuUwWlLhH-'.includes(word[0])) this.change(word.slice(1), word[0]);
    else if (word[0] !== '$') throw this.damage(`${quoted(word)} is neither a time nor a change of value`);
    else if (!DUMP_KEYWORDS.includes(word)) {
      this.command = [word];
      this.unendedCommand = this.lines.damage(`${quoted(word)} has no $end`);
    }
  }

  private change(code: string, digits: string): void {
    const slots = this.slots.get(code);
    if (!slots) throw this.damage(`no signal has the code ${quoted(code)}`);
    if (slots.length === 0) return;
    if (!/^[01xzuwlh-]+$/i.test(digits)) throw this.damage(`${quoted(digits)} is not a binary value`);
    const value = /^[01]+$/.test(digits) ? parseInt(digits.slice(-32), 2) : UNKNOWN;
    for (const slot of slots) this.values[slot] = value;
  }

  private advance(listener: VcdListener, word: string): void {
    const tick = /^#\d+(\.\d+)?$/.test(word) ? Number(word.slice(1)) : NaN;
    if (!(tick * this.definitions.nsPerTick < LATEST_TIME_NS)) throw this.damage(`${quoted(word)} is not a time`);
    if (tick < (this.tick ?? 0)) throw this.damage(`time goes back to ${quoted(word)}`);
    if (this.tick !== undefined && tick !== this.tick) listener.step(this.tick, this.values);
    this.tick = tick;
  }
}
