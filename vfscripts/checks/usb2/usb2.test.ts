import { describe, expect, it } from 'vitest';
import { clearHalt, enumerate, getDescriptor } from '../../../engine/synth/devices/enumeration.ts';
import { DRIVE_IN, DRIVE_OUT, DriveHost, FLASH_DRIVE } from '../../../engine/synth/devices/flash-drive.ts';
import { KEYBOARD, KEYBOARD_IN, typeLetters } from '../../../engine/synth/devices/keyboard.ts';
import { SERIAL_ADAPTER, SERIAL_IN, SERIAL_OUT } from '../../../engine/synth/devices/serial-adapter.ts';
import { MICROSECOND, MILLISECOND } from '../../../engine/synth/units.ts';
import {
  dataPacket,
  handshakePacket,
  sofPacket,
  splitPacket,
  tokenPacket,
  withBadPid,
} from '../../../engine/synth/usb2/packets.ts';
import { Port } from '../../../engine/synth/usb2/port.ts';
import { attach } from '../../../engine/synth/usb2/samples.ts';
import { Wire } from '../../../engine/synth/usb2/wire.ts';
import { BusCondition, PacketNote, Pid, Speed, TransferType } from '../../../engine/trace/vocabulary.ts';
import { handWritten } from '../testing/altered-captures.ts';
import { check, enumerated, failures, traceOf } from '../testing/checks.ts';

const FULL = { speed: Speed.Full } as const;
const HIGH = { speed: Speed.High } as const;
const [ACK, NAK, STALL] = [Pid.Ack, Pid.Nak, Pid.Stall].map(handshakePacket);
const IN = tokenPacket(Pid.In, 5, 2);
const OUT = tokenPacket(Pid.Out, 5, 2);

const serial = (wire = {}) => enumerated(SERIAL_ADAPTER, { ...FULL, ...wire });
const keyboard = (wire = {}) => enumerated(KEYBOARD, { ...FULL, ...wire });
const drive = (wire = {}) => enumerated(FLASH_DRIVE, { ...HIGH, ...wire });
const vendorDevice = () =>
  enumerated(
    { ...FLASH_DRIVE, interfaces: [{ number: 0, kind: [255, 0, 0], endpoints: [DRIVE_IN, DRIVE_OUT] }] },
    HIGH,
  );

function behindHub() {
  const port = new Port(attach(HIGH).wire, 64, { hub: 1, port: 2, speed: Speed.Full });
  enumerate(port, SERIAL_ADAPTER, 5);
  port.transfer(SERIAL_IN, [1]);
  return port;
}

const split = (isComplete: boolean, port = 2) => splitPacket({ hub: 1, port, isComplete, type: TransferType.Bulk });

function suspend({ wire }: Port, resumeMs: number, restMs: number) {
  wire.condition(BusCondition.Suspend, 50 * MILLISECOND);
  const resume = wire.condition(BusCondition.Resume, resumeMs * MILLISECOND);
  wire.idle(restMs * MILLISECOND);
  return { resume, token: wire.send(IN, NAK) };
}

