import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Level } from '../trace/vocabulary.ts';
import { RankedBits } from './ranked-bits.ts';
import { RowList } from './row-list.ts';

test('rank and select agree with a sorted array', () => {
  const gaps = fc.array(fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 70_000 })), {
    maxLength: 200,
  });
  fc.assert(
    fc.property(gaps, (steps) => {
      let last = -1;
      const members = steps.map((step) => (last += step));
      const bits = new RankedBits();
      for (const member of members) bits.add(member);
      expect(members.map((_, rank) => bits.select(rank))).toEqual(members);
      expect(members.map((member) => bits.rank(member + 1))).toEqual(members.map((_, rank) => rank + 1));
      expect(members.map((member) => bits.has(member + 1))).toEqual(members.map((one) => members.includes(one + 1)));
    }),
  );
});

test('a list reaches events beyond 100 million, and mixes levels', () => {
  const rows = new RowList();
  const events = [0, 1, 99_999_999, 100_000_000, 2 ** 31 + 5].flatMap((index) => [
    { level: Level.Packet, index },
    { level: Level.Transfer, index },
  ]);
  for (const { level, index } of events) rows.add(level, index);
  expect(events.map((_, position) => rows.at(position))).toEqual(events);
});
