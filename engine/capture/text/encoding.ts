export interface TextEncoding {
  name: 'utf8' | 'utf16le' | 'utf16be';
  markBytes: number;
}

/** Characters that no text file holds. */
// oxlint-disable-next-line no-control-regex
export const BINARY = /[\0-\x08]/;

/** What `detectEncoding` needs to see. */
export const ENCODING_SIGN_BYTES = 4;

/** Goes by the byte-order mark, or else by the zero bytes that ASCII has in UTF-16. */
export function detectEncoding([first, second, third, fourth]: Uint8Array): TextEncoding {
  if (first === 0xef && second === 0xbb && third === 0xbf) return { name: 'utf8', markBytes: 3 };
  if (first === 0xff && second === 0xfe) return { name: 'utf16le', markBytes: 2 };
  if (first === 0xfe && second === 0xff) return { name: 'utf16be', markBytes: 2 };
  if (first > 0 && second === 0 && third > 0 && fourth === 0) return { name: 'utf16le', markBytes: 0 };
  if (first === 0 && second > 0 && third === 0 && fourth > 0) return { name: 'utf16be', markBytes: 0 };
  return { name: 'utf8', markBytes: 0 };
}

/** Leaves out an odd byte at the end. */
export function decodeUtf16(bytes: Uint8Array, { name }: TextEncoding): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (name === 'utf16be' ? units.swap16() : units).toString('utf16le');
}

/** The head of a file as text, for recognition: up to any binary byte, and empty if that comes before a whole line. */
export function headText(head: Uint8Array): string {
  const encoding = detectEncoding(head);
  const body = head.subarray(encoding.markBytes);
  const text = encoding.name === 'utf8' ? Buffer.from(body).toString('utf8') : decodeUtf16(body, encoding);
  const end = text.search(BINARY);
  if (end < 0) return text;
  return /^[ -~\t\r\n]{16,}[\r\n]/.test(text) ? text.slice(0, end) : '';
}
