/** Joins descrambled pieces into whole events: a data header with its payload, and runs of the same thing. */
import { HEADER_BYTES, HeaderType, headerType } from '../../trace/usb3-fields.ts';
import { hasSoundHeaderCrc } from '../../usb/usb3/crc.ts';
import { type LinkEvent, NO_BYTES, storeSymbols } from './link-event.ts';
import { SYMBOL_NS } from './symbols.ts';
import { Usb3Flag, Usb3Unit } from './usb3-record.ts';

/** Fewer zeros than this among other data are part of that data, and not idle. */
const SHORTEST_IDLE_IN_NOISE = 4;
const MOST_SYMBOL_BYTES = 4096;
const MOST_REPEATS = 0x7fffffff;
const REPEATED_UNITS = [Usb3Unit.Tseq, Usb3Unit.Ts1, Usb3Unit.Ts2, Usb3Unit.LogicalIdle];
const UNFRAMED_UNITS = [Usb3Unit.LogicalIdle, Usb3Unit.Skip, Usb3Unit.Symbols];

export class EventJoiner {
  private open: LinkEvent | undefined;
  /** Until something framed comes, the symbols may be the rest of what began before the recording. */
  private isAligned = false;

  constructor(private readonly output: (event: LinkEvent) => void) {}

  event(event: LinkEvent): void {
    if (event.unit === Usb3Unit.LogicalIdle) this.splitData(event);
    else this.add(event);
  }

  /** The symbols stop here, for now or for good. */
  flush(): void {
    if (this.open?.unit === Usb3Unit.Symbols || this.awaitsPayload()) this.markCutOff();
    this.close();
    this.isAligned = false;
  }

  private splitData({ bytes, start, end }: LinkEvent): void {
    const timeOf = (at: number): number => (at === bytes.length ? end : Math.min(end, start + at * SYMBOL_NS));
    let from = 0;
    const addUpTo = (to: number, unit: Usb3Unit): void => {
      if (to === from) return;
      const isIdle = unit === Usb3Unit.LogicalIdle;
      const stored = isIdle ? NO_BYTES : storeSymbols(bytes.subarray(from, to));
      this.add({ unit, start: timeOf(from), end: timeOf(to), flags: 0, count: isIdle ? to - from : 0, bytes: stored });
      from = to;
    };
    for (let at = 0; at < bytes.length; at++) {
      const zerosStart = at;
      while (bytes[at] === 0) at++;
      const isAtEdge = zerosStart === 0 || at === bytes.length;
      if (at - zerosStart < (isAtEdge ? 1 : SHORTEST_IDLE_IN_NOISE)) continue;
      addUpTo(zerosStart, Usb3Unit.Symbols);
      addUpTo(at, Usb3Unit.LogicalIdle);
    }
    addUpTo(bytes.length, Usb3Unit.Symbols);
  }

  private add(event: LinkEvent): void {
    if (!this.isAligned && (event.unit === Usb3Unit.Symbols || event.unit === Usb3Unit.Payload)) {
      event.flags |= Usb3Flag.CutOff;
    }
    if (!UNFRAMED_UNITS.includes(event.unit)) this.isAligned = true;
    const { open } = this;
    if (open && this.continues(open, event)) {
      if (!REPEATED_UNITS.includes(event.unit)) open.bytes = Buffer.concat([open.bytes, event.bytes]);
      open.end = event.end;
      open.count += event.count;
      open.flags |= event.flags;
      return;
    }
    if (event.unit === Usb3Unit.Symbols && event.flags & Usb3Flag.CutOff && this.awaitsPayload()) this.markCutOff();
    this.close();
    this.open = event;
  }

  private continues(open: LinkEvent, event: LinkEvent): boolean {
    if (event.unit === Usb3Unit.Payload) return this.awaitsPayload() || isUnreadableHeader(open);
    if (event.unit !== open.unit) return false;
    if (event.unit === Usb3Unit.Symbols) return open.flags === event.flags && open.bytes.length < MOST_SYMBOL_BYTES;
    const isRepeat = REPEATED_UNITS.includes(event.unit) && Buffer.compare(open.bytes, event.bytes) === 0;
    return isRepeat && open.count + event.count <= MOST_REPEATS;
  }

  private awaitsPayload(): boolean {
    return this.open !== undefined && isBareHeader(this.open) && headerType(this.open.bytes, 0) === HeaderType.Data;
  }

  private markCutOff(): void {
    if (this.open) this.open.flags |= Usb3Flag.CutOff;
  }

  private close(): void {
    if (this.open) this.output(this.open);
    this.open = undefined;
  }
}

const isBareHeader = ({ unit, bytes }: LinkEvent): boolean => unit === Usb3Unit.Header && bytes.length === HEADER_BYTES;
const isUnreadableHeader = (event: LinkEvent): boolean => isBareHeader(event) && !hasSoundHeaderCrc(event.bytes, 0);
