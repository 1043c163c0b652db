import { durationText } from '../common/number-text.ts';
import { childrenOf, exchangeChunkOf, firstPacketOf, lastPacketOf, packetsOf, pipeOf } from '../trace/hierarchy.ts';
import { packetBytes, payloadLengthOf, payloadOf } from '../trace/payloads.ts';
import { encodeSetup, setupOfTransfer } from '../trace/setup.ts';
import { ROW_MASK } from '../trace/table.ts';
import { durationNsOf, timeNsOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import {
  type Direction,
  type EventRef,
  isUsb3Kind,
  Level,
  LEVEL_NAMES,
  NONE,
  type Speed,
  TransactionFlag,
  TransferFlag,
} from '../trace/vocabulary.ts';
import { describeClass } from '../usb/classes/class-names.ts';
import { deviceName } from '../usb/classes/device-facts.ts';
import { byteCount } from '../usb/classes/text.ts';
import type { Field } from '../usb/field.ts';
import { decodeUsb3Packet } from '../usb/usb3/packet-fields.ts';
import { describeEvent } from './describe-event.ts';
import { hostStatusText } from './host-status.ts';
import { packetLabel, rowTextOf, type TransferDescriber } from './row-text.ts';
import { usb2PacketFields } from './usb2-packet-fields.ts';
import type { EventDetails } from './view-types.ts';
import { DIRECTION_NAMES, endpointName, packetNoteNames, SPEED_NAMES, typeName } from './words.ts';

const MAX_BYTES = 1024 * 1024;
/** A split may be polled thousands of times; its rows show them all. */
const MAX_CHILDREN = 64;

const TRANSACTION_NOTES: [TransactionFlag, string][] = [
  [TransactionFlag.Retry, 'It repeats data that the receiver had already taken'],
  [TransactionFlag.Ambiguous, 'Isochronous, or its handshake was lost'],
];

const TRANSFER_NOTES: [TransferFlag, string][] = [
  [TransferFlag.DataMissing, 'The file holds only part of its data'],
  [TransferFlag.StartMissing, 'It began before the recording'],
  [TransferFlag.Injected, 'Made up by the capture driver for a device that was already attached'],
];

interface Content {
  fields: Field[];
  bytes: Uint8Array;
}

export function detailsOf(trace: Trace, event: EventRef, decoder: TransferDescriber): Omit<EventDetails, 'markers'> {
  const { level, index } = event;
  const { fields, bytes } =
    level === Level.Transfer ? transferContent(trace, index, decoder) : wireContent(trace, event);
  const context = contextOf(trace, event);
  return {
    event,
    text: rowTextOf(trace, event, decoder),
    timeNs: timeNsOf(trace, level, index),
    fields: context.length > 0 ? [...fields, { name: 'Context', text: '', children: context }] : fields,
    // A copy, because posting a view would send the whole cache page behind it.
    bytes: Uint8Array.from(bytes.subarray(0, MAX_BYTES)),
    bytesLeftOut: bytes.length > MAX_BYTES ? payloadLengthOf(trace, level, index) - MAX_BYTES : 0,
  };
}

function transferContent(trace: Trace, transfer: number, decoder: TransferDescriber): Content {
  const setup = setupOfTransfer(trace, transfer);
  const payload = payloadOf(trace, Level.Transfer, transfer, MAX_BYTES + 1);
  return { fields: decoder.fields(transfer), bytes: setup ? Buffer.concat([encodeSetup(setup), payload]) : payload };
}

/** Above packets, the bytes are those of the packets one after the other. */
function wireContent(trace: Trace, event: EventRef): Content {
  const { level, index } = event;
  if (level === Level.Packet) {
    const isUsb3 = isUsb3Kind(trace.packets.chunkOf(index).kind[index & ROW_MASK]);
    const fields = isUsb3 ? decodeUsb3Packet(trace, index).fields : usb2PacketFields(trace, index);
    return { fields, bytes: packetBytes(trace, index) };
  }
  const children = childrenOf(trace, event);
  const pieces: Uint8Array[] = [];
  let bitOffset = 0;
  const fields = children.slice(0, MAX_CHILDREN).map((child): Field => {
    const inner = wireContent(trace, child);
    const isPacket = child.level === Level.Packet;
    const field: Field = {
      name: isPacket ? packetLabel(trace, child.index).text : `Transaction ${child.index}`,
      text: isPacket ? `packet ${child.index}` : describeEvent(trace, child),
      bitOffset,
      bitLength: inner.bytes.length * 8,
      children: shifted(inner.fields, bitOffset),
    };
    pieces.push(inner.bytes);
    bitOffset += inner.bytes.length * 8;
    return field;
  });
  if (children.length > MAX_CHILDREN) fields.push({ name: '…', text: `${children.length - MAX_CHILDREN} more` });
  return { fields, bytes: Buffer.concat(pieces) };
}

function shifted(fields: Field[], bits: number): Field[] {
  return fields.map((field) => ({
    ...field,
    bitOffset: field.bitOffset === undefined ? undefined : field.bitOffset + bits,
    children: field.children && shifted(field.children, bits),
  }));
}

function contextOf(trace: Trace, event: EventRef): Field[] {
  const { level, index } = event;
  const facts: [name: string, text: string | false | undefined][] = [];
  const pipe = pipeOf(trace, level, index);
  if (pipe?.device !== undefined) {
    const setting = pipe.declaration?.setting;
    const size = pipe.maxPacketSize > 0 ? `, packets up to ${byteCount(pipe.maxPacketSize)}` : '';
    facts.push(
      ['Device', `${deviceName(trace.devices[pipe.device])}, address ${pipe.address}`],
      ['Endpoint', `${endpointName(pipe)}, ${typeName(pipe.type).toLowerCase()}${size}`],
      ['Interface', setting && `${setting.number}, alternate ${setting.alternate}: ${describeClass(setting)}`],
    );
  }
  const duration = durationNsOf(trace, level, index);
  facts.push(['Duration', duration > 0 && durationText(duration)]);
  const first = firstPacketOf(trace, level, index);
  if (first === NONE) {
    const { requestedLength, hostStatus, segmentCount } = trace.transfers.chunkOf(index);
    const row = index & ROW_MASK;
    facts.push(
      ['Requested', requestedLength[row] > 0 && byteCount(requestedLength[row])],
      ['Frames', segmentCount[row] > 1 && `${segmentCount[row]}`],
      ['Host status', hostStatusText(hostStatus[row])],
    );
  } else {
    const { speed, direction } = trace.packets.chunkOf(first);
    facts.push(
      ['Speed', SPEED_NAMES[speed[first & ROW_MASK] as Speed]],
      level === Level.Packet
        ? ['Direction', DIRECTION_NAMES[direction[first & ROW_MASK] as Direction]]
        : ['Spans', `${LEVEL_NAMES[Level.Packet]}s ${first} to ${lastPacketOf(trace, level, index)}`],
    );
  }
  for (const note of notesOf(trace, event)) facts.push(['Note', note]);
  return facts.flatMap(([name, text]) => (text ? [{ name, text }] : []));
}

function notesOf(trace: Trace, event: EventRef): string[] {
  const { level, index } = event;
  const row = index & ROW_MASK;
  const set = (notes: [number, string][], flags: number): string[] =>
    notes.filter(([flag]) => flags & flag).map(([, note]) => note);
  if (level === Level.Transfer) return set(TRANSFER_NOTES, trace.transfers.chunkOf(index).flags[row]);
  const notes = packetsOf(trace, event).reduce((all, one) => all | trace.packets.chunkOf(one).notes[one & ROW_MASK], 0);
  const own = level === Level.Packet ? [] : set(TRANSACTION_NOTES, exchangeChunkOf(trace, level, index).flags[row]);
  return [...own, ...packetNoteNames(notes)];
}
