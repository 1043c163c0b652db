import { recordsDriverCalls } from '../../capture/host/driver-calls.ts';
import type { MemberReader } from '../../csl/embedding.ts';
import { Raw, type Value } from '../../csl/values/value.ts';
import { firstPacketOf, lastPacketOf } from '../../trace/hierarchy.ts';
import { payloadLengthOf, payloadOf } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { durationNsOf, timeNsOf, timeOf } from '../../trace/times.ts';
import type { Trace } from '../../trace/trace.ts';
import {
  BusCondition,
  CRC_ERRORS,
  Level,
  NONE,
  PacketError,
  PacketKind,
  PacketNote,
  Pid,
  Speed,
  TransactionFlag,
  TransferFlag,
} from '../../trace/vocabulary.ts';
import { refuse } from '../builtins/arguments.ts';
import { implement } from '../builtins/implementation.ts';
import { timeValue } from '../builtins/time-values.ts';
import { RECORDING, Trait } from '../catalogue/evidence.ts';
import { LARGEST_INTEGER } from '../members/integer-duration.ts';
import { clockOf, frameOfPacket } from './clock.ts';
import { countBelow, doubtsOf, gapsOf } from './landmarks.ts';
import { provenDeviceSpeed, provenSpeed } from './proven-speed.ts';

const DAMAGE = PacketError.Pid | PacketError.Length | CRC_ERRORS;

const TRAITS: Readonly<Record<Trait, (trace: Trace) => boolean>> = {
  [Trait.HostSide]: ({ facts }) => facts.isHostSide,
  [Trait.NoHandshakes]: ({ facts }) => facts.lacksHandshakes,
  [Trait.NoNaks]: ({ facts }) => facts.lacksNaks,
  [Trait.Naks]: ({ packets }) => packets.chunks.some(({ pid }) => pid.includes(Pid.Nak)),
  [Trait.LostTraffic]: ({ facts }) => facts.hasLostData || facts.isDamaged,
  [Trait.SqueezedTimes]: (trace) => clockOf(trace).isSqueezed,
  [Trait.StretchedTimes]: (trace) => clockOf(trace).isStretched,
  [Trait.DriverCalls]: ({ facts }) => recordsDriverCalls(facts),
};

