/** Turns what the trace stores into what scripts see. Filters and `in.` members share it, so they always agree. */
import { reversedBits } from '../../common/bits.ts';
import { directionOf, exchangeChunkOf, firstPacketOf } from '../../trace/hierarchy.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import {
  BusCondition,
  Direction,
  isUsb3Kind,
  Level,
  NONE,
  type PacketKind,
  Speed,
  TransactionFlag,
  TransferFlag,
  TransferStatus,
} from '../../trace/vocabulary.ts';
import { Channel, ScriptBusCondition } from '../catalogue/codes.ts';

const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) => reversedBits(byte, 8));

/** Scripts see PIDs and USB 2 CRCs with the first bit on the wire as the most significant. */
export const scriptPid = (onWire: number): number => REVERSED[onWire];
export const wirePid = (pid: number): number => REVERSED[pid];
export const scriptCrc5 = (wireCrc: number): number => REVERSED[wireCrc] >> 3;
export const scriptCrc16 = (wireCrc: number): number => (REVERSED[wireCrc & 0xff] << 8) | REVERSED[wireCrc >> 8];

export const SCRIPT_BUS_CONDITIONS: Readonly<Record<BusCondition, ScriptBusCondition>> = {
  [BusCondition.ChirpK]: ScriptBusCondition.ChirpK,
  [BusCondition.ChirpJ]: ScriptBusCondition.ChirpJ,
  [BusCondition.LineK]: ScriptBusCondition.FullSpeedK,
  [BusCondition.LineJ]: ScriptBusCondition.FullSpeedJ,
  [BusCondition.Suspend]: ScriptBusCondition.Suspend,
  [BusCondition.Resume]: ScriptBusCondition.Resume,
  [BusCondition.Se1]: ScriptBusCondition.Se1,
  [BusCondition.Se0]: ScriptBusCondition.Se0,
  [BusCondition.Reset]: ScriptBusCondition.Se0,
  [BusCondition.KeepAlive]: ScriptBusCondition.Se0,
  [BusCondition.VbusOn]: ScriptBusCondition.VbusChange,
  [BusCondition.VbusOff]: ScriptBusCondition.VbusChange,
};

/** A transfer that ended in a STALL or an error has finished; one that was cancelled or cut off has not. */
export function isTransferFinished(status: TransferStatus): boolean {
  return status !== TransferStatus.Unfinished && status !== TransferStatus.Cancelled;
}

export function hasTransferError(status: TransferStatus, flags: number): boolean {
  return status === TransferStatus.Failed || (flags & TransferFlag.HasError) !== 0;
}

/** A transaction has the speed of its packets; a split transaction and a transfer have their device's. */
export function speedOf(trace: Trace, level: Level, index: number): Speed {
  if (level === Level.Split || level === Level.Transfer) {
    const chunk = level === Level.Split ? trace.splits.chunkOf(index) : trace.transfers.chunkOf(index);
    const { device } = trace.pipes[chunk.pipe[index & ROW_MASK]];
    const speed = device === undefined ? Speed.Unknown : trace.devices[device].speed;
    if (speed !== Speed.Unknown) return speed;
  }
  const packet = firstPacketOf(trace, level, index);
  return packet === NONE ? Speed.Unknown : trace.packets.chunkOf(packet).speed[packet & ROW_MASK];
}

function channelFor(isUsb3: boolean, direction: Direction): Channel {
  if (!isUsb3) return Channel.Usb2;
  return direction === Direction.In ? Channel.Usb3Rx : Channel.Usb3Tx;
}

export function packetChannel(kind: PacketKind, direction: Direction): Channel {
  return channelFor(isUsb3Kind(kind), direction);
}

export function channelOf(trace: Trace, level: Level, index: number): Channel {
  const row = index & ROW_MASK;
  const direction = directionOf(trace, level, index);
  if (level === Level.Packet) return packetChannel(trace.packets.chunkOf(index).kind[row], direction);
  if (level === Level.Transfer) return channelFor(speedOf(trace, level, index) === Speed.Super, direction);
  return channelFor((exchangeChunkOf(trace, level, index).flags[row] & TransactionFlag.Usb3) !== 0, direction);
}
