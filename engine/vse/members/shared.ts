import { List, Raw, type Value } from '../../csl/values/value.ts';
import { directionOf } from '../../trace/hierarchy.ts';
import { lacksBytes, packetBytes, payloadLengthOf, payloadOf } from '../../trace/payloads.ts';
import { encodeSetup, SETUP_BYTES, setupOfTransfer } from '../../trace/setup.ts';
import { durationNsOf } from '../../trace/times.ts';
import { timeOfNs } from '../../trace/trace-time.ts';
import { TOKEN_BYTES, tokenAddress, tokenEndpoint } from '../../trace/usb2-fields.ts';
import { headerAddress, headerEndpoint } from '../../trace/usb3-fields.ts';
import {
  isUsb3Kind,
  Level,
  LEVEL_NAMES,
  NONE,
  PacketKind,
  TransferFlag,
  TransferType,
} from '../../trace/vocabulary.ts';
import { type EventContext, implement } from '../builtins/implementation.ts';
import { timeValue } from '../builtins/time-values.ts';
import { BOTH_DIRECTIONS, packetEvent, transactionEvent, transferEvent } from '../catalogue/codes.ts';
import { EVENTS } from '../catalogue/events.ts';
import type { EventCursor } from '../events/event-cursor.ts';
import { channelOf, hasTransferError, speedOf } from '../events/script-view.ts';
import { busFaultReader } from './bus-faults.ts';
import { conditionSpeedReader } from './condition-speed.ts';
import { integerDuration } from './integer-duration.ts';

function hasPayload({ level, kind }: EventCursor): boolean {
  return level > Level.Packet || kind === PacketKind.Data || kind === PacketKind.DataPacket;
}

function hasUsb3Address({ kind }: EventCursor): boolean {
  return kind === PacketKind.TransactionPacket || kind === PacketKind.DataPacket;
}

function warnOfMissingBytes(context: EventContext, member: string, held: number, length: number): void {
  const { level, index } = context.event;
  const where = `${LEVEL_NAMES[level as Level]} ${index}`;
  context.warn(
    'missing-bytes',
    `The capture holds only ${held} of the ${length} bytes of ${where}, so ${member} is cut short.`,
  );
}

function readPayload(context: EventContext, level: Level, index: number): Value {
  const { trace, event } = context;
  if (!hasPayload(event)) return null;
  const data = payloadOf(trace, level, index);
  const length = payloadLengthOf(trace, level, index);
  if (data.length < length) warnOfMissingBytes(context, 'in.Payload', data.length, length);
  const setup = level === Level.Transfer ? setupOfTransfer(trace, index) : undefined;
  if (setup) return new Raw(encodeSetup(setup)).concat(new Raw(data));
  if (level === Level.Transfer && event.pipe.type === TransferType.Control) {
    context.warn(
      'missing-setup',
      `The capture lacks the setup bytes of transfer ${index}, so in.Payload starts with its data.`,
    );
  }
  return new Raw(data);
}

export const sharedMembers = implement(EVENTS, (context) => {
  const { trace, event } = context;
  const isWholeToken = (): boolean => event.kind === PacketKind.Token && event.packets.length[event.row] >= TOKEN_BYTES;
  const busFaultsOf = busFaultReader(trace);
  const conditionSpeedOf = conditionSpeedReader(trace);
  return {
    members: {
      Level: () => (event.level === NONE ? null : event.level),
      Index: () => (event.level === NONE ? null : event.index),
      Time: event.memoise(() => timeValue(event.time())),
      Time2: event.memoise(() => List.of([...timeValue(event.time()).toArray(), 0])),
      Duration: event.memoise((level, index) => {
        const nanoseconds = Math.round(durationNsOf(trace, level, index));
        const isInteger = event.kind === PacketKind.Lfps || event.kind === PacketKind.ElectricalIdle;
        return isInteger ? integerDuration(context, nanoseconds) : timeValue(timeOfNs(nanoseconds));
      }),
      Channel: () => (event.level === NONE ? null : channelOf(trace, event.level, event.index)),
      Speed() {
        if (event.kind === PacketKind.BusCondition) return conditionSpeedOf(event.index);
        return event.level === NONE ? null : speedOf(trace, event.level, event.index);
      },
      Direction: () => (event.level === NONE ? null : directionOf(trace, event.level, event.index) || BOTH_DIRECTIONS),
      TraceEvent() {
        if (event.kind !== NONE) return packetEvent(event.kind);
        if (event.isExchange) return transactionEvent(event.exchanges.token[event.row]);
        return event.level === NONE ? null : transferEvent(event.pipe.type);
      },
      Notification: () => (event.level === NONE ? null : 0),
      Errors() {
        const { level, row } = event;
        if (level === Level.Packet) {
          return event.packets.errors[row] | (isUsb3Kind(event.kind as PacketKind) ? 0 : busFaultsOf(event.index));
        }
        if (event.isExchange) return event.exchanges.error[row];
        return level === NONE
          ? null
          : Number(hasTransferError(event.transfers.status[row], event.transfers.flags[row]));
      },
      Addr() {
        if (isWholeToken()) return tokenAddress(event.fields);
        if (event.level > Level.Packet) return event.pipe.address;
        return hasUsb3Address(event) ? headerAddress(event.fields) : null;
      },
      Endp() {
        if (isWholeToken()) return tokenEndpoint(event.fields);
        if (event.level > Level.Packet) return event.pipe.endpoint;
        return hasUsb3Address(event) ? headerEndpoint(event.fields) : null;
      },
      Payload: event.memoise((level, index) => readPayload(context, level, index)),
      PayloadLength() {
        const { level, index, row } = event;
        if (level === NONE || !hasPayload(event)) return null;
        const hasSetup = level === Level.Transfer && event.transfers.flags[row] & TransferFlag.HasSetup;
        return (payloadLengthOf(trace, level, index) + (hasSetup ? SETUP_BYTES : 0)) | 0;
      },
      RawPacket: event.memoise((level, index) => {
        if (level !== Level.Packet) return null;
        if (lacksBytes(trace, index)) warnOfMissingBytes(context, 'in.RawPacket', 0, event.packets.length[event.row]);
        return new Raw(packetBytes(trace, index));
      }),
      RawPacketLength: () => (event.level === Level.Packet ? event.packets.length[event.row] : null),
    },
  };
});
