/** Collects, as fields, what a decoder adds while it runs over one transfer. */
import { bigEndian, littleEndian } from '../../common/bits.ts';
import { limitExceeded } from '../../csl/runtime/script-error.ts';
import { toText } from '../../csl/values/text.ts';
import { List, Raw, type Value } from '../../csl/values/value.ts';
import { bytePreview, printable } from '../../usb/classes/text.ts';
import type { Field } from '../../usb/field.ts';
import { CellOption } from '../catalogue/decoder-modules.ts';

const MOST_FIELDS = 100_000;
const LONGEST_TEXT = 4096;
const DEEPEST_BLOCK = 32;
const ERROR_PREFIX = 'e#';
const UNEXPLAINED = 'The decoder marks this field as wrong';
const NUMBER = /^(-?\d{1,10}|0x[\da-f]{1,8})$/i;
const UNNAMED: ReadonlyMap<string, string> = new Map([
  ['RESERVED', 'Reserved'],
  ['DATA_BLOCK', 'Data'],
  ['STRING', 'Note'],
  ['CAPTION', 'Caption'],
]);

type Place = Pick<Field, 'bitOffset' | 'bitLength' | 'value'>;

export class FieldRecorder {
  readonly fields: Field[] = [];
  /** The fields that belong in a summary. */
  readonly headline: Field[] = [];
  /** Set by the readers, for the next AddPayLoadCell. */
  lastRead: Place = {};
  private readonly openBlocks: Field[][] = [];
  private count = 0;
  private baseOffset = 0;
  private isBigEndian = false;

  constructor(private readonly bytes: Uint8Array) {}

  addCell([name, text, tooltip, ...options]: Value[], place?: Place): Field {
    const shown = toText(text);
    const isMarked = shown.startsWith(ERROR_PREFIX);
    const field: Field = {
      name: oneLine(toText(name)),
      text: oneLine(shown.slice(isMarked ? ERROR_PREFIX.length : 0)),
      ...place,
    };
    if (field.bitLength === undefined && NUMBER.test(field.text)) field.value = Number(field.text);
    if (isMarked || options.includes(CellOption.Error) || options.includes(CellOption.Warning)) {
      field.problem = oneLine(toText(tooltip)) || UNEXPLAINED;
    }
    if (++this.count > MOST_FIELDS) throw limitExceeded('The decode of one transfer', MOST_FIELDS, 'fields');
    (this.openBlocks.at(-1) ?? this.fields).push(field);
    const isDetail = options.includes(CellOption.Hidden) || options.includes(CellOption.Expanded);
    if (!isDetail) this.headline.push(field);
    return field;
  }

  beginBlock(cell: Value[]): void {
    if (this.openBlocks.length === DEEPEST_BLOCK)
      throw limitExceeded('The nesting of cell blocks', DEEPEST_BLOCK, 'levels');
    this.openBlocks.push((this.addCell(cell).children = []));
  }

  endBlock(): void {
    this.openBlocks.pop();
  }

  addData(data: Value): void {
    const bytes =
      data instanceof List
        ? Uint8Array.from(data.toArray(), (item) => (typeof item === 'number' ? item : 0))
        : data instanceof Raw && data.bytes;
    if (bytes)
      this.addCell(['Data', bytePreview(bytes), null]).value =
        bytes.length <= 4 ? littleEndian(bytes, 0, bytes.length) : undefined;
  }

  /** Some names are instructions and not fields. */
  addEntry([name, bitLength, bitOffset, text, tooltip, , ...options]: Value[]): void {
    const label = toText(name);
    const offset = typeof bitOffset === 'number' ? bitOffset : 0;
    if (label === 'FIELD_INIT') this.baseOffset = offset;
    else if (label === 'BYTE_ORDER') this.isBigEndian = text === 'MSB_LSB';
    else if (label === 'WARNING') this.addCell(['Warning', text, text, CellOption.Warning]);
    else if (label !== 'SEPARATOR' && label !== 'DESCRIPTION_MODE') {
      const place = typeof bitLength === 'number' ? this.placeAt(this.baseOffset + offset, bitLength) : undefined;
      this.addCell([UNNAMED.get(label) ?? label, text, tooltip, ...options], place);
    }
  }

  /** Whole bytes follow the byte order. Any other run of bits is read as NextNBits would, from the top bit down. */
  private placeAt(bitOffset: number, bitLength: number): Place | undefined {
    const { bytes } = this;
    if (bitLength <= 0) return undefined;
    if (bitOffset < 0 || bitOffset + bitLength > bytes.length * 8) return { bitLength };
    if (bitLength > 32) return { bitOffset, bitLength };
    const at = bitOffset >> 3;
    if ((bitOffset | bitLength) % 8 === 0) {
      return { bitOffset, bitLength, value: (this.isBigEndian ? bigEndian : littleEndian)(bytes, at, bitLength / 8) };
    }
    const below = 40 - (bitOffset & 7) - bitLength;
    return { bitOffset, bitLength, value: Math.floor(bigEndian(bytes, at, 5) / 2 ** below) % 2 ** bitLength };
  }
}

export function oneLine(text: string): string {
  return printable(
    text
      .slice(0, LONGEST_TEXT)
      .trim()
      .replace(/[\t\r\n]+/g, ' '),
  );
}
