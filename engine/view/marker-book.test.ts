import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../testing/scratch.ts';
import { packetsOf } from '../trace/hierarchy.ts';
import { MAX_MARKERS_PER_SCRIPT, Markers } from '../trace/markers.ts';
import type { Trace } from '../trace/trace.ts';
import { MarkerBook } from './marker-book.ts';
import { openSample, packet, transfer } from './testing/views.ts';

const bookOf = (trace: Trace, spare = scratchFolder()) => new MarkerBook(trace, spare, () => {});
const textsOf = (book: MarkerBook) => book.list.entries.map(({ text }) => text);
const fileOf = (trace: Trace) => `${trace.facts.path}.markers.json`;

test('markers are kept beside the trace, and a rerun replaces only its own', async () => {
  const trace = await openSample('keyboard.pcapng');
  const book = bookOf(trace);
  book.clear('a.pevs');
  book.flush();
  expect(existsSync(fileOf(trace))).toBe(false);

  book.add('a.pevs', [{ ...packet(30), text: 'old' }]);
  book.add('b.pevs', [{ ...packet(20), text: 'other' }]);
  book.add(undefined, [{ ...packet(10), text: 'mine' }]);
  book.clear('a.pevs');
  book.add('a.pevs', [{ ...packet(5), text: 'new' }]);
  book.flush();
  expect(textsOf(bookOf(trace))).toEqual(['new', 'mine', 'other']);
  expect(JSON.parse(readFileSync(fileOf(trace), 'utf8'))).toMatchObject({ format: 'busproof-markers', version: 1 });
  expect(readdirSync(dirname(fileOf(trace)))).toHaveLength(2);
});

test('next and previous go in trace order across levels, and wrap around', async () => {
  const trace = await openSample('keyboard.pcapng');
  const inside = packet(packetsOf(trace, transfer(2))[1]);
  const book = bookOf(trace);
  book.add(
    'a.pevs',
    [transfer(5), inside, transfer(2)].map((event) => ({ ...event, text: '' })),
  );
  book.add('b.pevs', [{ ...inside, text: 'twice' }]);
  const { list } = book;
  expect([undefined, transfer(2), inside, transfer(5)].map((from) => list.step(from, 1))).toEqual([
    transfer(2),
    inside,
    transfer(5),
    transfer(2),
  ]);
  expect([transfer(2), inside, transfer(4)].map((from) => list.step(from, -1))).toEqual([
    transfer(5),
    transfer(2),
    inside,
  ]);
  expect([2, 3].map((index) => list.isOnOrIn(transfer(index)))).toEqual([true, false]);
});

test.each([
  ['{"format":"busproof-markers","version":2}', 'is from a newer Busproof'],
  ['{"format":"busproof-mark', 'is damaged'],
])('%s is left as it is', async (content, reason) => {
  const trace = await openSample('keyboard.pcapng');
  writeFileSync(fileOf(trace), content);
  const book = bookOf(trace);
  expect(book.warnings).toEqual([expect.stringContaining(reason)]);
  book.add(undefined, [{ ...packet(1), text: 'mine' }]);
  expect(readFileSync(fileOf(trace), 'utf8')).toBe(content);
  expect(textsOf(bookOf(trace))).toEqual(['mine']);
});

test('the markers of an earlier recording of the same name are not shown', async () => {
  const trace = await openSample('keyboard.pcapng');
  bookOf(trace).add(undefined, [{ ...packet(1), text: 'mine' }]);
  appendFileSync(trace.facts.path, 'more');
  expect([textsOf(bookOf(trace)), bookOf(trace).warnings]).toEqual([
    [],
    [expect.stringContaining('another recording')],
  ]);
});

test('where the folder cannot be written to, markers go to the spare folder and the user is told', async () => {
  const trace = await openSample('keyboard.pcapng');
  const [folder, spare] = [dirname(trace.facts.path), scratchFolder()];
  const book = bookOf(trace, spare);
  // Permissions would not stop root; a file in the folder's place stops everyone.
  renameSync(folder, `${spare}/moved`);
  writeFileSync(folder, '');
  book.add(undefined, [{ ...packet(1), text: 'mine' }]);
  expect(book.warnings).toEqual([expect.stringMatching(/^Markers are saved in .*, because .* cannot be written to/)]);
  expect(readdirSync(spare).filter((name) => name.endsWith('.markers.json'))).toHaveLength(1);
});

test('a long text is shortened', async () => {
  const book = bookOf(await openSample('keyboard.pcapng'));
  book.add(
    undefined,
    [1000, 1001].map((length, index) => ({ ...packet(index), text: 'a'.repeat(length) })),
  );
  expect(textsOf(book)).toEqual(['a'.repeat(1000), `${'a'.repeat(1000)}…`]);
});

test('a script that marks too much is cut off, and the rest is counted', () => {
  const markers = new Markers();
  for (let index = 0; index < MAX_MARKERS_PER_SCRIPT + 7; index++)
    markers.set('all.pevs', { ...packet(index), text: '' });
  expect(markers.counts()).toEqual([{ script: 'all.pevs', kept: MAX_MARKERS_PER_SCRIPT, omitted: 7 }]);
});
