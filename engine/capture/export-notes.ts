/**
 * What Busproof's own pcapng files state beside their packets. The block type is one that pcapng leaves to
 * applications, so other tools skip it and show the packets alone. A body is eight little-endian words:
 * magic, version | kind << 8 | code << 16, bus, nanoseconds, seconds (a double), value (a double).
 */
import { BusCondition, PacketNote } from '../trace/vocabulary.ts';
import { CaptureError } from './format.ts';
import type { RecordSink, Timestamp } from './records.ts';

export const EXPORT_NOTE_BLOCK = 0x80425046;
export const EXPORT_VERSION = 1;

const MAGIC = 0x66705342;
const BODY_BYTES = 32;

export enum NoteKind {
  /** `code` is the `BusCondition`, and `value` its duration in nanoseconds. */
  Condition = 1,
  /** `code` is the `PacketNote`. */
  Gap = 2,
  AnalyzerFault = 3,
  /** `value` is the step of the original timestamps; `code` holds `Caveat` bits. */
  Origin = 4,
}

export enum Caveat {
  Filtered = 1,
  SourceDamaged = 2,
}

export interface ExportNote extends Timestamp {
  kind: NoteKind;
  code: number;
  bus: number;
  value: number;
}

export function encodeExportNote(note: ExportNote): Uint8Array {
  const body = Buffer.alloc(BODY_BYTES);
  body.writeUInt32LE(MAGIC, 0);
  body.writeUInt32LE(EXPORT_VERSION | (note.kind << 8) | (note.code << 16), 4);
  body.writeUInt32LE(note.bus, 8);
  body.writeUInt32LE(note.nanoseconds, 12);
  body.writeDoubleLE(note.seconds, 16);
  body.writeDoubleLE(note.value, 24);
  return body;
}

/** A block of the same type from another application is ignored. */
export function readExportNote(sink: RecordSink, bytes: Uint8Array): void {
  const body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (body.length < BODY_BYTES || body.readUInt32LE(0) !== MAGIC) return;
  if (body[4] > EXPORT_VERSION) {
    throw new CaptureError(`This file is in export format ${body[4]}, from a newer Busproof. Update to read it.`);
  }
  const kind: NoteKind = body[5];
  const code = body.readUInt16LE(6);
  const bus = body[8];
  const time = { seconds: body.readDoubleLE(16), nanoseconds: body.readUInt32LE(12) };
  const value = body.readDoubleLE(24);
  if (!Number.isSafeInteger(time.seconds) || time.nanoseconds >= 1e9 || !(value >= 0 && value < Infinity)) {
    sink.warn('A note about the bus in this exported file is damaged, and was left out.');
  } else if (kind === NoteKind.Condition && code in BusCondition) {
    sink.busCondition({ ...time, bus, condition: code, durationNs: value });
  } else if (kind === NoteKind.Gap && (code === PacketNote.FoldedBefore || code === PacketNote.LostBefore)) {
    sink.gap(bus, time, code);
  } else if (kind === NoteKind.AnalyzerFault) {
    sink.analyzerFault(bus);
  } else if (kind === NoteKind.Origin) {
    sink.describe('Busproof export', value);
    if (code & Caveat.Filtered) sink.warn('This file holds a selection of the events of another trace.');
    if (code & Caveat.SourceDamaged) sink.warn('This file was exported from the readable part of a damaged capture.');
  }
}
