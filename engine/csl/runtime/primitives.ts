import type { PrimitiveName } from '../catalogue/primitives.ts';
import type { Builtin } from '../embedding.ts';
import { toText } from '../values/text.ts';
import {
  checkListLength,
  checkStringLength,
  isTrue,
  List,
  Raw,
  RowMap,
  typeName,
  type TypeName,
  type Value,
} from '../values/value.ts';
import type { BitCursor } from './bit-cursor.ts';
import { formatValues } from './format.ts';

function makeMap(rows: Value): Value {
  if (!(rows instanceof List)) return null;
  const byKey = new Map<number | string, List>();
  for (const row of rows.toArray()) {
    if (!(row instanceof List)) return null;
    const key = row.at(0);
    if (typeof key === 'object') return null;
    // The first row wins, as in the table scan that a map replaces.
    if (!byKey.has(key)) byKey.set(key, row);
  }
  return new RowMap(byKey);
}

function makeArray(contents: Value): Value {
  if (contents instanceof List) return List.of(contents.toArray(), true);
  const length = contents instanceof Raw ? contents.length : (contents ?? 0);
  if (typeof length !== 'number' || length < 0) return null;
  checkListLength(length);
  return List.of(contents instanceof Raw ? Array.from(contents.bytes) : Array<Value>(length).fill(null), true);
}

function rgb(red: Value, green: Value, blue: Value): Value {
  if (typeof red !== 'number' || typeof green !== 'number' || typeof blue !== 'number') return null;
  return (red & 0xff) | ((green & 0xff) << 8) | ((blue & 0xff) << 16);
}

function traceText(values: readonly Value[]): string {
  let text = '';
  for (const value of values) {
    text += typeof value === 'number' ? (value >>> 0).toString(16).toUpperCase() : toText(value);
    checkStringLength(text.length);
  }
  return text;
}

function typeTest(type: TypeName): Builtin {
  return (value) => (typeName(value) === type ? 1 : 0);
}

/** The primitives of one run. `Call` and `Resolve` need the script's names, and so are the instance's. */
export function createPrimitives(
  cursor: BitCursor,
  onTrace: (text: string) => void,
): Record<Exclude<PrimitiveName, 'Call' | 'Resolve'>, Builtin> {
  return {
    Format: (format, value) => formatValues(format, [value]),
    FormatEx: (format, ...values) => formatValues(format, values),
    GetNBits: (source, offset, count) => cursor.get(source, offset, count),
    NextNBits: (count) => cursor.next(count),
    PeekNBits: (count) => cursor.peek(count),
    GetBitOffset: () => cursor.offset | 0,
    SetFieldByteOrder(little) {
      cursor.littleEndian = isTrue(little);
      return null;
    },
    GetFieldByteOrder: () => (cursor.littleEndian ? 1 : 0),
    Trace(...values) {
      onTrace(traceText(values));
      return null;
    },
    RGB: rgb,
    Map: makeMap,
    Array: makeArray,
    IsMap: typeTest('map'),
    IsList: typeTest('list'),
    IsArray: typeTest('array'),
    IsInteger: typeTest('integer'),
    IsString: typeTest('string'),
    IsRaw: typeTest('raw'),
    IsNull: typeTest('null'),
  };
}
