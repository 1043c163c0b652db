/** The bits of a USB 2 packet's `in.Errors` that no packet shows by itself, because they depend on those around it. */
import { dataPacketOfTransaction, lastPacketOfTransaction } from '../../trace/hierarchy.ts';
import { packetPayloadLength } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { durationNsOf, timeNsOf } from '../../trace/times.ts';
import type { Trace } from '../../trace/trace.ts';
import { sofFrame } from '../../trace/usb2-fields.ts';
import {
  isUsb3Kind,
  Level,
  NONE,
  PacketError,
  PacketKind,
  PacketNote,
  Pid,
  Speed,
  TransactionError,
  TransactionFlag,
} from '../../trace/vocabulary.ts';
import { oncePerTrace } from '../once-per-trace.ts';

const BABBLE_START = 1 << 7;
const BABBLE_END = 1 << 8;
const FRAME_LENGTH = 1 << 9;
const HANDSHAKE_TIMEOUT = 1 << 10;
const FRAME_SEQUENCE = 1 << 13;
/** Shifted down by this, the bits above fit into a byte. */
const LOWEST_BIT = 7;

const FAULT_NAMES: [number, string][] = [
  [BABBLE_START, 'Babble: starts too late in the frame'],
  [BABBLE_END, 'Babble: too long for the frame or the endpoint'],
  [FRAME_LENGTH, 'Wrong frame length'],
  [HANDSHAKE_TIMEOUT, 'Handshake time-out'],
  [FRAME_SEQUENCE, 'Frame number out of sequence'],
];
const EVENTS_PER_STEP = 4096;

const FRAME_NUMBERS = 2048;
/** The host's clock may be off by 500 ppm (USB 2.0, 7.1.12), and the sniffer's is granted as much. */
const CLOCK_TOLERANCE = 0.001;
/** The clock of some sniffers loses a 60 MHz tick with each packet. */
const LOST_PER_PACKET_NS = 1000 / 60;
/** A longer pause in the SOFs is a suspend or a reset, which many captures do not record (USB 2.0, 7.1.7.6). */
const LONGEST_PAUSE_MS = 3;
/** The bus must be idle from the EOF2 point, 64 or 10 bit times before the next SOF (USB 2.0, 11.2.5). */
const HIGH_SPEED = { periodNs: 125_000, sofsPerFrame: 8, eof2Ns: 64 / 0.48 };
const FULL_SPEED = { periodNs: 1_000_000, sofsPerFrame: 1, eof2Ns: 10 / 0.012 };

/** The latest sound SOF of a bus. */
interface Frame {
  timing: typeof HIGH_SPEED;
  packet: number;
  startNs: number;
  number: number;
  /** SOFs with this number so far. */
  sofs: number;
  /** Whether the SOF that began this number was seen. */
  isSeenWhole: boolean;
}

type Flag = (packet: number, fault: number) => void;

class BusFaults {
  private readonly frames: (Frame | undefined)[] = [];

  constructor(
    private readonly trace: Trace,
    private readonly flag: Flag,
  ) {}

  /** The packets must come in order. */
  examinePackets(first: number, end: number): void {
    for (let packet = first; packet < end; packet++) this.examinePacket(packet);
  }

  examineTransactions(first: number, end: number): void {
    for (let transaction = first; transaction < end; transaction++) this.examineTransaction(transaction);
  }

  private examinePacket(packet: number): void {
    const { trace, frames } = this;
    const chunk = trace.packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    const kind: PacketKind = chunk.kind[row];
    const bus = chunk.bus[row];
    if (isUsb3Kind(kind)) return;
    // SOFs stop in a reset or a suspend, and any may lie in a gap of the recording or in a damaged packet.
    const isBreak = kind === PacketKind.BusCondition || kind === PacketKind.Other;
    const isBadSof = kind === PacketKind.Sof && chunk.errors[row] !== 0;
    if (isBreak || isBadSof || chunk.notes[row] & (PacketNote.FoldedBefore | PacketNote.LostBefore)) {
      frames[bus] = undefined;
    }
    if (isBreak || isBadSof) return;
    const frame = frames[bus];
    if (kind === PacketKind.Sof) frames[bus] = this.nextFrame(packet, frame);
    else if (frame && !trace.facts.hasUnrealTimes) this.examineFit(packet, frame);
  }

