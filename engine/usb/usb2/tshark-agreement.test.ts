import { describe, expect, test } from 'vitest';
import { hex, indexes } from '../../testing/bytes.ts';
import { capturePath, capturesIn, hasCaptures } from '../../testing/captures.ts';
import { hasTshark, tsharkFields } from '../../testing/programs.ts';
import { openCapture } from '../../testing/traces.ts';
import { payloadOf } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { timeOf } from '../../trace/times.ts';
import { addNanoseconds } from '../../trace/trace-time.ts';
import * as usb2 from '../../trace/usb2-fields.ts';
import { CRC_ERRORS, Level, PacketError, PacketKind } from '../../trace/vocabulary.ts';

const FIELDS = [
  'frame.time_epoch',
  ...[
    'pid device_addr endp frame_num data crc5.status crc16.status split_crc5.status invalid_pid',
    'split_hub_addr split_port split_sc split_et',
  ].flatMap((names) => names.split(' ').map((name) => `usbll.${name}`)),
];

function theirLine(frame) {
  const field = (name) => frame[`usbll.${name}`];
  return [
    frame['frame.time_epoch'],
    Number(field('pid')),
    ...['device_addr', 'endp', 'frame_num', 'data', 'split_hub_addr', 'split_port', 'split_sc', 'split_et'].map(field),
    field('crc5.status') + field('crc16.status') + field('split_crc5.status'),
    field('invalid_pid') !== '',
  ].join('|');
}

function ourLine(trace, packet) {
  const chunk = trace.packets.chunkOf(packet);
  const [kind, pid, fields, errors] = ['kind', 'pid', 'fields', 'errors'].map((name) => chunk[name][packet & ROW_MASK]);
  const on = (wanted, ...readers) => readers.map((read) => (kind === wanted ? read(fields) : ''));
  const { origin } = trace.facts;
  const since = timeOf(trace, Level.Packet, packet);
  const time = addNanoseconds({ ...origin, seconds: origin.seconds + since.seconds }, since.nanoseconds);
  const hasCrc = [PacketKind.Token, PacketKind.Sof, PacketKind.Split, PacketKind.Data].includes(kind);
  return [
    `${time.seconds}.${String(time.nanoseconds).padStart(9, '0')}`,
    pid,
    ...on(PacketKind.Token, usb2.tokenAddress, usb2.tokenEndpoint),
    ...on(PacketKind.Sof, usb2.sofFrame),
    hex(payloadOf(trace, Level.Packet, packet)),
    ...on(PacketKind.Split, usb2.splitHub, usb2.splitPort, usb2.splitIsComplete, usb2.splitEndpointType),
    hasCrc ? Number(!(errors & CRC_ERRORS)) : '',
    (errors & PacketError.Pid) !== 0,
  ].join('|');
}

describe.skipIf(!hasCaptures || !hasTshark)('agrees with tshark packet for packet', () => {
  test.each(capturesIn('usb2-wire'))('%s', async (name) => {
    const trace = await openCapture(name);
    const theirs = tsharkFields(capturePath(name), FIELDS, ['-Y', 'usbll']).map(theirLine);
    const ours = indexes(trace.packets.count)
      .filter((packet) => trace.packets.chunkOf(packet).kind[packet & ROW_MASK] !== PacketKind.BusCondition)
      .map((packet) => ourLine(trace, packet));
    const differing = ours.findIndex((line, at) => line !== theirs[at]);
    expect(ours[differing], `packet ${differing}`).toBe(theirs[differing]);
    expect(ours.length).toBe(theirs.length);
  });
});