export const recording = implement(RECORDING, (context) => {
  const { trace, event } = context;
  let gaps: number[] | undefined;
  let doubts: number[] | undefined;

  const isEvent = (level: Value, index: Value): boolean =>
    typeof level === 'number' && typeof index === 'number' && index >= 0 && index < trace.count(level);
  const refuseEvent = (name: string, index: Value): null =>
    refuse(context, name, 'the level and index of an event', index);

  function inUnits(name: string, nanoseconds: number, unit: Value): Value {
    const size = unit ?? 1;
    if (typeof size !== 'number' || size < 1) return refuse(context, name, 'a unit of 1 ns or more', unit);
    return Math.max(-LARGEST_INTEGER, Math.min(LARGEST_INTEGER, nanoseconds / size)) | 0;
  }

  /** A host-side transfer has no packets, and so gives `otherwise`. */
  const atFirstPacket =
    (read: (packet: number, level: Level) => Value, otherwise: Value): MemberReader =>
    () => {
      if (event.level === NONE) return null;
      const packet = firstPacketOf(trace, event.level, event.index);
      return packet === NONE ? otherwise : read(packet, event.level);
    };
  const exchangeFlag =
    (flag: TransactionFlag): MemberReader =>
    () =>
      event.isExchange ? Number((event.exchanges.flags[event.row] & flag) !== 0) : null;
  const transferFlag =
    (flag: TransferFlag): MemberReader =>
    () =>
      event.level === Level.Transfer ? Number((event.transfers.flags[event.row] & flag) !== 0) : null;

  return {
    functions: {
      TraceHas(trait) {
        const test = typeof trait === 'number' ? TRAITS[trait as Trait] : undefined;
        return test ? Number(test(trace)) : refuse(context, 'TraceHas', 'a _TRACE_ constant', trait);
      },
      GetTimeResolution: () => Math.min(LARGEST_INTEGER, Math.ceil(clockOf(trace).resolutionNs)),
      GetEventTime: (level, index) =>
        isEvent(level, index)
          ? timeValue(timeOf(trace, level as Level, index as number))
          : refuseEvent('GetEventTime', index),
      GetTimeSince(level, index, unit) {
        if (!isEvent(level, index)) return refuseEvent('GetTimeSince', index);
        if (event.level === NONE) return null;
        const elapsed = timeNsOf(trace, event.level, event.index) - timeNsOf(trace, level as Level, index as number);
        return inUnits('GetTimeSince', elapsed, unit);
      },
      GetDuration: (unit) =>
        event.level === NONE ? null : inUnits('GetDuration', durationNsOf(trace, event.level, event.index), unit),
      GetPayloadBytes(limit) {
        const most = limit ?? Infinity;
        if (typeof most !== 'number' || most < 0) return refuse(context, 'GetPayloadBytes', 'a number of bytes', limit);
        return event.level === NONE ? null : new Raw(payloadOf(trace, event.level, event.index, most));
      },
    },
    members: {
      Bus() {
        if (event.level === Level.Packet) return event.packets.bus[event.row];
        return event.level === NONE ? null : event.pipe.bus;
      },
      ProvenSpeed() {
        const { level, packets, row } = event;
        if (level === NONE) return null;
        if (level === Level.Packet) return provenSpeed(trace, packets.bus[row], packets.speed[row]);
        const { device } = event.pipe;
        return device === undefined ? Speed.Unknown : provenDeviceSpeed(trace, trace.devices[device]);
      },
      BusFrame: atFirstPacket((packet) => frameOfPacket(trace, packet) ?? null, null),
      IsReset: () => (event.kind === PacketKind.BusCondition ? Number(event.fields === BusCondition.Reset) : null),
      GapsBefore: atFirstPacket((packet) => countBelow((gaps ??= gapsOf(trace)), packet + 1), 0),
      FollowsLoss() {
        const { level, packets, row } = event;
        if (level !== Level.Packet) return null;
        return Number(
          Boolean(packets.notes[row] & PacketNote.LostBefore || packets.errors[row] & PacketError.Internal),
        );
      },
      Damaged: () => (event.level === Level.Packet ? Number((event.packets.errors[event.row] & DAMAGE) !== 0) : null),
      DoubtsBefore: atFirstPacket((packet) => countBelow((doubts ??= doubtsOf(trace)), packet), 0),
      DoubtsWithin: atFirstPacket((packet, level) => {
        doubts ??= doubtsOf(trace);
        return countBelow(doubts, lastPacketOf(trace, level, event.index) + 0.5) - countBelow(doubts, packet);
      }, 0),
      IsRetry: exchangeFlag(TransactionFlag.Retry),
      Accepted: exchangeFlag(TransactionFlag.DataAccepted),
      XferIndex() {
        const transfer = event.isExchange ? event.exchanges.transferPlusOne[event.row] - 1 : NONE;
        return transfer === NONE ? null : transfer;
      },
      XferStatus: () => (event.level === Level.Transfer ? event.transfers.status[event.row] : null),
      DataBytes: () => (event.level === NONE ? null : payloadLengthOf(trace, event.level, event.index) | 0),
      HasRequest() {
        if (event.level <= Level.Packet) return null;
        const transfer = event.isExchange ? event.exchanges.transferPlusOne[event.row] - 1 : event.index;
        return Number(
          transfer !== NONE &&
            (trace.transfers.chunkOf(transfer).flags[transfer & ROW_MASK] & TransferFlag.HasSetup) !== 0,
        );
      },
      DataMissing: transferFlag(TransferFlag.DataMissing),
      StartMissing: transferFlag(TransferFlag.StartMissing),
      Injected: transferFlag(TransferFlag.Injected),
    },
  };
});
