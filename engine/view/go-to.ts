import { timeNsOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import { type EventRef, Level, LEVEL_NAMES } from '../trace/vocabulary.ts';
import { partitionPoint } from './ranked-bits.ts';
import type { Siblings } from './row-list.ts';

const LEVEL_WORDS: Record<string, Level | undefined> = {
  packet: Level.Packet,
  pkt: Level.Packet,
  p: Level.Packet,
  transaction: Level.Transaction,
  tra: Level.Transaction,
  txn: Level.Transaction,
  t: Level.Transaction,
  splittransaction: Level.Split,
  split: Level.Split,
  s: Level.Split,
  transfer: Level.Transfer,
  xfer: Level.Transfer,
  x: Level.Transfer,
};

const UNIT_NS: Record<string, number> = { s: 1e9, ms: 1e6, us: 1e3, µs: 1e3, μs: 1e3, ns: 1 };

/** Reads `120`, `packet 120`, `1.5` (seconds) or `250 ms`. A bare index is one of `level`. */
export function parseDestination(text: string, level: Level): EventRef | { timeNs: number } {
  const compact = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s#_]|,(?=\d{3}(?!\d))/g, '');
  const [, word, digits] = /^([a-z]*)(\d+|0x[\da-f]+)$/.exec(compact) ?? [];
  if (digits && (word === '' || Object.hasOwn(LEVEL_WORDS, word))) {
    return { level: LEVEL_WORDS[word] ?? level, index: Number(digits) };
  }
  const [, amount, unit = 's'] = /^(\d+[.,]?\d*|\.\d+)([mnuµμ]?s)?$/.exec(compact) ?? [];
  if (!amount) throw new Error('Write an index, such as 120 or packet 120, or a time, such as 1.5 s or 250 ms.');
  return { timeNs: Math.round(Number(amount.replace(',', '.')) * UNIT_NS[unit]) };
}

export function existingEvent(trace: Trace, event: EventRef): EventRef {
  const count = trace.count(event.level);
  if (event.index < count) return event;
  const name = LEVEL_NAMES[event.level];
  throw new Error(count === 0 ? `This trace has no ${name}s.` : `The last ${name} is ${count - 1}.`);
}

export function nearestInTime(trace: Trace, rows: Siblings, timeNs: number): EventRef | undefined {
  const distance = (position: number): number => {
    const { level, index } = rows.at(position);
    return timeNsOf(trace, level, index) - timeNs;
  };
  if (rows.count === 0) return undefined;
  const after = partitionPoint(rows.count - 1, (position) => distance(position) < 0);
  return rows.at(after > 0 && -distance(after - 1) < distance(after) ? after - 1 : after);
}
