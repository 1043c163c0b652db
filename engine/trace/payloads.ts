/** The bytes of events. Results may be views of the page cache and must not be written to. */
import { dataPacketOfTransaction, transactionsOfSplit } from './hierarchy.ts';
import { ROW_MASK } from './table.ts';
import type { Trace } from './trace.ts';
import { DATA_FRAMING_BYTES } from './usb2-fields.ts';
import { CRC32_BYTES, HEADER_BYTES as USB3_HEADER_BYTES } from './usb3-fields.ts';
import { CRC_ERRORS, Level, NONE, PacketKind, PacketNote, Pid, TransactionFlag, TransferFlag } from './vocabulary.ts';

const NO_BYTES = new Uint8Array(0);
const USB2_PID_BYTES = 1;

function packetOffset(trace: Trace, packet: number): number {
  const chunk = trace.packets.chunkOf(packet);
  return chunk.offsetHigh[packet & ROW_MASK] * 2 ** 32 + chunk.offsetLow[packet & ROW_MASK];
}

export function lacksBytes(trace: Trace, packet: number): boolean {
  return (trace.packets.chunkOf(packet).notes[packet & ROW_MASK] & PacketNote.BytesMissing) !== 0;
}

/** The whole packet; empty for a bus condition, and where the source lacks the bytes. */
export function packetBytes(trace: Trace, packet: number): Uint8Array {
  if (lacksBytes(trace, packet)) return NO_BYTES;
  return trace.bytes.read(packetOffset(trace, packet), trace.packets.chunkOf(packet).length[packet & ROW_MASK]);
}

export function packetPayloadLength(trace: Trace, packet: number): number {
  const chunk = trace.packets.chunkOf(packet);
  const row = packet & ROW_MASK;
  if (chunk.kind[row] === PacketKind.Data) return Math.max(0, chunk.length[row] - DATA_FRAMING_BYTES);
  if (chunk.kind[row] !== PacketKind.DataPacket) return 0;
  return Math.max(0, chunk.length[row] - USB3_HEADER_BYTES - CRC32_BYTES);
}

function packetPayloadOffset(trace: Trace, packet: number): number {
  const isUsb2 = trace.packets.chunkOf(packet).kind[packet & ROW_MASK] === PacketKind.Data;
  return packetOffset(trace, packet) + (isUsb2 ? USB2_PID_BYTES : USB3_HEADER_BYTES);
}

function packetPayload(trace: Trace, packet: number): Uint8Array {
  if (lacksBytes(trace, packet)) return NO_BYTES;
  return trace.bytes.read(packetPayloadOffset(trace, packet), packetPayloadLength(trace, packet));
}

/** Data with a bad CRC is not passed up. */
function soundDataPacket(trace: Trace, transaction: number): number {
  const packet = dataPacketOfTransaction(trace, transaction);
  return packet === NONE || trace.packets.chunkOf(packet).errors[packet & ROW_MASK] & CRC_ERRORS ? NONE : packet;
}

/** The packets whose payloads, joined, are the event's. Empty for a host-side transfer. */
export function dataPacketsOf(trace: Trace, level: Level, index: number): number[] {
  if (level === Level.Packet) return [index];
  if (level === Level.Transfer) return dataPacketsOfTransfer(trace, index);
  const transactions = level === Level.Split ? transactionsOfSplit(trace, index) : [index];
  const packets = transactions.map((one) => soundDataPacket(trace, one)).filter((packet) => packet !== NONE);
  if (packets.length < 2) return packets;
  // Several data packets in one split are pieces (MDATA, or isochronous OUT), or else attempts at the same data.
  const isOut = trace.splits.chunkOf(index).token[index & ROW_MASK] === Pid.Out;
  const isPiece = (packet: number): boolean =>
    isOut || trace.packets.chunkOf(packet).pid[packet & ROW_MASK] === Pid.MData;
  return packets.filter((packet, position) => position === packets.length - 1 || isPiece(packet));
}

function dataPacketsOfTransfer(trace: Trace, transfer: number): number[] {
  const chunk = trace.transfers.chunkOf(transfer);
  const row = transfer & ROW_MASK;
  const packets: number[] = [];
  if (chunk.flags[row] & TransferFlag.HostSide) return packets;
  for (let index = chunk.firstTransaction[row]; index <= chunk.lastTransaction[row]; index++) {
    const { transferPlusOne, flags } = trace.transactions.chunkOf(index);
    if (transferPlusOne[index & ROW_MASK] === transfer + 1 && flags[index & ROW_MASK] & TransactionFlag.DataAccepted) {
      packets.push(dataPacketOfTransaction(trace, index));
    }
  }
  return packets;
}

/** The bytes that the event moved, whether or not the source holds them. A transfer's excludes its setup bytes. */
export function payloadLengthOf(trace: Trace, level: Level, index: number): number {
  if (level === Level.Packet) return packetPayloadLength(trace, index);
  if (level === Level.Transfer) return trace.transfers.chunkOf(index).length[index & ROW_MASK];
  if (level === Level.Transaction) {
    const packet = soundDataPacket(trace, index);
    return packet === NONE ? 0 : packetPayloadLength(trace, packet);
  }
  return dataPacketsOf(trace, level, index).reduce((sum, packet) => sum + packetPayloadLength(trace, packet), 0);
}

/** The payload as far as the source holds it, so it may be shorter than `payloadLengthOf`; at most `limit` bytes. */
export function payloadOf(trace: Trace, level: Level, index: number, limit = Infinity): Uint8Array {
  if (level === Level.Packet) {
    const payload = packetPayload(trace, index);
    return payload.length > limit ? payload.subarray(0, limit) : payload;
  }
  const pieces = storedPieces(trace, level, index);
  if (pieces.length === 1) return trace.bytes.read(pieces[0].offset, Math.min(limit, pieces[0].length));
  const stored = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const payload = new Uint8Array(Math.min(limit, stored));
  for (let piece = 0, filled = 0; filled < payload.length; piece++) {
    const length = Math.min(pieces[piece].length, payload.length - filled);
    trace.bytes.copy(pieces[piece].offset, length, payload, filled);
    filled += length;
  }
  return payload;
}

interface StoredPiece {
  offset: number;
  length: number;
}

function storedPieces(trace: Trace, level: Level, index: number): StoredPiece[] {
  const pieces: StoredPiece[] = [];
  for (const packet of dataPacketsOf(trace, level, index)) {
    // Bytes after a hole would stand at the wrong position.
    if (lacksBytes(trace, packet) && packetPayloadLength(trace, packet) > 0) break;
    pieces.push({ offset: packetPayloadOffset(trace, packet), length: packetPayloadLength(trace, packet) });
  }
  if (level !== Level.Transfer) return pieces;
  const { firstSegment, segmentCount } = trace.transfers.chunkOf(index);
  const first = firstSegment[index & ROW_MASK];
  for (let segment = first; segment < first + segmentCount[index & ROW_MASK]; segment++) {
    const { offset, length } = trace.segments.chunkOf(segment);
    pieces.push({ offset: offset[segment & ROW_MASK], length: length[segment & ROW_MASK] });
  }
  return pieces;
}
