/** Declares a structure as a list of slots, and reads it into fields. Reading stops where the bytes do. */
import { bigEndian, littleEndian } from '../../common/bits.ts';
import { hex } from '../../common/number-text.ts';
import type { Field } from '../field.ts';
import { bytePreview, latin1, listed, type Names, printable, setBits } from './text.ts';

export type Show = (value: number) => string;

/** Some bits of a slot. */
interface Bits {
  name: string;
  low: number;
  count: number;
  show: Show;
}

export interface Slot {
  name: string;
  size: number;
  read(bytes: Uint8Array, at: number): Field;
}

export type Layout = readonly Slot[];

export const asHex: Show = (value) => hex(value);
export const asHex16: Show = (value) => hex(value, 4);
export const asHex32: Show = (value) => hex(value, 8);

export function oneOf(names: Names, otherwise: Show = asHex): Show {
  return (value) => names[value] ?? otherwise(value);
}

export function inUnits(unit: string, step = 1): Show {
  return (value) => `${value * step} ${unit}`;
}

export function bits(name: string, low: number, count: number, show: Show = String): Bits {
  return { name, low, count, show };
}

export function flag(name: string, bit: number): Bits {
  return bits(name, bit, 1);
}

function numberSlot(name: string, size: number, isBigEndian: boolean, show: Show, parts?: readonly Bits[]): Slot {
  const read = (bytes: Uint8Array, at: number): Field => {
    const value = (isBigEndian ? bigEndian : littleEndian)(bytes, at, size);
    const field: Field = { name, text: show(value), bitOffset: at * 8, bitLength: size * 8 };
    if (size <= 4) field.value = value;
    else if (!Number.isSafeInteger(value)) field.text = bytePreview(bytes.subarray(at, at + size));
    if (parts) {
      field.children = parts.map((part) => {
        const partValue = (value >>> part.low) % 2 ** part.count;
        const bitOffset = at * 8 + part.low;
        return { name: part.name, text: part.show(partValue), value: partValue, bitOffset, bitLength: part.count };
      });
    }
    return field;
  };
  return { name, size, read };
}

/** A little-endian number. */
export function uint(name: string, size: number, show: Show = String, parts?: readonly Bits[]): Slot {
  return numberSlot(name, size, false, show, parts);
}

/** A big-endian number, as in SCSI. */
export function uintBe(name: string, size: number, show: Show = String): Slot {
  return numberSlot(name, size, true, show);
}

/** A little-endian bitmap; `names` is keyed by bit number. */
export function flags(name: string, size: number, names: Names, otherParts: readonly Bits[] = []): Slot {
  const show: Show = (value) => `${hex(value, size * 2)} (${listed(setBits(value, names))})`;
  const parts = Object.entries(names).map(([bit, partName]) => flag(partName ?? bit, Number(bit)));
  return uint(name, size, show, [...parts, ...otherParts]);
}

export function block(name: string, size: number, show: (bytes: Uint8Array) => string = bytePreview): Slot {
  const read = (bytes: Uint8Array, at: number): Field => {
    const field: Field = { name, text: show(bytes.subarray(at, at + size)), bitOffset: at * 8, bitLength: size * 8 };
    if (size <= 4) field.value = littleEndian(bytes, at, size);
    return field;
  };
  return { name, size, read };
}

/** Text that is padded with spaces or NULs. */
export function paddedText(bytes: Uint8Array): string {
  return printable(latin1(bytes).replaceAll('\0', ' ').trim());
}

export function reserved(size: number): Slot {
  return block('Reserved', size);
}

export function sizeOf(layout: Layout): number {
  return layout.reduce((sum, slot) => sum + slot.size, 0);
}

export function readLayout(bytes: Uint8Array, layout: Layout, start = 0): Field[] {
  const fields: Field[] = [];
  let at = start;
  for (const slot of layout) {
    if (at + slot.size > bytes.length) break;
    fields.push(slot.read(bytes, at));
    at += slot.size;
  }
  return fields;
}

/** As many whole copies of `layout` as fit. */
export function readRepeated(bytes: Uint8Array, layout: Layout, start: number): Field[] {
  const fields: Field[] = [];
  const size = sizeOf(layout);
  for (let at = start; at + size <= bytes.length; at += size) fields.push(...readLayout(bytes, layout, at));
  return fields;
}

/** Whatever lies from `start` on, as one field or none. `end` may lie beyond the bytes at hand. */
export function readRest(bytes: Uint8Array, start: number, name = 'Data', end: number = bytes.length): Field[] {
  if (start >= end) return [];
  const [field] = end <= bytes.length ? readLayout(bytes, [block(name, end - start)], start) : [];
  const text = bytePreview(bytes.subarray(start), end - start);
  return [field ?? { name, text, bitOffset: start * 8, bitLength: (end - start) * 8 }];
}

/** The layout, and then any bytes that it does not cover. */
export function readWithRest(bytes: Uint8Array, layout: Layout, start = 0): Field[] {
  const fields = readLayout(bytes, layout, start);
  return [...fields, ...readRest(bytes, start + sizeOf(layout.slice(0, fields.length)))];
}

export function group(name: string, text: string, start: number, size: number, children: Field[]): Field {
  return { name, text, bitOffset: start * 8, bitLength: size * 8, children };
}

/** Moves fields that were read from a slice to their place in the whole. */
export function moved(fields: Field[], byteDistance: number): Field[] {
  for (const field of fields) {
    if (field.bitOffset !== undefined) field.bitOffset += byteDistance * 8;
    if (field.children) moved(field.children, byteDistance);
  }
  return fields;
}

/** The fields of that name at any depth, in the order shown. */
export function fieldsNamed(fields: readonly Field[], name: string, found: Field[] = []): Field[] {
  for (const field of fields) {
    if (field.name === name) found.push(field);
    if (field.children) fieldsNamed(field.children, name, found);
  }
  return found;
}

export function flagProblem(fields: readonly Field[], name: string, problem: string): void {
  const field = fieldsNamed(fields, name).at(0);
  if (field) field.problem ??= problem;
}
