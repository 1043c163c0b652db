/** Captures that a test has changed or written packet by packet. */
import { readFileSync } from 'node:fs';
import { encodeNote } from '../../../engine/capture/pcap/bus-notes.ts';
import { atMicroseconds, pcapFile, type PcapRecord, pcapRecords } from '../../../engine/capture/pcap/testing/files.ts';
import { capturePath } from '../../../engine/testing/captures.ts';
import { openBytes } from '../../../engine/testing/traces.ts';
import type { Trace } from '../../../engine/trace/trace.ts';

const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;

const ENHANCED_PACKET = 6;
const NOTE_TEXT_OFFSET = 28 + encodeNote('').length;

export interface Note {
  ns: number;
  text: string;
}

/** A classic pcap file of the real captures, after `alter` has changed its list of packets. */
export function altered(name: string, alter: (packets: PcapRecord[]) => unknown): Promise<Trace> {
  const file = readFileSync(capturePath(name));
  const isLittle = file[0] !== 0xa1;
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const packets: PcapRecord[] = [];
  for (let at = FILE_HEADER_BYTES; at < file.length;) {
    const [seconds, fraction, length] = [0, 4, 8].map((field) => view.getUint32(at + field, isLittle));
    at += RECORD_HEADER_BYTES + length;
    packets.push({ seconds, fraction, bytes: file.subarray(at - length, at) });
  }
  alter(packets);
  return openBytes(Buffer.concat([file.subarray(0, FILE_HEADER_BYTES), ...pcapRecords(packets, isLittle)]));
}

/** A real pcapng file from usb-sniffer, after `alter` has changed its list of bus notes. Packets stay as they are. */
export function withNotes(name: string, alter: (notes: Note[]) => unknown): Promise<Trace> {
  const file = readFileSync(capturePath(name));
  const blocks: { ns: number; bytes: Buffer }[] = [];
  const notes: Note[] = [];
  for (let at = 0; at < file.length; at += file.readUInt32LE(at + 4)) {
    const bytes = file.subarray(at, at + file.readUInt32LE(at + 4));
    const isRecord = bytes.readUInt32LE(0) === ENHANCED_PACKET;
    const ns = isRecord ? bytes.readUInt32LE(12) * 2 ** 32 + bytes.readUInt32LE(16) : -1;
    if (!isRecord || bytes.readUInt32LE(8) === 0) blocks.push({ ns, bytes });
    else notes.push({ ns, text: bytes.toString('latin1', NOTE_TEXT_OFFSET, 28 + bytes.readUInt32LE(20)) });
  }
  alter(notes);
  const all = [...notes.map((note) => ({ ns: note.ns, bytes: noteBlock(note) })), ...blocks];
  return openBytes(Buffer.concat(all.sort((left, right) => left.ns - right.ns).map(({ bytes }) => bytes)));
}

function noteBlock({ ns, text }: Note): Buffer {
  const record = encodeNote(text);
  const { length } = record;
  const block = Buffer.alloc(32 + Math.ceil(length / 4) * 4);
  const fields = [ENHANCED_PACKET, block.length, 1, Math.floor(ns / 2 ** 32), ns % 2 ** 32, length, length];
  fields.forEach((value, field) => block.writeUInt32LE(value, field * 4));
  block.set(record, 28);
  block.writeUInt32LE(block.length, block.length - 4);
  return block;
}

/** Link type 288, as a person would write it by hand: no speed, and a packet every `stepUs`. */
export function handWritten(packets: Uint8Array[], stepUs: number): Promise<Trace> {
  return openBytes(pcapFile(packets.map((bytes, at) => atMicroseconds(at * stepUs, bytes))));
}
