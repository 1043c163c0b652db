import { expect, test } from 'vitest';
import { enumerate, getDescriptor } from '../../synth/devices/enumeration.ts';
import { KEYBOARD, KEYBOARD_IN } from '../../synth/devices/keyboard.ts';
import { usbmonCapture } from '../../synth/host/usbmon-synth.ts';
import { MILLISECOND } from '../../synth/units.ts';
import { dataPacket, handshakePacket, tokenPacket, withBadCrc } from '../../synth/usb2/packets.ts';
import { attach } from '../../synth/usb2/samples.ts';
import { Wire } from '../../synth/usb2/wire.ts';
import { hasCaptures } from '../../testing/captures.ts';
import { openBytes, openCapture } from '../../testing/traces.ts';
import { PacketNote, Pid, Speed, TransferType } from '../../trace/vocabulary.ts';
import { collect, evaluate } from '../testing/run.ts';

const IN = tokenPacket(Pid.In, 5, 1);
const [ACK, NAK] = [Pid.Ack, Pid.Nak].map(handshakePacket);
const TRAITS = `[TraceHas(_TRACE_HOST_SIDE), TraceHas(_TRACE_NO_HANDSHAKES), TraceHas(_TRACE_NO_NAKS),
  TraceHas(_TRACE_LOST_TRAFFIC), TraceHas(_TRACE_SQUEEZED_TIMES), TraceHas(_TRACE_STRETCHED_TIMES)]`;
const AT_TRANSACTIONS = 'SendLevelOnly(_TRA); SendAllTraceEvents();';
const AT_TRANSFERS = 'SendLevelOnly(_XFER); SendTransfer(_ANY, _ANY, _ANY, _ANY);';

function keyboard() {
  const port = attach({ speed: Speed.Full });
  enumerate(port, KEYBOARD, 5);
  port.transfer(KEYBOARD_IN, [1, 2, 3, 4, 5, 6, 7, 8], { faults: { 0: 'lostAck' } });
  port.transfer({ ...KEYBOARD_IN, address: 0x82 }, [1]);
  return openBytes(port.wire.finish());
}

test('an endpoint has the facts of its descriptor', async () => {
  const facts = `[in.DeviceIndex, in.MaxPacketSize, in.EndpointInterval, in.Undeclared, in.InterfaceNumber, in.InterfaceClass,
    in.InterfaceProtocol, GetHidReportSize(1, 0), GetHidReportSize(2, 0), GetStoredDescriptor(1)[7], GetStoredDescriptor(3, 9)]`;
  expect(collect(await keyboard(), AT_TRANSFERS, facts).slice(-2)).toEqual([
    [0, 8, 8, 0, 0, 3, 1, 8, 0, 8, null],
    [0, null, null, 1, null, null, null, null, null, 8, null],
  ]);
});

test('a device has the strings that were read', async () => {
  const strings = collect(await keyboard(), AT_TRANSFERS, 'GetStoredString(2)');
  expect(strings.at(-1)).toBe(KEYBOARD.product);
  expect(collect(await keyboard(), AT_TRANSFERS, '[GetStoredString(0), GetStoredString(9)]').at(-1)).toEqual([
    null,
    null,
  ]);
});

test.skipIf(!hasCaptures).each([
  ['usb2-wire/mouse.pcap', [1, 0]],
  ['usb2-wire/iso-ambiguous.pcap', [0, 0]],
  ['usbmon/short-hid.pcap', [0, 0]],
  ['usbpcap/interrupt.pcap', [0, 1]],
])('%s tells whether it holds NAKs, and whether it holds driver calls', async (name, expected) => {
  expect(evaluate(await openCapture(name), '[TraceHas(_TRACE_NAKS), TraceHas(_TRACE_DRIVER_CALLS)]').value).toEqual(
    expected,
  );
});

test('a transaction tells whether its data counted, and for which transfer', async () => {
  const trace = await keyboard();
  const [transfers, pipes] = [trace.transfers.count, trace.pipes.length];
  const facts = "[in.Accepted, in.IsRetry, in.XferIndex, in.PipeIndex, in.DataBytes, GetPayloadBytes(2) == '0102']";
  expect(collect(trace, AT_TRANSACTIONS, facts).slice(-3, -1)).toEqual([
    [1, 0, transfers - 2, pipes - 2, 8, 1],
    [0, 1, null, pipes - 2, 8, 1],
  ]);
});

