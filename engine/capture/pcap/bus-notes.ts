/** Bus events as lines of text on an interface of their own: usb-sniffer's wording, and that of our own exports. */
import { BusCondition, PacketNote } from '../../trace/vocabulary.ts';
import { NEXT_PACKET, type RecordSink, type Timestamp } from '../records.ts';
import { NS_PER_UNIT } from '../text/time-units.ts';
import type { Frame, Link, LinkType } from './link-type.ts';
import { SkippedRecords } from './skipped-records.ts';

export const BUS_NOTES_LINK_TYPE = 252;

/** Wireshark's upper-PDU tags, which hand the text to its syslog dissector. */
const NOTE_PREFIX = '\x00\x0c\x00\x06syslog\x00\x00\x00\x00';
const LONGEST_NOTE = 256;
/** USB 2.0, 7.1.7.6: three idle milliseconds suspend a device. */
const SUSPEND_NS = 3e6;
/** USB 2.0, 7.1.7.7: the shortest resume signal is a device's, of one millisecond. */
const RESUME_NS = 1e6;

/** Stored in exported files, so a name never changes. */
const CONDITION_NAMES: Readonly<Record<BusCondition, string>> = {
  [BusCondition.ChirpK]: 'Chirp K',
  [BusCondition.ChirpJ]: 'Chirp J',
  [BusCondition.LineK]: 'K',
  [BusCondition.LineJ]: 'J',
  [BusCondition.Suspend]: 'Suspend',
  [BusCondition.Resume]: 'Resume',
  [BusCondition.Se1]: 'SE1',
  [BusCondition.Se0]: 'SE0',
  [BusCondition.Reset]: 'Reset',
  [BusCondition.KeepAlive]: 'Keep-alive',
  [BusCondition.VbusOn]: 'VBUS on',
  [BusCondition.VbusOff]: 'VBUS off',
};
const CONDITION_BY_NAME = new Map(Object.entries(CONDITION_NAMES).map(([value, name]) => [name, Number(value)]));

const INSTANT_NOTES = new Map([
  ['VBUS ON', BusCondition.VbusOn],
  ['VBUS OFF', BusCondition.VbusOff],
  ['Keep-alive', BusCondition.KeepAlive],
]);

const FOLDED_NOTE = 'Folded empty frames';
const LOST_NOTE = 'Traffic lost';
const FAULT_NOTE = 'USB PHY error';

export function encodeConditionNote(condition: BusCondition, durationNs: number): Uint8Array {
  return encodeNote(`Bus condition: ${CONDITION_NAMES[condition]} (${Math.round(durationNs)} ns)`);
}

export function encodeGapNote(note: PacketNote.FoldedBefore | PacketNote.LostBefore): Uint8Array {
  return encodeNote(note === PacketNote.FoldedBefore ? FOLDED_NOTE : LOST_NOTE);
}

export function encodeFaultNote(): Uint8Array {
  return encodeNote(FAULT_NOTE);
}

export function encodeNote(text: string): Uint8Array {
  return Buffer.from(NOTE_PREFIX + text, 'latin1');
}

class BusNotesLink implements Link {
  /** A weak J is a chirp only once a chirp K has opened the handshake; at attachment it is just a slow edge. */
  private isChirping = false;
  private readonly skipped: SkippedRecords;

  constructor(
    private readonly sink: RecordSink,
    private readonly bus: number,
  ) {
    this.skipped = new SkippedRecords(sink, 'upper-PDU');
  }

  frame(frame: Frame): void {
    const { buffer, start, length } = frame;
    const record = String.fromCharCode(...buffer.subarray(start, start + Math.min(length, LONGEST_NOTE)));
    if (!record.startsWith(NOTE_PREFIX)) return this.skipped.add(frame, 'it is not a note about the bus');
    const text = record.slice(NOTE_PREFIX.length);
    const instant = INSTANT_NOTES.get(text);
    if (instant !== undefined) this.condition(frame, instant, 0);
    else if (text === '--- Bus Reset ---') this.condition(frame, BusCondition.Reset, undefined);
    else if (text.startsWith('Line state: ')) this.lineState(frame, text);
    else if (text.startsWith('Bus condition: ')) this.exportedCondition(frame, text);
    else if (text.startsWith('Folded ')) this.sink.gap(this.bus, NEXT_PACKET, PacketNote.FoldedBefore);
    else if (text === FAULT_NOTE) this.sink.analyzerFault(this.bus);
    else if (text === LOST_NOTE || text === 'Hardware buffer overflow') this.lostTraffic();
    else if (text.startsWith('Error: ')) this.sink.warn(`The sniffer reported: ${text}`);
  }

  private lostTraffic(): void {
    this.sink.gap(this.bus, NEXT_PACKET, PacketNote.LostBefore);
    this.sink.warn('The recording has gaps in which traffic was lost.');
  }

  private exportedCondition(frame: Frame, text: string): void {
    const [, name, duration] = /^Bus condition: (.+) \((\d+) ns\)$/.exec(text) ?? [];
    const condition = CONDITION_BY_NAME.get(name);
    if (condition !== undefined) this.condition(frame, condition, Number(duration));
  }

  private lineState(frame: Frame, text: string): void {
    const [, state, weakness] = /^Line state: (SE0|J|K)( \[\w+\])?/.exec(text) ?? [];
    const [, amount, unit] = /\((\d+(?:\.\d+)?) ([num]s)\)$/.exec(text) ?? [];
    // The sniffer leaves out durations from 10 ms up.
    const durationNs = unit ? Math.round(Number(amount) * NS_PER_UNIT[unit]) : undefined;
    const lasts = (ns: number): boolean => (durationNs ?? Infinity) >= ns;
    if (state === 'SE0') return this.condition(frame, BusCondition.Se0, durationNs);
    if (!state) return;
    this.isChirping = Boolean(weakness) && (this.isChirping || state === 'K');
    if (this.isChirping) this.condition(frame, state === 'K' ? BusCondition.ChirpK : BusCondition.ChirpJ, durationNs);
    else if (state === 'J')
      this.condition(frame, lasts(SUSPEND_NS) ? BusCondition.Suspend : BusCondition.LineJ, durationNs);
    else this.condition(frame, lasts(RESUME_NS) ? BusCondition.Resume : BusCondition.LineK, durationNs);
  }

  private condition(
    { seconds, nanoseconds }: Timestamp,
    condition: BusCondition,
    durationNs: number | undefined,
  ): void {
    this.sink.busCondition({ seconds, nanoseconds, bus: this.bus, condition, durationNs });
  }
}

export const BUS_NOTES_LINK: LinkType = {
  numbers: [BUS_NOTES_LINK_TYPE],
  content: 'bus notes',
  open: (sink, { bus }) => new BusNotesLink(sink, bus),
};
