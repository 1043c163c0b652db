import { LIMITS } from '../syntax/limits.ts';
import { toText } from '../values/text.ts';
import { checkStringLength, type Value } from '../values/value.ts';
import { limitExceeded } from './script-error.ts';

interface Conversion {
  readonly letter: string;
  readonly left: boolean;
  readonly zeros: boolean;
  readonly prefixed: boolean;
  /** What stands before a signed number that is not negative. */
  readonly plus: string;
  readonly width: number;
  readonly precision: number | undefined;
}

/** Precision and the length modifiers `l` and `h` are not documented, and are taken as in C. */
const CONVERSION = /%(?:%|([-+ #0]*)([1-9]\d*)?(?:\.(\d*))?(?:ll?|h)?([diuoxXcs]))/g;
const MOST_CACHED = 512;
const parsed = new Map<string, (string | Conversion)[]>();

function parse(format: string): (string | Conversion)[] {
  const parts: (string | Conversion)[] = [];
  let end = 0;
  for (const match of format.matchAll(CONVERSION)) {
    const [whole, flags, width = '0', precision, letter] = match as (string | undefined)[];
    parts.push(format.slice(end, match.index));
    end = match.index + whole!.length;
    if (letter === undefined || flags === undefined) {
      parts.push('%');
      continue;
    }
    if (Math.max(Number(width), Number(precision ?? 0)) > LIMITS.formatWidth) {
      throw limitExceeded('A format width', LIMITS.formatWidth, 'characters');
    }
    parts.push({
      letter,
      left: flags.includes('-'),
      zeros: flags.includes('0'),
      prefixed: flags.includes('#'),
      plus: ['+', ' '].find((flag) => flags.includes(flag)) ?? '',
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
    });
  }
  parts.push(format.slice(end));
  return parts.filter((part) => part !== '');
}

function pad({ left, zeros, width }: Conversion, prefix: string, body: string): string {
  if (left) return (prefix + body).padEnd(width);
  return zeros ? prefix + body.padStart(width - prefix.length, '0') : (prefix + body).padStart(width);
}

function convertInteger(conversion: Conversion, value: number): string {
  const { letter, precision } = conversion;
  const signed = letter === 'd' || letter === 'i';
  const radix = letter === 'o' ? 8 : letter === 'x' || letter === 'X' ? 16 : 10;
  let digits = (signed ? Math.abs(value) : value >>> 0).toString(radix);
  if (letter === 'X') digits = digits.toUpperCase();
  let prefix = '';
  if (signed) prefix = value < 0 ? '-' : conversion.plus;
  else if (conversion.prefixed && value !== 0 && radix !== 10) prefix = radix === 8 ? '0' : `0${letter}`;
  if (precision === undefined) return pad(conversion, prefix, digits);
  return pad({ ...conversion, zeros: false }, prefix, digits.padStart(precision - (prefix === '0' ? 1 : 0), '0'));
}

function convert(conversion: Conversion, value: Value): string {
  const { letter } = conversion;
  if (letter === 's') return pad(conversion, '', toText(value).slice(0, conversion.precision));
  // Zeros in front of a missing number would pass for a real 0.
  if (typeof value !== 'number') return pad({ ...conversion, zeros: false }, '', toText(value));
  if (letter !== 'c') return convertInteger(conversion, value);
  return pad(conversion, '', (value & 0xff) === 0 ? '' : String.fromCharCode(value & 0xff));
}

/** Fills printf-style conversions. One that is not known stays as text, and one that lacks a value prints null. */
export function formatValues(format: Value, values: readonly Value[]): Value {
  if (typeof format !== 'string') return null;
  let parts = parsed.get(format);
  if (parts === undefined) {
    if (parsed.size === MOST_CACHED) parsed.clear();
    parts = parse(format);
    if (format.length <= LIMITS.formatWidth) parsed.set(format, parts);
  }
  let text = '';
  let next = 0;
  for (const part of parts) {
    text += typeof part === 'string' ? part : convert(part, values[next++] ?? null);
    checkStringLength(text.length);
  }
  return text;
}
