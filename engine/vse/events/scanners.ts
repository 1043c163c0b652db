/** Finds the next event of a level that passes the filters, by table look-ups on the columns. */
import type { PacketChunk } from '../../trace/columns.ts';
import { directionOf, exchangeChunkOf } from '../../trace/hierarchy.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { Direction, Level } from '../../trace/vocabulary.ts';
import { EventCode, packetEvent, transactionEvent, transferEvent } from '../catalogue/codes.ts';
import { EVENTS_AT, type Filters, PACKET_KINDS, type Rule } from './filters.ts';
import { channelOf, packetChannel } from './script-view.ts';

export interface Scanner {
  /** Reads the filters anew. */
  prepare(): void;
  /** The first match in `from` to `to - 1`, which lie in one chunk; `to` if there is none. */
  find(from: number, to: number): number;
}

export function scannerFor(trace: Trace, filters: Filters, level: Level): Scanner {
  if (level === Level.Packet) return new PacketScanner(trace, filters);
  return level === Level.Transfer ? new TransferScanner(trace, filters) : new ExchangeScanner(trace, filters, level);
}

const NO = 0;
const YES = 1;
const ASK_RULES = 2;
const DIRECTIONS = [Direction.None, Direction.In, Direction.Out];

class PacketScanner implements Scanner {
  /** By `kind << 8 | pid`. */
  private readonly wanted = new Uint8Array(PACKET_KINDS.length << 8);
  /** By `kind << 2 | direction`: whether that channel and direction are on. */
  private readonly routes = new Uint8Array(PACKET_KINDS.length << 2);
  private readonly rules: (readonly Rule<PacketChunk>[] | undefined)[] = [];

  constructor(
    private readonly trace: Trace,
    private readonly filters: Filters,
  ) {}

  prepare(): void {
    const { filters, wanted } = this;
    wanted.fill(NO);
    for (const kind of PACKET_KINDS) {
      if (!filters.hasEvent(Level.Packet, packetEvent(kind))) continue;
      for (const direction of DIRECTIONS) {
        const isOn = filters.hasDirection(direction) && filters.hasChannel(packetChannel(kind, direction));
        this.routes[(kind << 2) | direction] = Number(isOn);
      }
      const rules = (this.rules[kind] = filters.rulesFor(Level.Packet, packetEvent(kind)));
      const want = (pid: number | undefined, answer: number): void => {
        if (pid === undefined) wanted.fill(answer, kind << 8, (kind + 1) << 8);
        else if (pid === (pid & 0xff)) wanted[(kind << 8) | pid] = answer;
      };
      if (!rules) want(undefined, YES);
      for (const rule of rules ?? []) if (rule.matches) want(rule.pid, ASK_RULES);
      for (const rule of rules ?? []) if (!rule.matches) want(rule.pid, YES);
    }
  }

  find(from: number, to: number): number {
    const chunk = this.trace.packets.chunkOf(from);
    const { kind, pid } = chunk;
    const { wanted } = this;
    const base = from & ~ROW_MASK;
    for (let row = from - base, end = to - base; row < end; row++) {
      const answer = wanted[(kind[row] << 8) | pid[row]];
      if (answer === NO || this.routes[(kind[row] << 2) | chunk.direction[row]] === NO) continue;
      if (answer === YES || this.passesRules(chunk, row, base + row)) return base + row;
    }
    return to;
  }

  private passesRules(chunk: PacketChunk, row: number, index: number): boolean {
    for (const { pid, matches } of this.rules[chunk.kind[row]] ?? []) {
      if ((pid === undefined || pid === chunk.pid[row]) && matches?.(chunk, row, index)) return true;
    }
    return false;
  }
}

/** What the levels above the packet have in common. */
abstract class UpperScanner<At extends Level> implements Scanner {
  /** By event code. */
  protected readonly wanted = new Uint8Array(EventCode.FirstTransfer * 2);
  private readonly rules: (readonly Rule<never>[] | undefined)[] = [];
  private takesEveryRoute = true;

  constructor(
    protected readonly trace: Trace,
    private readonly filters: Filters,
    protected readonly level: At,
  ) {}

  abstract find(from: number, to: number): number;

  prepare(): void {
    this.takesEveryRoute = this.filters.takesEveryRoute();
    for (const event of EVENTS_AT[this.level]) {
      this.wanted[event] = Number(this.filters.hasEvent(this.level, event));
      this.rules[event] = this.filters.rulesFor(this.level, event);
    }
  }

  protected passes(event: number, chunk: object, index: number): boolean {
    const { trace, filters, level } = this;
    const rules: readonly Rule<object>[] | undefined = this.rules[event];
    if (rules && !matchesAny(rules, chunk, index)) return false;
    if (this.takesEveryRoute) return true;
    return filters.hasDirection(directionOf(trace, level, index)) && filters.hasChannel(channelOf(trace, level, index));
  }
}

function matchesAny(rules: readonly Rule<object>[], chunk: object, index: number): boolean {
  for (const { matches } of rules) if (!matches || matches(chunk, index & ROW_MASK, index)) return true;
  return false;
}

const EVENT_OF_TOKEN = Uint8Array.from({ length: 256 }, (_, token) => transactionEvent(token));

class ExchangeScanner extends UpperScanner<Level.Transaction | Level.Split> {
  find(from: number, to: number): number {
    const chunk = exchangeChunkOf(this.trace, this.level, from);
    const { token } = chunk;
    for (let index = from; index < to; index++) {
      const event = EVENT_OF_TOKEN[token[index & ROW_MASK]];
      if (this.wanted[event] === YES && this.passes(event, chunk, index)) return index;
    }
    return to;
  }
}

class TransferScanner extends UpperScanner<Level.Transfer> {
  constructor(trace: Trace, filters: Filters) {
    super(trace, filters, Level.Transfer);
  }

  find(from: number, to: number): number {
    const chunk = this.trace.transfers.chunkOf(from);
    for (let index = from; index < to; index++) {
      const event = transferEvent(this.trace.pipes[chunk.pipe[index & ROW_MASK]].type);
      if (this.wanted[event] === YES && this.passes(event, chunk, index)) return index;
    }
    return to;
  }
}
