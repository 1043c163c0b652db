import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzzRuns } from '../../testing/fuzz.ts';
import { LineReader } from './line-reader.ts';

test('lines and their offsets do not depend on encoding, line ends or how the input is cut into pieces', () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom('a', ',', 'µ', '€', '😀'), minLength: 1 }), {
    minLength: 1,
  });
  const encodings = fc.constantFrom<BufferEncoding>('utf8', 'utf16le');
  const property = fc.property(
    texts,
    encodings,
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.integer({ min: 1, max: 9 }),
    (lines, encoding, end, step) => {
      const bytes = Buffer.from(`\ufeff${lines.join(end)}`, encoding);
      const seen: [string, number][] = [];
      const reader: LineReader = new LineReader((line) => seen.push([line, reader.offset]));
      for (let at = 0; at < bytes.length; at += step) reader.push(bytes.subarray(at, at + step));
      reader.finish();
      const offsetOf = (at: number) => Buffer.byteLength(`\ufeff${[...lines.slice(0, at), ''].join(end)}`, encoding);
      expect(seen).toEqual(lines.map((line, at) => [line, offsetOf(at)]));
    },
  );
  fc.assert(property, fuzzRuns(200));
});
