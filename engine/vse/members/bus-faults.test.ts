import { expect, test } from 'vitest';
import { MILLISECOND } from '../../synth/units.ts';
import { dataPacket, handshakePacket, sofPacket, tokenPacket, withBadCrc } from '../../synth/usb2/packets.ts';
import type { Wire, WireSpeed } from '../../synth/usb2/wire.ts';
import { capturesIn, hasCaptures } from '../../testing/captures.ts';
import { openCapture } from '../../testing/traces.ts';
import type { Trace } from '../../trace/trace.ts';
import { BusCondition, PacketNote, Pid, Speed } from '../../trace/vocabulary.ts';
import { run } from '../testing/run.ts';
import { mixedTrace, wireTrace } from '../testing/traces.ts';

const FAULTS = ['BABBLE_START', 'BABBLE_END', 'FRAME_LENGTH', 'HANDSHAKE_TIMEOUT', 'MICROFRAME'];
const each = FAULTS.map((name) => `if (in.Errors & USB_${name}_ERROR) ReportText(in.Index + " ${name}");`).join(' ');
const faultsOf = (trace: Trace) => run(trace, { each }).output.join(', ');

const IN = tokenPacket(Pid.In, 1, 1);
const [ACK, NAK] = [handshakePacket(Pid.Ack), handshakePacket(Pid.Nak)];

/** SOFs with these numbers, a period apart. */
function sofs(wire: Wire, ...numbers: number[]): void {
  for (const number of numbers) {
    const start = wire.now;
    wire.send(sofPacket(number));
    wire.now = start + wire.frameNs;
  }
}

const CASES: [string, WireSpeed, (wire: Wire) => unknown, string][] = [
  ['frame numbers wrap', Speed.Full, (wire) => sofs(wire, 2046, 2047, 0), ''],
  ['a wrong frame number', Speed.Full, (wire) => sofs(wire, 1, 2, 90, 91, 91), '2 MICROFRAME, 4 MICROFRAME'],
  ['eight microframes', Speed.High, (wire) => sofs(wire, 1, 1, ...Array(8).fill(2), 3), ''],
  ['seven microframes', Speed.High, (wire) => sofs(wire, 1, ...Array(7).fill(2), 3), '8 MICROFRAME'],
  ['nine microframes', Speed.High, (wire) => sofs(wire, ...Array(9).fill(2), 3), '8 MICROFRAME'],
  ['500 ppm late', Speed.Full, (wire) => [sofs(wire, 1), (wire.now += 500), sofs(wire, 2)], ''],
  ['late', Speed.Full, (wire) => [sofs(wire, 1), (wire.now += 2000), sofs(wire, 2)], '1 FRAME_LENGTH'],
  ['early', Speed.High, (wire) => [sofs(wire, 1), (wire.now -= 300), sofs(wire, 1)], '1 FRAME_LENGTH'],
  [
    'a SOF left out',
    Speed.Full,
    (wire) => [sofs(wire, 1), (wire.now += MILLISECOND), sofs(wire, 3)],
    '1 FRAME_LENGTH, 1 MICROFRAME',
  ],
  ['an unrecorded reset', Speed.Full, (wire) => [sofs(wire, 1), (wire.now += 10 * MILLISECOND), sofs(wire, 12)], ''],
  ['a resume', Speed.Full, (wire) => [sofs(wire, 1), wire.condition(BusCondition.Resume, 5000), sofs(wire, 7)], ''],
  ['folded frames', Speed.Full, (wire) => [sofs(wire, 1), wire.gap(PacketNote.FoldedBefore), sofs(wire, 7)], ''],
  [
    'data that runs into the end of the frame',
    Speed.Full,
    (wire) => [sofs(wire, 1), (wire.now -= 20_000), wire.send(IN, dataPacket(Pid.Data0, Array(64).fill(0)), ACK)],
    '2 BABBLE_END',
  ],
  [
    'an answer after EOF2',
    Speed.Full,
    (wire) => [sofs(wire, 1), (wire.now -= 3900), wire.send(IN, NAK)],
    '2 BABBLE_START, 2 BABBLE_END',
  ],
  ['no answer', Speed.Full, (wire) => wire.send(IN, NAK, IN, IN, NAK), '2 HANDSHAKE_TIMEOUT'],
  ['a garbled answer', Speed.Full, (wire) => wire.send(IN, NAK, IN, withBadCrc(IN), IN, NAK), ''],
];

test.each(CASES)('%s', async (_, speed, build, expected) => {
  const trace = await wireTrace(build, speed);
  expect(faultsOf(trace)).toBe(expected);
});

test('more data than the endpoint declares is babble', async () => {
  const trace = await mixedTrace();
  trace.pipes.find(({ endpoint }) => endpoint === 1)!.maxPacketSize = 2;
  expect(faultsOf(trace)).toBe('15 BABBLE_END');
});

test('a trace that cannot show a fault says so', async () => {
  const trace = await mixedTrace();
  Object.assign(trace.facts, { hasUnrealTimes: true, lacksHandshakes: true });
  expect(run(trace, { each }).problems).toEqual([
    ...Array(4).fill(expect.stringContaining('may be missed in this trace, as its timestamps are not real')),
    expect.stringContaining('USB_HANDSHAKE_TIMEOUT_ERROR may be missed'),
  ]);
});

test.skipIf(!hasCaptures)('the quirks of real sniffers are not taken for faults', async () => {
  for (const name of capturesIn('usb2-wire')) expect(faultsOf(await openCapture(name)), name).toBe('');
});