/** The check, what goes wrong, the device, and what makes it go wrong and gives the packet to be marked. */
const FAULTS: [string, string, () => Port, (port: Port) => number][] = [
  ['pid-and-crc', 'a bad CRC', serial, (port) => port.transfer(SERIAL_IN, [1], { faults: { 0: 'badCrc' } }) + 1],
  ['pid-and-crc', 'a bad PID', serial, ({ wire }) => wire.send(IN, withBadPid(NAK)) + 1],
  ['pid-and-crc', 'a long handshake', serial, ({ wire }) => wire.send(IN, Uint8Array.of(Pid.Nak, 0)) + 1],
  ['packet-sequence', 'data without a token', serial, ({ wire }) => wire.send(dataPacket(Pid.Data0, [1]), ACK)],
  ['packet-sequence', 'OUT without data', serial, ({ wire }) => wire.send(OUT, IN, NAK)],
  ['packet-sequence', 'ACK straight after IN', serial, ({ wire }) => wire.send(IN, ACK) + 1],
  ['packet-sequence', 'a NAK from the host', serial, ({ wire }) => wire.send(IN, dataPacket(Pid.Data0, [1]), NAK) + 2],
  [
    'packet-sequence',
    'a stalled SETUP',
    serial,
    ({ wire }) =>
      wire.send(tokenPacket(Pid.Setup, 5, 0), dataPacket(Pid.Data0, [0x80, 0, 0, 0, 0, 0, 2, 0]), STALL) + 2,
  ],
  [
    'packet-sequence',
    'ERR without a SPLIT',
    vendorDevice,
    ({ wire }) => wire.send(OUT, dataPacket(Pid.Data0, [1]), handshakePacket(Pid.PreOrErr)) + 2,
  ],
  ['packet-sequence', 'a stalled start-split', behindHub, ({ wire }) => wire.send(split(false), IN, STALL) + 2],
  ['missing-handshakes', 'three tokens without an answer', serial, ({ wire }) => wire.send(IN, IN, IN, IN, NAK)],
  [
    'missing-handshakes',
    'a sender that goes on without ACK',
    serial,
    ({ wire }) => wire.send(OUT, dataPacket(Pid.Data0, [1]), OUT, dataPacket(Pid.Data1, [2]), ACK),
  ],
  ['data-toggle', 'a first DATA1', serial, (port) => port.transfer(SERIAL_IN, [1], { faults: { 0: 'wrongToggle' } })],
  [
    'data-toggle',
    'a toggle that survives a cleared halt',
    serial,
    (port) => {
      port.transfer(SERIAL_IN, [1]);
      port.stall(SERIAL_IN);
      clearHalt(port, SERIAL_IN);
      return port.wire.send(IN, dataPacket(Pid.Data1, [2]), ACK);
    },
  ],
  [
    'data-toggle',
    'a toggle that never changes',
    serial,
    ({ wire }) => Array.from({ length: 6 }, () => wire.send(IN, dataPacket(Pid.Data0, [1]), ACK))[4],
  ],
  [
    'babble',
    'one byte too many',
    serial,
    (port) => port.transfer({ ...SERIAL_IN, maxPacketSize: 99 }, new Uint8Array(65)),
  ],
  [
    'sof-numbering',
    'a skipped frame number',
    serial,
    ({ wire }) => {
      wire.frameCount += 2;
      return wire.nextIndex;
    },
  ],
  [
    'sof-numbering',
    'a repeated frame number',
    serial,
    ({ wire }) => {
      wire.frameCount--;
      return wire.nextIndex;
    },
  ],
  [
    'sof-numbering',
    'a frame of seven microframes',
    drive,
    ({ wire }) => {
      wire.skipFrames(16 + 7 - (wire.frameCount % 8));
      wire.frameCount++;
      return wire.nextIndex;
    },
  ],
  [
    'sof-period',
    'a late SOF',
    drive,
    ({ wire }) => {
      wire.nextFrameAt += 10 * MICROSECOND;
      return wire.nextIndex;
    },
  ],
  [
    'sof-period',
    'a clock that is 0.8% slow',
    drive,
    ({ wire }) => {
      wire.skipFrames(1);
      for (let frame = 0; frame < 3; frame++) {
        wire.nextFrameAt += MICROSECOND;
        wire.skipFrames(1);
      }
      return wire.nextIndex - 1;
    },
  ],
  ['split-order', 'a complete-split alone', behindHub, ({ wire }) => wire.send(split(true), IN, NAK)],
  ['split-order', 'two start-splits', behindHub, ({ wire }) => wire.send(split(false), IN, ACK, split(false), IN, ACK)],
  [
    'split-order',
    'another port',
    behindHub,
    ({ wire }) => wire.send(split(false), IN, ACK, split(true, 3), IN, NAK) + 3,
  ],
  [
    'ping-protocol',
    'OUT after NAK',
    vendorDevice,
    ({ wire }) => wire.send(OUT, dataPacket(Pid.Data0, [1]), NAK, OUT, dataPacket(Pid.Data0, [1]), ACK) + 3,
  ],
  ['ping-protocol', 'PING at full speed', serial, ({ wire }) => wire.send(tokenPacket(Pid.Ping, 5, 2), ACK)],
  ['nak-storm', 'OUT refused 10,001 times', serial, (port) => port.transfer(SERIAL_OUT, [1], { naks: 10_001 })],
  [
    'nak-storm',
    'a drive that stays busy for a second',
    drive,
    (port) => {
      const first = port.exchange(DRIVE_IN, { token: Pid.In, handshake: Pid.Nak });
      port.wire.idle(1100 * MILLISECOND);
      port.poll(DRIVE_IN, 10);
      return first;
    },
  ],
  [
    'polling-interval',
    'polls every 32 ms for 8',
    keyboard,
    (port) =>
      Array.from({ length: 4 }, () =>
        port.exchange({ ...KEYBOARD_IN, interval: 32 }, { token: Pid.In, handshake: Pid.Nak }),
      )[3],
  ],
  [
    'reset-timing',
    'a reset of 5 ms',
    serial,
    (port) => {
      const reset = port.wire.reset(5 * MILLISECOND);
      port.wire.idle(11 * MILLISECOND);
      enumerate(port, SERIAL_ADAPTER, 6);
      return reset;
    },
  ],
  [
    'reset-timing',
    'a request 1 ms after the reset',
    drive,
    (port) => {
      port.wire.reset();
      port.wire.idle(MILLISECOND);
      port.address = 0;
      return port.control(getDescriptor(1, 8), [18, 1, 0, 2, 0, 0, 0, 64]);
    },
  ],
  ['suspend-timing', 'a resume of 5 ms', serial, (port) => suspend(port, 5, 11).resume],
  ['suspend-timing', 'a token 2 ms after the resume', serial, (port) => suspend(port, 20, 2).token],
];

