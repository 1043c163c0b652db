import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { fuzzRuns } from '../../testing/fuzz.ts';
import { decodeText, encodeText } from './encoding.ts';

const TEXT = 'set a = "5 µs – café €";\r\nset b = 2;\r\n';

it.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', false],
  ['utf-16le', true],
  ['utf-16be', false],
  ['utf-16be', true],
  ['windows-1252', false],
])('reads and writes %s (mark: %s), with or without a Ctrl-Z', (encoding, bom) => {
  for (const end of ['', '\x1a']) {
    const bytes = iconv.encode(TEXT + end, encoding, { addBOM: bom });
    const { text, format } = decodeText(bytes);
    expect({ text, ...format }).toMatchObject({ text: TEXT, encoding, bom, lineEnd: '\r\n' });
    expect(encodeText(text.replaceAll('\r\n', '\n'), format)).toEqual(bytes);
  }
});

it('gives back any bytes unchanged', () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 10, 13, 26, 0xfe, 0xff));
  const property = fc.property(fc.constantFrom([], [0xff, 0xfe], [0xef, 0xbb, 0xbf]), fc.array(byte), (mark, body) => {
    const { text, format } = decodeText(Uint8Array.of(...mark, ...body));
    expect([...encodeText(text, format)]).toEqual([...mark, ...body]);
  });
  fc.assert(property, fuzzRuns(500));
});

it('refuses to lose a character that the encoding lacks', () => {
  const { format } = decodeText(Uint8Array.of(0xe9));
  expect(() => encodeText('a\nΩ', format)).toThrow('cannot store "Ω" on line 2');
});
