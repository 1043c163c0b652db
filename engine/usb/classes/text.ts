/** How decoded values are worded. */
import { hexDigits, plural } from '../../common/number-text.ts';

export type Names = Readonly<Record<number, string | undefined>>;

export const PREVIEW_BYTES = 16;
const SHORT_PREVIEW_BYTES = 8;
/** Control characters, and the marks that reorder or break the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;
const ESCAPES: Readonly<Record<string, string | undefined>> = { '\0': '\\0', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

export function bcd(value: number): string {
  return `${hexDigits(value >> 8, 1)}.${hexDigits(value & 0xff, 2)}`;
}

/** Sizes in USB are written without a thousands separator. */
export function byteCount(count: number): string {
  return `${count} ${plural(count, 'byte')}`;
}

/** The first bytes in hex. `length` is that of the whole, of which `bytes` may be only the start. */
export function bytePreview(bytes: Uint8Array, length: number = bytes.length): string {
  const shown = Array.from(bytes.subarray(0, PREVIEW_BYTES), (byte) => hexDigits(byte, 2));
  return shown.length < length ? [...shown, `... (${byteCount(length)})`].join(' ') : shown.join(' ');
}

/** Text from a device, made safe for one line of a list or a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (one) => ESCAPES[one] ?? `\\u${hexDigits(one.charCodeAt(0), 4)}`);
}

export function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

export function utf16(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('utf16le');
}

/** The names of the bits that are set; `names` is keyed by bit number. */
export function setBits(value: number, names: Names): string[] {
  return Object.entries(names).flatMap(([bit, name]) => (name && (value >>> Number(bit)) & 1 ? [name] : []));
}

export function listed(items: string[], whenEmpty = 'none'): string {
  return items.length > 0 ? items.join(', ') : whenEmpty;
}

/** `GET_LINE_CODING` gives `Get line coding`. */
export function sentence(constant: string): string {
  return constant[0] + constant.slice(1).toLowerCase().replaceAll('_', ' ');
}

/** `subject: detail`, or the subject alone. */
export function detailed(subject: string, detail: string | false | undefined): string {
  return detail ? `${subject}: ${detail}` : subject;
}

/** As many bytes as suit a summary. */
export function shortPreview(bytes: Uint8Array, length: number = bytes.length): string {
  const shown = bytes.subarray(0, SHORT_PREVIEW_BYTES);
  return bytePreview(shown) + (shown.length > 0 && shown.length < length ? ' ...' : '');
}

/** Names that count up from `first`, written with `|` between them. An empty name leaves a gap. */
export function numbered(first: number, names: string): Names {
  return Object.fromEntries(names.split('|').flatMap((name, at) => (name ? [[first + at, name]] : [])));
}