it.each(FAULTS)('only %s fails for %s', async (name, _, device, fault) => {
  const port = device();
  const packet = fault(port);
  expect(failures(await traceOf(port))).toEqual({ [name]: [packet] });
});

it.each<[string, () => Port, (port: Port) => unknown]>([
  [
    'pid-and-crc packet-sequence missing-handshakes data-toggle babble nak-storm',
    serial,
    (port) => port.transfer(SERIAL_IN, new Uint8Array(130)),
  ],
  [
    'sof-numbering sof-period ping-protocol reset-timing',
    drive,
    (port) => new DriveHost(port).write(0, 2, { naks: 3 }),
  ],
  ['polling-interval', keyboard, (port) => typeLetters(port, 'ab')],
  ['split-order data-toggle', behindHub, (port) => port.transfer(SERIAL_OUT, new Uint8Array(130), { naks: 2 })],
  ['suspend-timing sof-numbering', serial, (port) => suspend(port, 20, 10)],
])('a clean trace passes %s', async (names, device, traffic) => {
  const port = device();
  traffic(port);
  const trace = await traceOf(port);
  for (const name of names.split(' ')) expect([name, check(trace, name).verdict]).toEqual([name, 'PASSED']);
  expect(failures(trace)).toEqual({});
});

describe('legal oddities fail nothing', () => {
  it('retries, an unanswered token and a long idle poll', async () => {
    const port = serial();
    port.transfer(SERIAL_IN, [1], { faults: { 0: 'lostAck' } });
    port.wire.send(OUT, dataPacket(Pid.Data0, [1]), OUT, dataPacket(Pid.Data0, [1]), ACK, IN);
    port.poll(SERIAL_IN, 10_001);
    const trace = await traceOf(port);
    expect(failures(trace)).toEqual({});
    expect(check(trace, 'data-toggle').verdict).toBe('PASSED_WITH_NOTE');
    expect(check(trace, 'nak-storm', { globals: { CountIdlePolls: 1 } }).verdict).toBe('FAILED');
  });

  let sofs = 0;
  it.each<[string, object, string, string?]>([
    ['no SOFs', { drops: (packet: Uint8Array) => packet[0] === Pid.Sof }, 'sof-numbering'],
    [
      'two SOFs in three',
      { drops: (packet: Uint8Array) => packet[0] === Pid.Sof && sofs++ % 3 === 0 },
      'sof-numbering',
      'PASSED_WARNING',
    ],
    ['no NAKs', { drops: (packet: Uint8Array) => packet[0] === Pid.Nak }, 'nak-storm'],
    ['no handshakes', { drops: (packet: Uint8Array) => packet.length === 1 }, 'missing-handshakes'],
  ])('a sniffer with %s', async (_, habit, name, verdict = 'NOT_APPLICABLE') => {
    for (const port of [keyboard(habit), drive(habit)]) {
      if (port.wire.speed === Speed.High) new DriveHost(port).write(0, 2, { naks: 5 });
      else {
        port.poll(KEYBOARD_IN, 5);
        typeLetters(port, 'ab');
      }
      const trace = await traceOf(port);
      expect(failures(trace)).toEqual({});
      expect(check(trace, name).verdict).toBe(verdict);
    }
  });

  it('traffic that the sniffer says it lost', async () => {
    const port = serial();
    port.transfer(SERIAL_IN, [1]);
    port.wire.send(OUT);
    port.wire.gap(PacketNote.LostBefore);
    port.wire.send(ACK, IN, dataPacket(Pid.Data0, [2]), ACK);
    const trace = await traceOf(port);
    expect(failures(trace)).toEqual({});
    expect(check(trace, 'data-toggle').verdict).toBe('PASSED_WITH_NOTE');
  });

  it('a capture that starts and ends inside a transaction', async () => {
    const packets = [dataPacket(Pid.Data0, [1]), ACK, IN, dataPacket(Pid.Data1, [2]), ACK, OUT];
    expect(failures(await handWritten(packets, 5))).toEqual({});
  });
});

describe('a missing SOF', () => {
  it.each([
    ['full', serial, 'FAILED', [IN, NAK]],
    ['full', serial, 'PASSED_WARNING', []],
    ['high', drive, 'FAILED', [tokenPacket(Pid.In, 5, 1), NAK]],
    ['high', drive, 'PASSED_WARNING', []],
  ])('fails only if its frame has traffic (%s speed, case %#)', async (_, device, verdict, traffic) => {
    let isDropping = false;
    const port = device({ drops: (packet: Uint8Array) => isDropping && packet[0] === Pid.Sof });
    port.wire.skipFrames(16 + 3 - (port.wire.frameCount % 8));
    isDropping = true;
    port.wire.skipFrames(1);
    isDropping = false;
    port.wire.idle(20 * MICROSECOND);
    if (traffic.length > 0) port.wire.send(...traffic);
    port.wire.skipFrames(16);
    expect(check(await traceOf(port), 'sof-numbering').verdict).toBe(verdict);
  });
});

