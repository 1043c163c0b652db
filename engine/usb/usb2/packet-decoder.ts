import type { BusConditionRecord, Usb2Record } from '../../capture/records.ts';
import type { PacketChunk } from '../../trace/columns.ts';
import { ROW_MASK, setRare, type Table } from '../../trace/table.ts';
import { timeOf } from '../../trace/times.ts';
import { nanosecondsBetween } from '../../trace/trace-time.ts';
import {
  DATA_FRAMING_BYTES,
  LONGEST_DATA_BYTES,
  sofFrame,
  SPLIT_BYTES,
  splitCrc5,
  TOKEN_BYTES,
} from '../../trace/usb2-fields.ts';
import { Direction, Level, NONE, PacketError, PacketKind, PacketNote, Pid, Speed } from '../../trace/vocabulary.ts';
import { crc16, crc5, hasValidCrc5 } from '../crc.ts';
import type { DecodeContext } from '../decode-context.ts';
import type { Bus } from './bus.ts';

const SPLIT_FIELD_BITS = 19;
const LONGEST_STORED_BYTES = 0xffff;

const KIND_OF_PID = new Uint8Array(256).fill(PacketKind.Other);
for (const pid of [Pid.Out, Pid.In, Pid.Setup, Pid.Ping, Pid.Ext]) KIND_OF_PID[pid] = PacketKind.Token;
for (const pid of [Pid.Data0, Pid.Data1, Pid.Data2, Pid.MData]) KIND_OF_PID[pid] = PacketKind.Data;
for (const pid of [Pid.Ack, Pid.Nak, Pid.Stall, Pid.Nyet]) KIND_OF_PID[pid] = PacketKind.Handshake;
KIND_OF_PID[Pid.Sof] = PacketKind.Sof;
KIND_OF_PID[Pid.Split] = PacketKind.Split;
KIND_OF_PID[Pid.PreOrErr] = PacketKind.Pre;

/** Makes a row of each USB 2 packet and bus condition (USB 2.0, sections 8.3 and 8.4). */
export class PacketDecoder {
  private readonly packets: Table<PacketChunk>;

  constructor(private readonly context: DecodeContext) {
    this.packets = context.trace.packets;
  }

