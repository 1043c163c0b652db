/** What the USB 2 checks make of the ends of a recording, of its gaps and of its clock. */
import { describe, expect, it } from 'vitest';
import { MILLISECOND } from '../../../engine/synth/units.ts';
import { dataPacket, handshakePacket, splitPacket, tokenPacket } from '../../../engine/synth/usb2/packets.ts';
import { Wire, type WireSpeed } from '../../../engine/synth/usb2/wire.ts';
import { openBytes } from '../../../engine/testing/traces.ts';
import { PacketNote, Pid, Speed, TransferType } from '../../../engine/trace/vocabulary.ts';
import { check, failures } from '../testing/checks.ts';

const [ACK, NAK, NYET] = [Pid.Ack, Pid.Nak, Pid.Nyet].map(handshakePacket);
const [IN, OUT] = [Pid.In, Pid.Out].map((pid) => tokenPacket(pid, 5, 2));
const [DATA0, DATA1] = [Pid.Data0, Pid.Data1].map((pid) => dataPacket(pid, [1]));
const OTHER_POLL = [tokenPacket(Pid.In, 5, 3), NAK];

function recorded(speed: WireSpeed, build: (wire: Wire) => unknown) {
  const wire = new Wire({ speed });
  build(wire);
  return openBytes(wire.finish());
}

function withoutSofs(speed: WireSpeed, packets: Uint8Array[]) {
  return recorded(speed, (wire) => {
    wire.nextFrameAt = Infinity;
    wire.send(...packets);
  });
}

describe('packet-sequence', () => {
  it.each([
    ['IN and ACK', [IN, ACK]],
    ['IN and NYET', [IN, NYET]],
    ['OUT and ACK', [OUT, ACK]],
  ])('takes %s for the rest of a split transaction only at the start, and at high speed', async (_, rest) => {
    const verdict = async (speed: WireSpeed, packets: Uint8Array[]) =>
      check(await withoutSofs(speed, packets), 'packet-sequence').verdict;
    expect(await verdict(Speed.High, [...rest, ...OTHER_POLL])).toBe('PASSED_WARNING');
    expect(await verdict(Speed.High, [...OTHER_POLL, ...rest])).toBe('FAILED');
    expect(await verdict(Speed.Full, [...rest, ...OTHER_POLL])).toBe('FAILED');
  });

  it('allows for a SPLIT among the packets that the sniffer lost', async () => {
    const trace = await recorded(Speed.High, (wire) => {
      wire.send(...OTHER_POLL);
      wire.gap(PacketNote.LostBefore);
      wire.send(OUT, ACK);
    });
    expect(failures(trace)).toEqual({});
  });

  it('excuses only one transaction at the start', async () => {
    const trace = await withoutSofs(Speed.Full, [DATA0, ACK, DATA1, ACK, ...OTHER_POLL]);
    expect(failures(trace)).toEqual({ 'packet-sequence': [2] });
  });
});

describe('missing-handshakes', () => {
  it('fails silence that comes before the first NAK of the trace', async () => {
    const trace = await withoutSofs(Speed.Full, [IN, IN, IN, IN, DATA0, ACK, IN, NAK]);
    expect(failures(trace)).toEqual({ 'missing-handshakes': [0] });
  });

  it('notes a last token without an answer', async () => {
    const trace = await withoutSofs(Speed.Full, [IN, NAK, IN, ...OTHER_POLL]);
    expect(check(trace, 'missing-handshakes').verdict).toBe('PASSED_WITH_NOTE');
  });
});

it.each([
  [0, 'PASSED'],
  [3, 'PASSED_WARNING'],
])('split-order on a start-split %d ms before the end gives %s', async (milliseconds, verdict) => {
  const trace = await recorded(Speed.High, (wire) => {
    wire.send(splitPacket({ hub: 1, port: 2, isComplete: false, type: TransferType.Bulk }), IN, ACK);
    wire.idle(milliseconds * MILLISECOND);
  });
  expect(check(trace, 'split-order').verdict).toBe(verdict);
});

it.each([
  ['lost', PacketNote.LostBefore, 11, 'PASSED_WITH_NOTE'],
  ['folded', PacketNote.FoldedBefore, 11, 'FAILED'],
  ['folded', PacketNote.FoldedBefore, 12, 'PASSED_WITH_NOTE'],
] as const)('nak-storm on 12 NAKs around %s traffic (case %#)', async (_, note, MaxNaks, verdict) => {
  const refusals = Array.from({ length: 6 }, () => [OUT, DATA0, NAK]).flat();
  const trace = await recorded(Speed.Full, (wire) => [wire.send(...refusals), wire.gap(note), wire.send(...refusals)]);
  expect(check(trace, 'nak-storm', { globals: { MaxNaks } }).verdict).toBe(verdict);
});

describe('sof-period', () => {
  function frames(wire: Wire, count: number, offsetNs: number, traffic: Uint8Array[] = []) {
    for (let frame = 0; frame < count; frame++) {
      wire.skipFrames(1);
      wire.nextFrameAt += offsetNs;
      if (traffic.length > 0) wire.send(...traffic);
    }
  }
  const polls = Array.from({ length: 120 }, () => OTHER_POLL).flat();

  it.each<[string, string, (wire: Wire) => unknown]>([
    ['a clock that is 600 ppm fast throughout', 'FAILED', (wire) => frames(wire, 60, -600)],
    ['a clock that turns slow', 'FAILED', (wire) => [frames(wire, 20, 0), frames(wire, 20, 2000)]],
    ['a clock that seems to turn fast', 'PASSED_WARNING', (wire) => [frames(wire, 20, 0), frames(wire, 20, -2000)]],
    ['busy frames that lose a tick with each packet', 'PASSED', (wire) => frames(wire, 4, -4000, polls)],
    ['busy frames that lose more', 'FAILED', (wire) => frames(wire, 4, -8000, polls)],
    ['a long pause', 'PASSED_WITH_NOTE', (wire) => [frames(wire, 3, 0), frames(wire, 1, 2e7), frames(wire, 3, 0)]],
  ])('on %s gives %s', async (_, verdict, build) => {
    expect(check(await recorded(Speed.Full, build), 'sof-period').verdict).toBe(verdict);
  });
});
