/** What the filter, the search and the timeline need to know of an event, read straight from the columns. */
import type { Pipe } from '../trace/devices.ts';
import { exchangeChunkOf, firstPacketOfTransaction, splitOfTransaction } from '../trace/hierarchy.ts';
import { ROW_MASK } from '../trace/table.ts';
import type { Trace } from '../trace/trace.ts';
import { LfpsType, LinkCommand, TpSubtype } from '../trace/usb3-fields.ts';
import {
  BusCondition,
  Direction,
  Level,
  NONE,
  PacketKind,
  PacketNote,
  Pid,
  TransactionFlag,
  TransferFlag,
  TransferStatus,
} from '../trace/vocabulary.ts';
import { ENDPOINT_IN } from '../usb/requests.ts';
import type { EndpointRef, Noise } from './view-types.ts';

const NOISE_OF_KIND: (Noise | undefined)[] = [];
NOISE_OF_KIND[PacketKind.Sof] = NOISE_OF_KIND[PacketKind.IsochronousTimestamp] = 'sof';
NOISE_OF_KIND[PacketKind.LogicalIdle] = NOISE_OF_KIND[PacketKind.ElectricalIdle] = 'idle';
for (const kind of [PacketKind.Tseq, PacketKind.Ts1, PacketKind.Ts2, PacketKind.Skip, PacketKind.InterPacketSymbols]) {
  NOISE_OF_KIND[kind] = 'link';
}

const NOISE_OF_CONDITION: (Noise | undefined)[] = [];
NOISE_OF_CONDITION[BusCondition.KeepAlive] = 'idle';
for (const condition of [
  BusCondition.ChirpJ,
  BusCondition.ChirpK,
  BusCondition.LineJ,
  BusCondition.LineK,
  BusCondition.Se0,
  BusCondition.Se1,
]) {
  NOISE_OF_CONDITION[condition] = 'link';
}

export function noiseOfPacket(trace: Trace, packet: number): Noise | undefined {
  const { kind, fields, pid } = trace.packets.chunkOf(packet);
  const row = packet & ROW_MASK;
  switch (kind[row]) {
    case PacketKind.BusCondition:
      return NOISE_OF_CONDITION[fields[row]];
    case PacketKind.TransactionPacket:
      return pid[row] === TpSubtype.Erdy || pid[row] === TpSubtype.Nrdy ? 'nak' : undefined;
    // What stands for reset, suspend and resume at SuperSpeed is no noise.
    case PacketKind.Lfps:
      return pid[row] === LfpsType.Reset || pid[row] === LfpsType.WakeU3 ? undefined : 'link';
    case PacketKind.LinkCommand:
      return pid[row] === LinkCommand.LgoU3 ? undefined : 'link';
    default:
      return NOISE_OF_KIND[kind[row]];
  }
}

/** An attempt that moved nothing: a NAK, any part of a split that ended in one, a hub's "not yet", or an ERDY. */
export function isPolling(trace: Trace, level: Level.Transaction | Level.Split, index: number): boolean {
  const { handshake, flags } = exchangeChunkOf(trace, level, index);
  const row = index & ROW_MASK;
  if (handshake[row] === Pid.Nak) return true;
  if (level === Level.Split) return false;
  if (flags[row] & TransactionFlag.Usb3) return isReadyNotice(trace, index);
  if (!(flags[row] & TransactionFlag.Split)) return false;
  if (handshake[row] === Pid.Nyet) return true;
  const split = splitOfTransaction(trace, index);
  return split !== NONE && isPolling(trace, Level.Split, split);
}

/** A USB 3 ERDY is a transaction by itself. */
export function isReadyNotice(trace: Trace, transaction: number): boolean {
  const packet = firstPacketOfTransaction(trace, transaction);
  const { kind, pid } = trace.packets.chunkOf(packet);
  return kind[packet & ROW_MASK] === PacketKind.TransactionPacket && pid[packet & ROW_MASK] === TpSubtype.Erdy;
}

/** An error on the bus, a refusal, or a gap in the recording. */
export function hasProblem(trace: Trace, level: Level, index: number): boolean {
  const row = index & ROW_MASK;
  if (level === Level.Packet) {
    const { errors, notes, kind, pid } = trace.packets.chunkOf(index);
    if (errors[row] !== 0 || notes[row] & PacketNote.LostBefore) return true;
    if (kind[row] === PacketKind.TransactionPacket) return pid[row] === TpSubtype.Stall;
    return kind[row] === PacketKind.Handshake && (pid[row] === Pid.Stall || pid[row] === Pid.PreOrErr);
  }
  if (level === Level.Transfer) {
    const { flags, status } = trace.transfers.chunkOf(index);
    const hasFailed = status[row] === TransferStatus.Stalled || status[row] === TransferStatus.Failed;
    return hasFailed || (flags[row] & TransferFlag.HasError) !== 0;
  }
  const { error, handshake } = exchangeChunkOf(trace, level, index);
  return error[row] !== 0 || handshake[row] === Pid.Stall || handshake[row] === Pid.PreOrErr;
}

export function endpointAddressOf(pipe: Pipe): number {
  return pipe.endpoint | (pipe.direction === Direction.In ? ENDPOINT_IN : 0);
}

/** The same for every pipe of one endpoint, across addresses, configurations and alternate settings. */
export function endpointKey(pipe: Pipe): string {
  return `${pipe.device}:${endpointAddressOf(pipe)}`;
}

/** Undefined where the address comes from a damaged token. */
export function endpointRefOf(pipe: Pipe): EndpointRef | undefined {
  return pipe.device === undefined ? undefined : { device: pipe.device, key: endpointKey(pipe) };
}
