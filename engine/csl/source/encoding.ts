import { isUtf8 } from 'node:buffer';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';
type LineEnd = '\n' | '\r\n' | '\r';

/** How a text was stored. It is plain data, and with the text it gives back the same bytes. */
export interface TextFormat {
  readonly encoding: Encoding;
  readonly bom: boolean;
  /** The commonest line end. */
  readonly lineEnd: LineEnd;
  readonly mixedLineEnds: boolean;
  /** Bytes after the text, such as the Ctrl-Z of DOS editors. */
  readonly trailer: readonly number[];
}

interface DecodedText {
  /** With its line ends as they were. */
  readonly text: string;
  readonly format: TextFormat;
}

export class UnencodableTextError extends Error {
  override readonly name = 'UnencodableTextError';
}

const BOMS: Record<Encoding, readonly number[]> = {
  'utf-8': [0xef, 0xbb, 0xbf],
  'utf-16le': [0xff, 0xfe],
  'utf-16be': [0xfe, 0xff],
  'windows-1252': [],
};
const CTRL_Z = '\x1a';
const LINE_END = /\r\n?|\n/g;
/** Bytes 0x80 to 0x9F. The five unassigned ones stand for themselves, as in Windows, so that any file survives a save. */
const WINDOWS_1252_BLOCK = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** UTF-16 without a mark shows in the zero half of each ASCII character. */
function guessUtf16(bytes: Uint8Array): Encoding | undefined {
  const sample = bytes.subarray(0, 4096);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index & 1] += byte === 0 ? 1 : 0));
  if (Math.abs(zeros[0] - zeros[1]) * 8 <= sample.length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeAs(encoding: Encoding, bytes: Uint8Array): string {
  const copy = Buffer.from(bytes);
  if (encoding === 'utf-16be') return copy.swap16().toString('utf16le');
  if (encoding !== 'windows-1252') return copy.toString(encoding);
  return copy.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252_BLOCK[byte.charCodeAt(0) - 0x80]);
}

function encodeAs(encoding: Encoding, text: string): Buffer {
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  if (encoding !== 'windows-1252') return Buffer.from(text, encoding);
  const latin1 = text.replace(/[\x80-\x9f\u0100-\u{10ffff}]/gu, (character, offset: number) => {
    const index = WINDOWS_1252_BLOCK.indexOf(character);
    if (index >= 0) return String.fromCharCode(0x80 + index);
    const line = text.slice(0, offset).split(LINE_END).length;
    throw new UnencodableTextError(`Windows-1252 cannot store "${character}" on line ${line}. Save the file as UTF-8.`);
  });
  return Buffer.from(latin1, 'latin1');
}

/** Reads UTF-8 and UTF-16, with or without a byte-order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const marked = (['utf-8', 'utf-16le', 'utf-16be'] as const).find((name) =>
    BOMS[name].every((byte, index) => bytes[index] === byte),
  );
  const body = bytes.subarray(marked === undefined ? 0 : BOMS[marked].length);
  let encoding = marked ?? guessUtf16(body) ?? 'utf-8';
  if (encoding === 'utf-8' && !isUtf8(body)) encoding = 'windows-1252';

  const unit = encoding.startsWith('utf-16') ? 2 : 1;
  const wholeUnits = body.length - (body.length % unit);
  const decoded = decodeAs(encoding, body.subarray(0, wholeUnits));
  let length = decoded.length;
  while (decoded[length - 1] === CTRL_Z) length--;
  const text = decoded.slice(0, length);
  const trailer = [...body.subarray(wholeUnits - (decoded.length - length) * unit)];

  const counts = new Map<string, number>();
  for (const end of text.match(LINE_END) ?? []) counts.set(end, (counts.get(end) ?? 0) + 1);
  const lineEnd = ([...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '\n') as LineEnd;
  return { text, format: { encoding, bom: marked !== undefined, lineEnd, mixedLineEnds: counts.size > 1, trailer } };
}

/** The inverse of `decodeText`. Line ends become the format's, unless it had a mix. Throws `UnencodableTextError`. */
export function encodeText(text: string, format: TextFormat): Uint8Array {
  const { encoding } = format;
  // A Windows-1252 file has a mark only if it claimed to be UTF-8 and was not.
  const bom = format.bom ? BOMS[encoding === 'windows-1252' ? 'utf-8' : encoding] : [];
  const body = encodeAs(encoding, format.mixedLineEnds ? text : text.replace(LINE_END, format.lineEnd));
  return Buffer.concat([Uint8Array.from(bom), body, Uint8Array.from(format.trailer)]);
}
