/** Reads one descriptor and judges its length. */
import { hex } from '../../common/number-text.ts';
import type { Field } from '../field.ts';
import { group, type Layout, readLayout, readRest, sizeOf, uint } from './layout.ts';
import { byteCount } from './text.ts';

export const HEADER_BYTES = 2;

export interface DescriptorKind {
  name: string;
  /** What must follow bLength and bDescriptorType. */
  layout: Layout;
  /** What may follow that, all or nothing. */
  optional?: Layout;
  /** Reads a part of varying length. Without it, the length is fixed. */
  tail?(bytes: Uint8Array, start: number): Field[];
  /** The bLength that the descriptor's own counts call for. */
  expectedLength?(bytes: Uint8Array): number;
  /** A few words on a descriptor that has its whole `layout`. */
  gist?(bytes: Uint8Array): string;
}

/** A descriptor whose content is shown as bytes. */
export function opaqueKind(name: string, layout: Layout = []): DescriptorKind {
  return { name, layout, tail: readRest };
}

export function gistOf(kind: DescriptorKind, bytes: Uint8Array): string | undefined {
  return bytes.length >= HEADER_BYTES + sizeOf(kind.layout) ? kind.gist?.(bytes) : undefined;
}

/**
 * `available` starts at the descriptor. `room` is how many bytes its sender had for it: more than
 * `available.length` where the host or the recording cut it off.
 */
export function readDescriptor(available: Uint8Array, kind: DescriptorKind, room: number): Field {
  const length = available[0];
  // A length that cannot be followed leaves no way to tell where the descriptor ends.
  const bytes = length < HEADER_BYTES ? available : available.subarray(0, length);
  const layout = [
    uint('bLength', 1),
    uint('bDescriptorType', 1, (type) => `${hex(type)} (${kind.name})`),
    ...kind.layout,
    ...(kind.optional ?? []),
  ];
  const children = readLayout(bytes, layout);
  const end = sizeOf(layout.slice(0, children.length));
  const readTail = children.length === layout.length ? kind.tail : undefined;
  children.push(...(readTail ?? readRest)(bytes, end));
  const problem = lengthProblem(bytes, kind, room);
  if (problem) children[0].problem = problem;
  const isCut = !problem && bytes.length < length;
  const text = isCut ? `first ${bytes.length} of ${byteCount(length)}` : gistOf(kind, bytes);
  return group(`${kind.name} descriptor`, text ?? byteCount(bytes.length), 0, bytes.length, children);
}

/** A descriptor that is the whole answer to a request. */
export function readLoneDescriptor(bytes: Uint8Array, kind: DescriptorKind, isCutOff: boolean): Field[] {
  if (bytes.length === 0) return [];
  const descriptor = readDescriptor(bytes, kind, isCutOff ? Infinity : bytes.length);
  const surplus = bytes[0] < HEADER_BYTES ? [] : readRest(bytes, bytes[0]);
  for (const field of surplus) field.problem = `bLength is ${bytes[0]}, but ${byteCount(bytes.length)} were sent`;
  return [descriptor, ...surplus];
}

function lengthProblem(bytes: Uint8Array, kind: DescriptorKind, room: number): string | undefined {
  const length = bytes[0];
  const least = HEADER_BYTES + sizeOf(kind.layout);
  const most = least + sizeOf(kind.optional ?? []);
  if (length === 0) return 'bLength is 0, so nothing after it can be found';
  if (length < least) return `bLength is ${length}, but this descriptor needs ${byteCount(least)}`;
  if (length > room) return `bLength is ${length}, but there is room for only ${byteCount(room)}`;
  if (!kind.tail && length !== least && length !== most) {
    return `bLength is ${length}, but this descriptor has ${least === most ? least : `${least} or ${most}`} bytes`;
  }
  const expected = bytes.length >= least ? kind.expectedLength?.(bytes) : undefined;
  if (expected === undefined || expected === length) return undefined;
  return `bLength is ${length}, but its content calls for ${byteCount(expected)}`;
}