it.each([
  ['FAILED', [32, 32, 32, 32, 32]],
  ['PASSED', [32, 64, 32, 16, 32]],
])('polling-interval has %s for data read at intervals of %j ms', async (verdict, intervals) => {
  const port = keyboard();
  port.poll(KEYBOARD_IN, 2);
  port.transfer(KEYBOARD_IN, new Uint8Array(8));
  for (const interval of intervals) port.transfer({ ...KEYBOARD_IN, interval }, new Uint8Array(8));
  expect(check(await traceOf(port), 'polling-interval').verdict).toBe(verdict);
});

it('marks endless NAKs of a bulk IN endpoint that may owe an answer', async () => {
  const port = vendorDevice();
  port.poll(DRIVE_IN, 101);
  const { verdict, markers } = check(await traceOf(port), 'nak-storm', { globals: { MaxNaks: 100 } });
  expect([verdict, markers.length]).toEqual(['PASSED_WARNING', 1]);
});

describe('files written by hand', () => {
  it('show a skipped frame number without real times, unless SOFs are dropped as a habit', async () => {
    expect(failures(await handWritten([1, 2, 3, 5, 6].map(sofPacket), 1))).toEqual({ 'sof-numbering': [3] });
    expect(failures(await handWritten([1, 2, 3, 5, 6, 8, 9, 11, 12].map(sofPacket), 1))).toEqual({});
  });

  it('show frames that last too long', async () => {
    expect(failures(await handWritten([1, 2, 3].map(sofPacket), 5000))).toEqual({ 'sof-period': [1, 2] });
    const microframes = Array.from({ length: 17 }, (_, at) => sofPacket(at >> 3));
    expect(Object.keys(failures(await handWritten(microframes, 250)))).toEqual(['sof-period']);
  });

  it.each([0, 1, 10, 1000, 1e6])('show a stale toggle and nothing else at %d µs a packet', async (step) => {
    const packets = [Pid.Data0, Pid.Data1, Pid.Data1].flatMap((pid, at) => [IN, dataPacket(pid, [at]), ACK]);
    expect(failures(await handWritten(packets, step))).toEqual({ 'data-toggle': [6] });
  });

  it.each([1, 1000])('show one wrong frame number at %d µs a packet', async (step) => {
    expect(failures(await handWritten([2046, 2047, 0, 700, 2, 3].map(sofPacket), step))).toEqual({
      'sof-numbering': [3],
    });
  });

  it('show a repeated SOF among a few at full speed', async () => {
    expect(failures(await handWritten([1, 2, 3, 3, 4].map(sofPacket), 1000))).toEqual({ 'sof-numbering': [3] });
  });

  it('leave babble open without a descriptor, unless a size is set', async () => {
    const trace = await handWritten([IN, dataPacket(Pid.Data0, new Uint8Array(40)), ACK], 5);
    expect(check(trace, 'babble')).toMatchObject({
      verdict: 'NOT_APPLICABLE',
      output: [expect.stringContaining('AssumedPacketSize')],
    });
    expect(check(trace, 'babble', { globals: { AssumedPacketSize: 32 } }).marked).toEqual([0]);
  });
});

it('fails a device chirp that is too short', async () => {
  const port = new Port(new Wire(HIGH));
  port.wire.idle(MILLISECOND);
  port.wire.condition(BusCondition.Reset, 12 * MILLISECOND);
  const chirp = port.wire.condition(BusCondition.ChirpK, 400 * MICROSECOND);
  port.wire.idle(11 * MILLISECOND);
  enumerate(port, FLASH_DRIVE, 5);
  expect(failures(await traceOf(port))).toEqual({ 'reset-timing': [chirp] });
});

it('gives what was seen, expected, the rule and a cause, and sums up repeats', async () => {
  const port = serial();
  for (let count = 0; count < 5; count++) port.wire.send(IN, withBadPid(NAK));
  const { output, markers } = check(await traceOf(port), 'pid-and-crc', { globals: { MaxReported: 1 } });
  expect(markers).toHaveLength(5);
  expect(output.join('\n')).toMatch(
    /^Packet \d+ at .*invalid PID byte DA\.\n +Expected: .*\n +Rule: .*8\.3\.1\)\.\n +Likely cause: .*\n4 more, up to Packet \d+.*\nChecked .*Findings: 5\.$/,
  );
});
