import { expect, test } from 'vitest';
import * as make from '../../synth/usb2/packets.ts';
import { Wire } from '../../synth/usb2/wire.ts';
import { hex } from '../../testing/bytes.ts';
import { openBytes } from '../../testing/traces.ts';
import { lpmBesl, lpmLinkState, lpmRemoteWake, sofMicroframe } from '../../trace/usb2-fields.ts';
import { Direction, PacketError, PacketKind, Pid, Speed, TransferType } from '../../trace/vocabulary.ts';
import { exchangeLines } from '../testing/summaries.ts';

const ack = make.handshakePacket(Pid.Ack);
const pre = make.handshakePacket(Pid.PreOrErr);

async function decode(packets, speed = Speed.Full) {
  const wire = new Wire({ speed });
  wire.nextFrameAt = Infinity;
  wire.send(...packets);
  const trace = await openBytes(wire.finish());
  return { trace, column: (name) => [...trace.packets.chunkOf(0)[name].subarray(0, trace.packets.count)] };
}

test('the CRCs equal those on real wires', () => {
  expect(hex(make.tokenPacket(Pid.Setup, 0, 0))).toBe('2d0010');
  expect(hex(make.dataPacket(Pid.Data0, [0, 5, 4, 0, 0, 0, 0, 0]))).toBe('c30005040000000000eb70');
});

test.each([
  ['a PID with a wrong check', make.withBadPid(ack), PacketError.Pid],
  ['a token with a wrong CRC', make.withBadCrc(make.tokenPacket(Pid.In, 1, 1)), PacketError.Crc5],
  ['a SOF with a wrong CRC', make.withBadCrc(make.sofPacket(9)), PacketError.Crc5],
  [
    'a SPLIT with a wrong CRC',
    make.withBadCrc(make.splitPacket({ hub: 1, port: 1, isComplete: false, type: 0 })),
    PacketError.Crc5,
  ],
  ['data with a wrong CRC', make.withBadCrc(make.dataPacket(Pid.Data1, [1])), PacketError.Crc16],
  ['a short token', Uint8Array.of(Pid.In, 1), PacketError.Length],
  ['a long handshake', Uint8Array.of(Pid.Nak, 0), PacketError.Length],
  ['data without a CRC', Uint8Array.of(Pid.Data0), PacketError.Length],
  ['data above 1024 bytes', make.dataPacket(Pid.Data0, new Uint8Array(1025)), PacketError.Length],
  ['an empty record', new Uint8Array(0), PacketError.Length],
])('flags %s', async (_, packet, error) => {
  expect((await decode([packet])).column('errors')).toEqual([error]);
});

test('a packet has the direction of its sender', async () => {
  const data = make.dataPacket(Pid.Data0, [1]);
  const { column } = await decode([
    make.tokenPacket(Pid.In, 1, 1),
    data,
    ack,
    make.tokenPacket(Pid.Out, 1, 1),
    data,
    ack,
  ]);
  const { In, Out } = Direction;
  expect(column('direction')).toEqual([Out, In, Out, Out, Out, In]);
});

test('DATA0 after EXT is an LPM packet, and forms a transaction but no transfer', async () => {
  const { trace, column } = await decode([make.tokenPacket(Pid.Ext, 3, 0), make.lpmPacket(1, 5, true), ack]);
  expect(column('kind')).toEqual([PacketKind.Token, PacketKind.Lpm, PacketKind.Handshake]);
  expect([lpmLinkState, lpmBesl, lpmRemoteWake].map((read) => read(column('fields')[1]))).toEqual([1, 5, 1]);
  expect(exchangeLines(trace)).toEqual(['Ext 3.0 Ack']);
  expect(trace.transfers.count).toBe(0);
});

test('PRE opens a low-speed transaction on a full-speed bus', async () => {
  const packets = [pre, make.tokenPacket(Pid.In, 2, 1), make.dataPacket(Pid.Data0, [7]), pre, ack, make.sofPacket(1)];
  const { trace, column } = await decode(packets);
  const { Full, Low } = Speed;
  expect(column('speed')).toEqual([Full, Low, Low, Full, Low, Full]);
  expect(exchangeLines(trace)).toEqual(['In 2.1 Ack']);
  expect(trace.devices[0].speed).toBe(Low);
});

test('the same PID is ERR in a split', async () => {
  const split = make.splitPacket({ hub: 1, port: 1, isComplete: true, type: TransferType.Interrupt });
  const { column } = await decode([split, make.tokenPacket(Pid.In, 2, 1), pre], Speed.High);
  expect(column('kind')[2]).toBe(PacketKind.Handshake);
});

test('counts microframes within a frame', async () => {
  const { column } = await decode([4, 4, 4, 5, 5].map(make.sofPacket), Speed.High);
  expect(column('fields').map(sofMicroframe)).toEqual([0, 1, 2, 0, 1]);
});
