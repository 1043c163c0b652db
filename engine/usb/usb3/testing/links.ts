/** Synthesized SuperSpeed links, and plain views of what they decode to. */
import { enumerateDrive } from '../../../synth/usb3/drive.ts';
import { pipeCsv, usb3Pcapng } from '../../../synth/usb3/dumps.ts';
import { Usb3Link } from '../../../synth/usb3/link.ts';
import { Usb3Port } from '../../../synth/usb3/port.ts';
import { PipeWire } from '../../../synth/usb3/wire.ts';
import type { EndpointModel } from '../../../synth/usb2/port.ts';
import { hex, indexes } from '../../../testing/bytes.ts';
import { openBytes } from '../../../testing/traces.ts';
import { packetBytes, payloadOf } from '../../../trace/payloads.ts';
import { timeNsOf } from '../../../trace/times.ts';
import type { Trace } from '../../../trace/trace.ts';
import { Direction, Level, PacketKind, Pid, TransferStatus } from '../../../trace/vocabulary.ts';
import { decodeUsb3Packet } from '../packet-fields.ts';

export const pattern = (length: number) => Uint8Array.from({ length }, (_, at) => (at * 7 + (at >> 8)) & 0xff);

/** A trained link with a device at address 1, which is enumerated if `endpoints` are given. */
export function trainedPort(endpoints?: EndpointModel[], link = new Usb3Link()) {
  const port = new Usb3Port(link);
  link.train();
  port.address = 1;
  if (endpoints) enumerateDrive(port, 1, endpoints);
  return port;
}

export function openLink(link: Usb3Link) {
  link.rest(200);
  return openBytes(usb3Pcapng(link.wire));
}

/** An unscrambled dump in which the host sends these, with idle around each. */
export function openSymbols(...events: number[][]) {
  const wire = new PipeWire(false);
  for (const symbols of [[0], ...events]) {
    wire.send('tx', symbols);
    wire.wait(32);
  }
  return openBytes(pipeCsv(wire, 1, false));
}

export function packetRows(trace: Trace) {
  const chunk = trace.packets.chunks[0];
  return indexes(trace.packets.count).map((index) => ({
    index,
    time: timeNsOf(trace, Level.Packet, index),
    side: chunk.direction[index] === Direction.Out ? 'tx' : 'rx',
    kind: chunk.kind[index] as PacketKind,
    errors: chunk.errors[index],
    duration: chunk.duration[index],
    summary: decodeUsb3Packet(trace, index).summary,
    bytes: hex(packetBytes(trace, index)),
  }));
}

const FILLERS = [PacketKind.LogicalIdle, PacketKind.Skip, PacketKind.ElectricalIdle];

export const eventRows = (trace: Trace) => packetRows(trace).filter(({ kind }) => !FILLERS.includes(kind));
export const summaries = (trace: Trace) => eventRows(trace).map(({ summary }) => summary);
export const faultyRows = (trace: Trace) => packetRows(trace).filter(({ errors }) => errors !== 0);

export function transactionRows(trace: Trace) {
  const chunk = trace.transactions.chunks[0];
  return indexes(trace.transactions.count).map((index) => ({
    index,
    endpoint: trace.pipes[chunk.pipe[index]].endpoint,
    outcome: `${Pid[chunk.token[index]]} ${payloadOf(trace, Level.Transaction, index).length} ${Pid[chunk.handshake[index]]}`,
    error: chunk.error[index],
    flags: chunk.flags[index],
    transfer: chunk.transferPlusOne[index] - 1,
  }));
}

export function transferRows(trace: Trace) {
  const chunk = trace.transfers.chunks[0];
  return indexes(trace.transfers.count).map((index) => ({
    endpoint: trace.pipes[chunk.pipe[index]].endpoint,
    status: TransferStatus[chunk.status[index]],
    flags: chunk.flags[index],
    payload: Uint8Array.from(payloadOf(trace, Level.Transfer, index)),
  }));
}
