/** Runs the standard checks over synthesized and altered captures. */
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { encodeNote } from '../../../engine/capture/pcap/bus-notes.ts';
import { atMicroseconds, pcapFile, type PcapRecord, pcapRecords } from '../../../engine/capture/pcap/testing/files.ts';
import type { DeviceModel } from '../../../engine/synth/devices/device-model.ts';
import { enumerate, type EnumerationOptions } from '../../../engine/synth/devices/enumeration.ts';
import type { Port } from '../../../engine/synth/usb2/port.ts';
import { attach } from '../../../engine/synth/usb2/samples.ts';
import type { WireOptions } from '../../../engine/synth/usb2/wire.ts';
import { capturePath } from '../../../engine/testing/captures.ts';
import { openBytes } from '../../../engine/testing/traces.ts';
import { firstPacketOf } from '../../../engine/trace/hierarchy.ts';
import type { Trace } from '../../../engine/trace/trace.ts';
import { type EventRef, NONE } from '../../../engine/trace/vocabulary.ts';
import type { Host } from '../../../engine/vse/host.ts';
import { DiagnosticLog } from '../../../engine/vse/run/diagnostics.ts';
import { type LoadedProgram, loadProgram } from '../../../engine/vse/run/load-program.ts';
import { ScriptRun } from '../../../engine/vse/run/script-run.ts';
import { scriptName, standardChecks } from '../../../engine/vse/script-library.ts';
import { runFile, type TestOptions } from '../../../engine/vse/testing/run.ts';

const PATHS = new Map(standardChecks().map((path) => [scriptName(path), path]));

/** Those that give a verdict, but for the USB 3 link's, which have their own tests. */
export const CHECKS: string[] = [...PATHS]
  .filter(([, path]) => !/[\\/](usb3|reports)[\\/][^\\/]+$/.test(path))
  .map(([name]) => name);

/** `marked` holds the first packet of each finding's event, or on the host's side its transfer. */
export function check(trace: Trace, name: string, options?: TestOptions) {
  const result = runFile(trace, PATHS.get(name) as string, options);
  expect(result.problems).toEqual([]);
  return { ...result, marked: findingsOf(trace, result.markers) };
}

function findingsOf(trace: Trace, markers: (EventRef & { text: string })[]): number[] {
  return markers
    .filter(({ text }) => !text.startsWith('Warning: '))
    .map(({ level, index }) =>
      firstPacketOf(trace, level, index) === NONE ? index : firstPacketOf(trace, level, index),
    );
}

/** Compiled once, since every test runs every check. */
const programs = new Map<string, LoadedProgram>();

function findingsIfFailed(trace: Trace, name: string): number[] | undefined {
  const log = new DiagnosticLog(true);
  const program = programs.get(name) ?? (loadProgram(PATHS.get(name) as string, {}, log) as LoadedProgram);
  programs.set(name, program);
  const markers: (EventRef & { text: string })[] = [];
  const host: Partial<Host> = {
    mark: (event, text) => void markers.push({ ...event, text }),
    report() {},
    progress() {},
    shouldStop: () => false,
  };
  const { verdict } = new ScriptRun(trace, program, host as Host, { wantsGlobals: false }, log).perform();
  const problems = log.all().filter(({ severity }) => severity !== 'info');
  expect(problems.map(({ line, message }) => `${name}:${line}: ${message}`).join()).toBe('');
  return verdict === 'FAILED' ? findingsOf(trace, markers) : undefined;
}

/** What each check that fails has marked. */
export function failures(trace: Trace): Record<string, number[]> {
  return Object.fromEntries(CHECKS.map((name) => [name, findingsIfFailed(trace, name)]).filter(([, marked]) => marked));
}

export function enumerated(model: DeviceModel, wire: WireOptions, options?: EnumerationOptions): Port {
  const port = attach(wire);
  enumerate(port, model, 5, options);
  return port;
}

export function traceOf(port: Port): Promise<Trace> {
  port.wire.skipFrames(2);
  return openBytes(port.wire.finish());
}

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
