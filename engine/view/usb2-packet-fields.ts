/** The fields of a USB 2 packet as they are on the wire (USB 2.0, section 8.4; the LPM addendum, section 2.2). */
import { hex } from '../common/number-text.ts';
import { packetBytes, payloadLengthOf } from '../trace/payloads.ts';
import { ROW_MASK } from '../trace/table.ts';
import type { Trace } from '../trace/trace.ts';
import { Level, PacketError, PacketKind } from '../trace/vocabulary.ts';
import { byteCount } from '../usb/classes/text.ts';
import { crc16, crc5 } from '../usb/crc.ts';
import type { Field } from '../usb/field.ts';
import { packetLabel } from './row-text.ts';
import { typeName } from './words.ts';

const PID_BITS = 8;
const CRC5_BITS = 5;

type BitField = [name: string, bits: number, show?: (value: number) => string];

/** What lies between the PID and the CRC-5. */
const LAYOUTS: Partial<Record<PacketKind, BitField[]>> = {
  [PacketKind.Sof]: [['Frame number', 11]],
  [PacketKind.Token]: [
    ['Address', 7],
    ['Endpoint', 4],
  ],
  [PacketKind.Split]: [
    ['Hub address', 7],
    ['SC', 1, (value) => (value ? '1 (complete)' : '0 (start)')],
    ['Port', 7],
    ['S', 1],
    ['E', 1],
    ['Endpoint type', 2, (value) => `${value} (${typeName(value)})`],
  ],
  [PacketKind.Lpm]: [
    ['bLinkState', 4, (value) => `${value} (${value === 1 ? 'L1, sleep' : 'reserved'})`],
    ['BESL', 4],
    ['bRemoteWake', 1],
    ['Reserved', 2],
  ],
};

export function usb2PacketFields(trace: Trace, packet: number): Field[] {
  const chunk = trace.packets.chunkOf(packet);
  const row = packet & ROW_MASK;
  const kind: PacketKind = chunk.kind[row];
  if (kind === PacketKind.BusCondition || chunk.length[row] === 0) return [];
  const errors = chunk.errors[row];
  const bytes = packetBytes(trace, packet);
  const pid: Field = {
    name: 'PID',
    text: `${hex(chunk.pid[row], 2)} (${packetLabel(trace, packet).text})`,
    bitOffset: 0,
    bitLength: PID_BITS,
    problem: errors & PacketError.Pid ? 'Reserved, or its check bits do not match' : undefined,
  };
  if (kind === PacketKind.Data && chunk.length[row] >= 3) {
    return [pid, ...dataFields(bytes, payloadLengthOf(trace, Level.Packet, packet), errors)];
  }
  const layout = LAYOUTS[kind];
  if (layout && !(errors & PacketError.Length)) return [pid, ...tokenFields(layout, chunk.fields[row], errors)];
  const rest = chunk.length[row] - 1;
  if (rest === 0) return [pid];
  return [pid, { name: 'Undecoded', text: byteCount(rest), bitOffset: PID_BITS, bitLength: rest * 8 }];
}

function tokenFields(layout: BitField[], packed: number, errors: number): Field[] {
  let used = 0;
  const take = ([name, bits, show = String]: BitField): Field => {
    const value = (packed >>> used) & ((1 << bits) - 1);
    used += bits;
    return { name, text: show(value), value, bitOffset: PID_BITS + used - bits, bitLength: bits };
  };
  const fields = layout.map(take);
  const problem = errors & PacketError.Crc5 ? `Should be ${hex(crc5(packed, used), 2)}` : undefined;
  return [...fields, { ...take(['CRC-5', CRC5_BITS, (value) => hex(value, 2)]), problem }];
}

function dataFields(bytes: Uint8Array, payloadLength: number, errors: number): Field[] {
  const data: Field = {
    name: 'Data',
    text: byteCount(payloadLength),
    bitOffset: PID_BITS,
    bitLength: payloadLength * 8,
  };
  if (bytes.length === 0) return [data];
  const end = 1 + payloadLength;
  const crc: Field = {
    name: 'CRC-16',
    text: hex(bytes[end] | (bytes[end + 1] << 8), 4),
    bitOffset: end * 8,
    bitLength: 16,
    problem: errors & PacketError.Crc16 ? `Should be ${hex(crc16(bytes, 1, end), 4)}` : undefined,
  };
  return [data, crc];
}
