/** What the sending functions have asked for. `scanners.ts` applies it to the columns. */
import type { ExchangeColumns, PacketChunk, TransferChunk } from '../../trace/columns.ts';
import type { TraceTime } from '../../trace/trace-time.ts';
import { Direction, isUsb3Kind, Level, LEVELS, PacketKind } from '../../trace/vocabulary.ts';
import { ANY, Channel, EventCode, packetEvent, TRANSFER_TYPES, transferEvent } from '../catalogue/codes.ts';
import { Selection } from './selection.ts';

export const CHANNELS: readonly Channel[] = [Channel.Usb2, Channel.Usb3Rx, Channel.Usb3Tx];
export const PACKET_KINDS: readonly PacketKind[] = Array.from({ length: PacketKind.Usb3Other + 1 }, (_, kind) => kind);

/** One call of a fine filter. Rules for one kind of event are alternatives. */
export interface Rule<Chunk> {
  /** Equal for calls with equal arguments, so that repeating a call adds nothing. */
  key: string;
  /** Packets only: the value that the `pid` column must have. It costs less than the same test in `matches`. */
  pid?: number;
  matches?(chunk: Chunk, row: number, index: number): boolean;
}

interface ChunkAt {
  [Level.Packet]: PacketChunk;
  [Level.Transaction]: ExchangeColumns;
  [Level.Split]: ExchangeColumns;
  [Level.Transfer]: TransferChunk;
}

/** A slot is a kind of event at one level: `_T_IN` has one among transactions and one among split transactions. */
const slotOf = (level: Level, event: number): number => (event << 2) | level;
const levelOf = (slot: number): Level => slot & 3;

const EXCHANGE_EVENTS = [EventCode.Setup, EventCode.In, EventCode.Out, EventCode.OtherTransaction];
export const EVENTS_AT: Readonly<Record<Level, readonly number[]>> = {
  [Level.Packet]: PACKET_KINDS.map(packetEvent),
  [Level.Transaction]: EXCHANGE_EVENTS,
  [Level.Split]: EXCHANGE_EVENTS,
  [Level.Transfer]: TRANSFER_TYPES.map(transferEvent),
};

const slotsAt = (level: Level): number[] => EVENTS_AT[level].map((event) => slotOf(level, event));
const packetSlots = (isUsb3: boolean): number[] =>
  slotsAt(Level.Packet).filter((_, kind) => isUsb3Kind(kind) === isUsb3);
const ALL_SLOTS = LEVELS.flatMap(slotsAt);

const SLOTS_OF_EVENT = new Map<number, number[]>([
  [ANY, ALL_SLOTS],
  [EventCode.Usb2Packets, packetSlots(false)],
  [EventCode.Usb3Packets, packetSlots(true)],
  [EventCode.Usb3DataHeader, []],
  [EventCode.Usb3DataPayload, []],
  [EventCode.SplitTransactions, slotsAt(Level.Split)],
  ...LEVELS.flatMap((level) => EVENTS_AT[level]).map((event): [number, number[]] => [
    event,
    ALL_SLOTS.filter((slot) => slot >> 2 === event),
  ]),
]);

export function isKnownEvent(event: number): boolean {
  return SLOTS_OF_EVENT.has(event);
}

export class Filters {
  /** Rises with every change. */
  version = 0;
  sendsBadCrc = false;
  /** Set by Sleep: events up to and at this time are withheld. */
  asleepUntil: TraceTime | undefined = undefined;
  private direction: Direction | typeof ANY = ANY;
  private readonly levels = new Selection([Level.Packet]);
  private readonly channels = new Selection(CHANNELS);
  private readonly slots = new Selection(ALL_SLOTS);
  private readonly rules = new Map<number, Rule<never>[]>();
  /** Levels that were off at SendAllTraceEvents. Each sends every kind until a call names one of its own. */
  private readonly openLevels = new Set<Level>();

  change(aspect: 'levels' | 'channels', how: 'add' | 'replace' | 'remove', items: readonly number[]): void {
    this[aspect][how](items);
    this.version++;
  }

  setDirection(direction: Direction | typeof ANY): void {
    this.direction = direction;
    this.version++;
  }

  changeEvents(how: 'add' | 'replace' | 'remove', event: number): void {
    const slots = SLOTS_OF_EVENT.get(event) ?? [];
    if (how === 'replace') {
      this.openLevels.clear();
      this.rules.clear();
    }
    if (how === 'add') this.closeLevelsOf(slots);
    for (const slot of slots) this.rules.delete(slot);
    this.slots[how](slots);
    this.version++;
  }

  sendAllEvents(): void {
    for (const level of LEVELS) {
      const slots = slotsAt(level);
      const isChosenFrom = slots.some((slot) => this.slots.has(slot)) && slots.some((slot) => !this.slots.has(slot));
      if (this.hasLevel(level)) {
        this.openLevels.delete(level);
        for (const slot of slots) this.rules.delete(slot);
      } else if (!isChosenFrom && !slots.some((slot) => this.rules.has(slot))) this.openLevels.add(level);
    }
    const isSent = (slot: number): boolean =>
      this.hasLevel(levelOf(slot)) || this.openLevels.has(levelOf(slot)) || this.slots.has(slot);
    this.slots.replace(ALL_SLOTS.filter(isSent));
    this.version++;
  }

  /** Turns these kinds of event on, for those events that match the rule or an earlier one. */
  addRule<At extends Level>(level: At, events: readonly number[], rule: Rule<ChunkAt[At]>): void {
    const slots = events.map((event) => slotOf(level, event));
    this.closeLevelsOf(slots);
    this.slots.add(slots);
    for (const slot of slots) {
      const rules = this.rules.get(slot) ?? [];
      if (!rules.some(({ key }) => key === rule.key)) this.rules.set(slot, [...rules, rule]);
    }
    this.version++;
  }

  addPacketRule(kind: PacketKind, rule: Rule<PacketChunk>): void {
    this.addRule(Level.Packet, [packetEvent(kind)], rule);
  }

  hasLevel(level: Level): boolean {
    return this.levels.has(level);
  }

  hasChannel(channel: Channel): boolean {
    return this.channels.has(channel);
  }

  hasDirection(direction: Direction): boolean {
    return this.direction === ANY || this.direction === direction;
  }

  takesEveryRoute(): boolean {
    return this.direction === ANY && CHANNELS.every((channel) => this.hasChannel(channel));
  }

  hasEvent(level: Level, event: number): boolean {
    return this.slots.has(slotOf(level, event));
  }

  /** Undefined when every event of the kind is wanted. */
  rulesFor<At extends Level>(level: At, event: number): readonly Rule<ChunkAt[At]>[] | undefined {
    return this.rules.get(slotOf(level, event));
  }

  private closeLevelsOf(slots: readonly number[]): void {
    for (const slot of slots) if (this.openLevels.delete(levelOf(slot))) this.slots.remove(slotsAt(levelOf(slot)));
  }
}