  packet(bus: Bus, record: Usb2Record): void {
    const packet = this.packets.append();
    const chunk = this.packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    this.context.storeTime(chunk, row, record);
    if (bus.openCondition !== NONE) this.closeCondition(bus, packet);

    const { buffer, start, offset } = record;
    const isWhole = record.wireLength <= record.length;
    const length = isWhole ? record.length : record.wireLength;
    const pid = record.length > 0 ? buffer[start] : Pid.None;
    let kind: PacketKind = KIND_OF_PID[pid];
    let errors = 0;
    let fields = 0;
    let sender = Direction.Out;
    // These two PIDs mean something else by what came before them.
    if (pid === Pid.Data0 && bus.previousPid === Pid.Ext) kind = PacketKind.Lpm;
    else if (kind === PacketKind.Pre && (bus.isInSplit || record.speed === Speed.High)) kind = PacketKind.Handshake;

    switch (kind) {
      case PacketKind.Sof:
      case PacketKind.Token:
      case PacketKind.Lpm:
        if (length !== TOKEN_BYTES) errors = PacketError.Length;
        if (record.length >= TOKEN_BYTES) {
          fields = buffer[start + 1] | (buffer[start + 2] << 8);
          if (!hasValidCrc5(fields)) errors |= PacketError.Crc5;
        }
        if (kind === PacketKind.Sof) fields |= noteSof(bus, fields, errors) << 16;
        else if (kind === PacketKind.Token) noteToken(bus, pid);
        break;
      case PacketKind.Data:
        if (length < DATA_FRAMING_BYTES || length > LONGEST_DATA_BYTES) errors = PacketError.Length;
        if (isWhole && length >= DATA_FRAMING_BYTES) {
          const crcAt = start + length - 2;
          fields = buffer[crcAt] | (buffer[crcAt + 1] << 8);
          if (fields !== crc16(buffer, start + 1, crcAt)) errors |= PacketError.Crc16;
        }
        sender = bus.dataSender;
        if (sender === Direction.In) bus.handshakeSender = Direction.Out;
        break;
      case PacketKind.Handshake:
        if (length !== 1) errors = PacketError.Length;
        // A host's only handshake is ACK.
        sender = pid === Pid.Ack ? bus.handshakeSender : Direction.In;
        bus.dataSender = bus.handshakeSender = Direction.None;
        break;
      case PacketKind.Split:
        if (length !== SPLIT_BYTES) errors = PacketError.Length;
        if (record.length >= SPLIT_BYTES) {
          fields = buffer[start + 1] | (buffer[start + 2] << 8) | (buffer[start + 3] << 16);
          if (crc5(fields, SPLIT_FIELD_BITS) !== splitCrc5(fields)) errors |= PacketError.Crc5;
        }
        break;
      case PacketKind.Pre:
        if (length !== 1) errors = PacketError.Length;
        bus.isLowSpeedExchange = false;
        break;
      default:
        errors = length === 0 ? PacketError.Length : PacketError.Pid;
        sender = Direction.None;
    }

    if (bus.previousPid === Pid.PreOrErr && !bus.isInSplit && kind !== PacketKind.Sof && kind !== PacketKind.Split) {
      bus.isLowSpeedExchange = (record.speed || bus.inferredSpeed) !== Speed.High;
    }
    bus.previousPid = kind === PacketKind.Handshake ? Pid.None : pid;
    if (record.speed !== Speed.Unknown) bus.hasStatedSpeed = true;
    chunk.speed[row] = bus.isLowSpeedExchange ? Speed.Low : record.speed || bus.inferredSpeed;
    chunk.kind[row] = kind;
    chunk.pid[row] = pid;
    chunk.fields[row] = fields;
    chunk.direction[row] = sender;
    chunk.length[row] = Math.min(length, LONGEST_STORED_BYTES);
    chunk.offsetLow[row] = offset;
    if (offset >= 2 ** 32) setRare(chunk, 'offsetHigh', row, offset / 2 ** 32);
    if (bus.number !== 0) setRare(chunk, 'bus', row, bus.number);
    if (record.durationNs > 0) setRare(chunk, 'duration', row, record.durationNs);
    if (!isWhole) bus.pendingNotes |= PacketNote.BytesMissing;
    if ((errors | bus.pendingErrors | bus.pendingNotes) === 0) return;
    if (errors | bus.pendingErrors) setRare(chunk, 'errors', row, errors | bus.pendingErrors);
    if (bus.pendingNotes) setRare(chunk, 'notes', row, bus.pendingNotes);
    bus.pendingErrors = bus.pendingNotes = 0;
  }

  condition(bus: Bus, record: BusConditionRecord): void {
    const packet = this.packets.append();
    const chunk = this.packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    this.context.storeTime(chunk, row, record);
    chunk.kind[row] = PacketKind.BusCondition;
    chunk.fields[row] = record.condition;
    if (bus.number !== 0) setRare(chunk, 'bus', row, bus.number);
    if (bus.openCondition !== NONE) this.closeCondition(bus, packet);
    if (record.durationNs === undefined) bus.openCondition = packet;
    else if (record.durationNs > 0) setRare(chunk, 'duration', row, record.durationNs);
  }

  private closeCondition(bus: Bus, next: number): void {
    const { trace } = this.context;
    const condition = bus.openCondition;
    const duration = nanosecondsBetween(timeOf(trace, Level.Packet, condition), timeOf(trace, Level.Packet, next));
    setRare(this.packets.chunkOf(condition), 'duration', condition & ROW_MASK, Math.max(0, duration));
    bus.openCondition = NONE;
  }
}

function noteToken(bus: Bus, pid: Pid): void {
  bus.isInSplit = bus.previousPid === Pid.Split;
  bus.isLowSpeedExchange = false;
  bus.dataSender = pid === Pid.In ? Direction.In : Direction.Out;
  bus.handshakeSender = Direction.In;
}

/** Returns the microframe: how many SOFs with this frame number came just before. */
function noteSof(bus: Bus, fields: number, errors: number): number {
  bus.isInSplit = bus.isLowSpeedExchange = false;
  bus.dataSender = bus.handshakeSender = Direction.None;
  const frame = errors ? bus.frame : sofFrame(fields);
  bus.microframe = frame === bus.frame ? (bus.microframe + 1) & 7 : 0;
  bus.frame = frame;
  return bus.microframe;
}
