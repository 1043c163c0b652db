/** Traces as plain rows, for comparing two readings of the same traffic. */
import { packetBytes, payloadOf } from '../trace/payloads.ts';
import { encodeSetup, setupOfTransfer } from '../trace/setup.ts';
import { ROW_MASK } from '../trace/table.ts';
import { durationNsOf, timeNsOf } from '../trace/times.ts';
import type { Trace } from '../trace/trace.ts';
import { BusCondition, Direction, Level, PacketKind, TransferStatus, TransferType } from '../trace/vocabulary.ts';
import { hex } from './bytes.ts';

export function packetRows(trace: Trace) {
  return Array.from({ length: trace.packets.count }, (_, packet) => {
    const chunk = trace.packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    const isCondition = chunk.kind[row] === PacketKind.BusCondition;
    return {
      timeNs: timeNsOf(trace, Level.Packet, packet),
      isCondition,
      what: isCondition ? BusCondition[chunk.fields[row]] : hex(packetBytes(trace, packet)),
      length: chunk.length[row],
      speed: chunk.speed[row],
      direction: chunk.direction[row],
      errors: chunk.errors[row],
      notes: chunk.notes[row],
    };
  });
}

export function transferRows(trace: Trace) {
  return Array.from({ length: trace.transfers.count }, (_, transfer) => {
    const chunk = trace.transfers.chunkOf(transfer);
    const row = transfer & ROW_MASK;
    const { bus, address, endpoint, type } = trace.pipes[chunk.pipe[row]];
    const setup = setupOfTransfer(trace, transfer);
    return {
      timeNs: timeNsOf(trace, Level.Transfer, transfer),
      durationNs: durationNsOf(trace, Level.Transfer, transfer),
      place: `${bus}.${address}.${endpoint}`,
      type: TransferType[type],
      direction: Direction[chunk.direction[row]],
      status: TransferStatus[chunk.status[row]],
      flags: chunk.flags[row],
      length: chunk.length[row],
      setup: setup && hex(encodeSetup(setup)),
      payload: hex(payloadOf(trace, Level.Transfer, transfer)),
    };
  });
}
