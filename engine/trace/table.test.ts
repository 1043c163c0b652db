import { expect, test } from 'vitest';
import { packetLayout } from './columns.ts';
import { CHUNK_ROWS, setRare, Table } from './table.ts';

function twoChunks() {
  const table = new Table(packetLayout);
  while (table.count <= CHUNK_ROWS) table.append();
  return table.chunks;
}

test('a rare value stays in its own chunk and column', () => {
  const [first, second] = twoChunks();
  setRare(second, 'errors', 0, 8);
  setRare(second, 'errors', 1, 2);
  expect([second.errors[0], second.errors[1], second.notes[0], first.errors[0]]).toEqual([8, 2, 0, 0]);
});

test('zeros take no memory of their own', () => {
  const [first, second] = twoChunks();
  setRare(first, 'duration', 5, 0);
  expect(first.duration.buffer).toBe(second.errors.buffer);
});