test('a reset is told from other SE0, and times come as integers that do not wrap', async () => {
  const wire = new Wire({ speed: Speed.Low });
  wire.reset(3000 * MILLISECOND);
  wire.skipFrames(1);
  const facts =
    '[in.IsReset, GetDuration(), GetDuration(MILLI_SECS), GetTimeSince(_PKT, 0, MILLI_SECS), GetEventTime(_PKT, 1)]';
  expect(collect(await openBytes(wire.finish()), '', facts)).toEqual([
    [1, 2 ** 31 - 1, 3000, 0, [3, 0]],
    [0, 1333, 0, 3000, [3, 0]],
  ]);
});

test('gaps and doubts are counted, and a retry is neither', async () => {
  const wire = new Wire({ speed: Speed.Full });
  wire.send(IN, NAK, IN, dataPacket(Pid.Data0, [1]), IN, dataPacket(Pid.Data0, [1]), ACK, ACK, IN, ACK);
  wire.gap(PacketNote.FoldedBefore);
  wire.send(IN, NAK);
  wire.gap(PacketNote.LostBefore);
  wire.send(IN, NAK);
  const trace = await openBytes(wire.finish());
  expect(collect(trace, AT_TRANSACTIONS, '"" + in.GapsBefore + in.DoubtsBefore + in.DoubtsWithin')).toEqual([
    '000',
    '000',
    '000',
    '011',
    '120',
    '230',
  ]);
  expect(collect(trace, 'SendUsb2TokenPackets();', 'in.FollowsLoss')).toEqual([0, 0, 0, 0, 0, 1]);
  expect(evaluate(trace, TRAITS).value).toEqual([0, 0, 0, 1, 0, 0]);
});

test('a packet tells whether it is damaged', async () => {
  const wire = new Wire({ speed: Speed.Full });
  wire.send(IN, withBadCrc(IN));
  expect(collect(await openBytes(wire.finish()), 'SendPktsWithBadCRC();', 'in.Damaged')).toEqual([0, 0, 1]);
});

test('a frame and a speed are given only where SOFs prove them', async () => {
  const facts = async (frames: number) => {
    const wire = new Wire({ speed: Speed.Full, hidesSpeed: true });
    wire.skipFrames(frames);
    wire.send(IN, NAK);
    if (frames > 1) wire.skipFrames(1);
    return collect(await openBytes(wire.finish()), AT_TRANSACTIONS, '[in.BusFrame, in.ProvenSpeed]');
  };
  expect([await facts(1), await facts(4)]).toEqual([[[null, 0]], [[3, Speed.Full]]]);
});

test('a host-side transfer tells how it ended and what the capture lacks', async () => {
  const read = {
    bus: 2,
    address: 5,
    endpointAddress: 0x80,
    type: TransferType.Control,
    setup: getDescriptor(1, 4),
    data: new Uint8Array(4),
  };
  const capture = usbmonCapture((host) => {
    host.transfer({ ...read, captured: 2 });
    for (const errno of [-32, -2, -71]) host.transfer(read, errno);
    host.complete(read);
    host.submit(read);
  });
  const trace = await openBytes(capture);
  const statuses = '[_XFER_COMPLETED, _XFER_STALLED, _XFER_CANCELLED, _XFER_FAILED, _XFER_COMPLETED, _XFER_UNFINISHED]';
  expect(collect(trace, AT_TRANSFERS, 'in.XferStatus')).toEqual(evaluate(trace, statuses).value);
  const facts = collect(
    trace,
    AT_TRANSFERS,
    '[in.Bus, in.DataMissing, in.StartMissing, in.Injected, in.DoubtsBefore, in.HasRequest]',
  );
  expect([facts[0], facts[4]]).toEqual([
    [2, 1, 0, 0, 0, 1],
    [2, 0, 1, 0, 0, 0],
  ]);
  expect(evaluate(trace, `${TRAITS} + GetTimeResolution()`).value).toEqual([1, 0, 0, 0, 0, 0, 1000]);
});

test.skipIf(!hasCaptures)('real captures show made-up times and injected descriptors', async () => {
  expect(evaluate(await openCapture('usb2-wire/hub.pcap'), TRAITS).value).toEqual([0, 0, 0, 0, 1, 0]);
  expect(collect(await openCapture('usbpcap/interrupt.pcap'), AT_TRANSFERS, 'in.Injected')[0]).toBe(1);
});

test('a bad argument gives null and a warning', async () => {
  const calls =
    '[TraceHas(99), GetEventTime(7, 0), GetTimeSince(_PKT, -1), GetPayloadBytes("a"), GetStoredDescriptor("a"), GetHidReportSize(4, 0)]';
  const { value, problems } = evaluate(await keyboard(), calls);
  expect(value).toEqual(Array(6).fill(null));
  expect(problems).toHaveLength(6);
});