  private nextFrame(sof: number, before: Frame | undefined): Frame {
    const { fields, speed } = this.trace.packets.chunkOf(sof);
    const timing = speed[sof & ROW_MASK] === Speed.High ? HIGH_SPEED : FULL_SPEED;
    const number = sofFrame(fields[sof & ROW_MASK]);
    const frame = {
      timing,
      packet: sof,
      startNs: timeNsOf(this.trace, Level.Packet, sof),
      number,
      sofs: 1,
      isSeenWhole: false,
    };
    if (before?.timing !== timing) return frame;
    const { hasUnrealTimes, timeResolutionNs } = this.trace.facts;
    const framesOn = (number - before.number + FRAME_NUMBERS) % FRAME_NUMBERS;
    const lengthNs = frame.startNs - before.startNs;
    if ((hasUnrealTimes ? framesOn : lengthNs / FULL_SPEED.periodNs) > LONGEST_PAUSE_MS) return frame;

    if (framesOn === 0) {
      frame.sofs += before.sofs;
      frame.isSeenWhole = before.isSeenWhole;
      if (frame.sofs > timing.sofsPerFrame) this.flag(sof, FRAME_SEQUENCE);
    } else {
      frame.isSeenWhole = framesOn === 1;
      if (!frame.isSeenWhole || (before.isSeenWhole && before.sofs < timing.sofsPerFrame)) {
        this.flag(sof, FRAME_SEQUENCE);
      }
    }
    const excess = Math.max(
      lengthNs - timing.periodNs,
      timing.periodNs - lengthNs - (sof - before.packet) * LOST_PER_PACKET_NS,
    );
    if (!hasUnrealTimes && excess > timing.periodNs * CLOCK_TOLERANCE + timeResolutionNs) this.flag(sof, FRAME_LENGTH);
    return frame;
  }

  /** A packet after the frame's end is not judged: the sniffer may have missed the next SOF. */
  private examineFit(packet: number, { startNs, timing }: Frame): void {
    const { trace } = this;
    const start = timeNsOf(trace, Level.Packet, packet) - startNs;
    if (start >= timing.periodNs) return;
    const latest = timing.periodNs - timing.eof2Ns + trace.facts.timeResolutionNs;
    if (start > latest) this.flag(packet, BABBLE_START);
    if (start + durationNsOf(trace, Level.Packet, packet) > latest) this.flag(packet, BABBLE_END);
  }

  private examineTransaction(transaction: number): void {
    const { trace } = this;
    const { flags, error, handshake, pipe, token } = trace.transactions.chunkOf(transaction);
    const row = transaction & ROW_MASK;
    if (flags[row] & TransactionFlag.Usb3) return;
    if (error[row] === TransactionError.Turnaround && handshake[row] === Pid.None) {
      const last = lastPacketOfTransaction(trace, transaction);
      // What follows may be the answer, garbled.
      if (!this.isDamaged(last + 1)) this.flag(last, HANDSHAKE_TIMEOUT);
    }
    const data = token[row] === Pid.In ? dataPacketOfTransaction(trace, transaction) : NONE;
    if (data === NONE) return;
    const { maxPacketSize } = trace.pipes[pipe[row]];
    if (maxPacketSize > 0 && packetPayloadLength(trace, data) > maxPacketSize) this.flag(data, BABBLE_END);
  }

  private isDamaged(packet: number): boolean {
    if (packet >= this.trace.packets.count) return false;
    return (this.trace.packets.chunkOf(packet).errors[packet & ROW_MASK] & ~PacketError.DataToggle) !== 0;
  }
}

const bitsOf = oncePerTrace(bitsOfWholeTrace);

/** Gives the bits of one packet. The trace is examined when they are first asked for, and again if it has grown. */
export function busFaultReader(trace: Trace): (packet: number) => number {
  let bits: Uint8Array | undefined;
  return (packet) => {
    if (bits?.length !== trace.packets.count) bits = bitsOf(trace);
    return bits[packet] << LOWEST_BIT;
  };
}

function bitsOfWholeTrace(trace: Trace): Uint8Array {
  const bits = new Uint8Array(trace.packets.count);
  const search = findBusFaults(trace, (packet, fault) => (bits[packet] |= fault >> LOWEST_BIT));
  while (!search.next().done);
  return bits;
}

/** Goes through the whole trace, and yields now and then so that its caller can pause. */
export function* findBusFaults(trace: Trace, flag: Flag): Generator<void> {
  const faults = new BusFaults(trace, flag);
  for (let first = 0; first < trace.packets.count; first += EVENTS_PER_STEP) {
    yield faults.examinePackets(first, Math.min(first + EVENTS_PER_STEP, trace.packets.count));
  }
  for (let first = 0; first < trace.transactions.count; first += EVENTS_PER_STEP) {
    yield faults.examineTransactions(first, Math.min(first + EVENTS_PER_STEP, trace.transactions.count));
  }
}

export function busFaultNames(faults: number): string[] {
  return FAULT_NAMES.filter(([fault]) => faults & fault).map(([, name]) => name);
}
