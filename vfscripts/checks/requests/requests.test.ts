import { describe, expect, it } from 'vitest';
import { deviceDescriptor } from '../../../engine/synth/devices/device-model.ts';
import { clearHalt, enumerate, getDescriptor, request } from '../../../engine/synth/devices/enumeration.ts';
import { SERIAL_ADAPTER, SERIAL_IN, SERIAL_OUT } from '../../../engine/synth/devices/serial-adapter.ts';
import { usbmonCapture, type UsbmonSynth } from '../../../engine/synth/host/usbmon-synth.ts';
import { MILLISECOND } from '../../../engine/synth/units.ts';
import { dataPacket } from '../../../engine/synth/usb2/packets.ts';
import type { Port } from '../../../engine/synth/usb2/port.ts';
import { attach } from '../../../engine/synth/usb2/samples.ts';
import { openBytes } from '../../../engine/testing/traces.ts';
import { encodeSetup } from '../../../engine/trace/setup.ts';
import { Pid, Speed, TransferType } from '../../../engine/trace/vocabulary.ts';
import { openLink, trainedPort } from '../../../engine/usb/usb3/testing/links.ts';
import { check, enumerated, failures, traceOf } from '../testing/checks.ts';

const FULL = { speed: Speed.Full } as const;
const ENDPOINT_0 = { address: 0, type: TransferType.Control, maxPacketSize: 64 };
const DEVICE = deviceDescriptor(SERIAL_ADAPTER);
const GET_STATUS = request(0x80, 0, 0, 0, 2);
const SET_CONFIGURATION = request(0, 9, 1);
const VENDOR_WRITE = request(0x40, 1, 0, 0, 4);

const serial = () => enumerated(SERIAL_ADAPTER, FULL);
const fresh = () => attach(FULL);

function giveAddress(port: Port, waitMs = 5) {
  port.address = 0;
  const first = port.control(getDescriptor(1, 18), DEVICE);
  port.control(request(0, 5, 5));
  port.address = 5;
  port.wire.idle(waitMs * MILLISECOND);
  return first;
}

/** Does two things, and gives what the first gave. */
const marking = (packet: number, _then: unknown) => packet;

const FAULTS: [string, string, () => Port, (port: Port) => number][] = [
  [
    'control-stages',
    'no status stage',
    serial,
    (port) => marking(port.control(GET_STATUS, [0, 0], { skipsStatus: true }), port.control(GET_STATUS, [0, 0])),
  ],
  [
    'control-stages',
    'data in the status stage',
    serial,
    (port) => {
      port.control(GET_STATUS, [0, 0], { skipsStatus: true });
      return port.exchange(ENDPOINT_0, { token: Pid.Out, data: dataPacket(Pid.Data1, [1]), handshake: Pid.Ack });
    },
  ],
  [
    'control-stages',
    'a SETUP of 7 bytes',
    serial,
    (port) =>
      port.exchange(ENDPOINT_0, {
        token: Pid.Setup,
        data: dataPacket(Pid.Data0, new Uint8Array(7)),
        handshake: Pid.Ack,
      }),
  ],
  [
    'control-stages',
    'data with no request',
    serial,
    (port) => port.exchange(ENDPOINT_0, { token: Pid.In, data: dataPacket(Pid.Data1, [1]), handshake: Pid.Ack }),
  ],
  ['control-stages', 'a write shorter than wLength', serial, (port) => port.control(VENDOR_WRITE, [1, 2])],
  ['request-length', 'a whole descriptor for 8 bytes', serial, (port) => port.control(getDescriptor(1, 8), DEVICE)],
  ['request-length', 'a write longer than wLength', serial, (port) => port.control(VENDOR_WRITE, [1, 2, 3, 4, 5])],
  [
    'request-time',
    'a slow status',
    serial,
    (port) => port.control(SET_CONFIGURATION, [], { delayNs: 51 * MILLISECOND }),
  ],
  ['request-time', 'a slow answer', serial, (port) => port.control(GET_STATUS, [0, 0], { delayNs: 501 * MILLISECOND })],
  [
    'request-time',
    'a slow vendor request',
    serial,
    (port) => port.control(VENDOR_WRITE, [1, 2, 3, 4], { delayNs: 5.1e9 }),
  ],
  [
    'set-address-recovery',
    'a wait of 1 ms',
    fresh,
    (port) => {
      giveAddress(port, 1);
      return port.control(getDescriptor(1, 18), DEVICE);
    },
  ],
  [
    'enumeration',
    'a stalled device descriptor',
    fresh,
    (port) => port.control(getDescriptor(1, 18), [], { isStalled: true }),
  ],
  ['enumeration', 'three attempts', fresh, (port) => [1, 2, 3].map(() => giveAddress(port))[2]],
  ['enumeration', 'no address', fresh, (port) => [1, 2, 3].map(() => port.control(getDescriptor(1, 18), DEVICE))[2]],
  [
    'enumeration',
    'silence at the new address',
    fresh,
    (port) => {
      giveAddress(port);
      const data = dataPacket(Pid.Data0, encodeSetup(getDescriptor(1, 18)));
      return [1, 2, 3].map(() => port.exchange(ENDPOINT_0, { token: Pid.Setup, data }))[0];
    },
  ],
  [
    'endpoint-use',
    'a poll of an endpoint that is not declared',
    serial,
    (port) => port.exchange({ ...SERIAL_IN, address: 0x87 }, { token: Pid.In, handshake: Pid.Nak }),
  ],
  [
    'endpoint-use',
    'data before SET_CONFIGURATION',
    fresh,
    (port) => {
      giveAddress(port);
      return port.transfer(SERIAL_OUT, [1]);
    },
  ],
  ['uncleared-halt', 'a retry', serial, (port) => marking(port.stall(SERIAL_IN), port.stall(SERIAL_IN))],
  ['uncleared-halt', 'data after it', serial, (port) => marking(port.stall(SERIAL_IN), port.transfer(SERIAL_IN, [1]))],
  [
    'uncleared-halt',
    'the wrong endpoint cleared',
    serial,
    (port) => marking(port.stall(SERIAL_IN), [clearHalt(port, SERIAL_OUT), port.wire.idle(1100 * MILLISECOND)]),
  ],
];

it.each(FAULTS)('only %s fails for %s', async (name, _, device, fault) => {
  const port = device();
  const packet = fault(port);
  expect(failures(await traceOf(port))).toEqual({ [name]: [packet] });
});

it('passes a refused request, a slow but legal one, a cleared halt and a second enumeration', async () => {
  const port = serial();
  port.control(getDescriptor(6, 10), [], { isStalled: true });
  port.control(GET_STATUS, [0, 0], { delayNs: 490 * MILLISECOND });
  port.stall(SERIAL_IN);
  clearHalt(port, SERIAL_IN);
  port.transfer(SERIAL_IN, [1]);
  enumerate(port, SERIAL_ADAPTER, 6);
  const trace = await traceOf(port);
  for (const name of new Set(FAULTS.map(([name]) => name)))
    expect([name, check(trace, name).verdict]).toEqual([name, 'PASSED']);
  expect(check(trace, 'request-time', { globals: { MaxDataPacketMs: 400 } }).verdict).toBe('FAILED');
});

it('fails a halt that ends by itself, although the endpoint then only NAKs', async () => {
  const port = serial();
  const stall = port.stall(SERIAL_IN);
  port.poll(SERIAL_IN, 2);
  expect(failures(await traceOf(port))).toEqual({ 'uncleared-halt': [stall] });
});

it('lets a host break off its first read, and a capture end inside a request or a halt', async () => {
  const port = fresh();
  port.control(getDescriptor(1, 64), DEVICE, { skipsStatus: true });
  enumerate(port, SERIAL_ADAPTER, 5);
  port.stall(SERIAL_IN);
  port.control(GET_STATUS, [0, 0], { skipsStatus: true });
  const trace = await traceOf(port);
  expect(failures(trace)).toEqual({});
  expect(check(trace, 'uncleared-halt').verdict).toBe('PASSED_WARNING');
});

it('takes three devices of one make that answer side by side for no loop', async () => {
  const port = fresh();
  for (const address of [5, 6, 7]) {
    port.address = 0;
    port.control(getDescriptor(1, 18), DEVICE);
    port.control(request(0, 5, address));
    port.wire.idle(5 * MILLISECOND);
  }
  for (port.address of [5, 6, 7]) port.control(SET_CONFIGURATION);
  expect(check(await traceOf(port), 'enumeration').verdict).toBe('PASSED_WARNING');
});

it.each([
  [10, 'PASSED'],
  [5100, 'PASSED_WARNING'],
])('control-stages on a request that is still open after %d ms gives %s', async (milliseconds, verdict) => {
  const port = serial();
  port.control(GET_STATUS, [0, 0], { skipsStatus: true });
  port.wire.idle(milliseconds * MILLISECOND);
  expect(check(await traceOf(port), 'control-stages').verdict).toBe(verdict);
});

describe('on the side of the host', () => {
  const status = {
    address: 5,
    endpointAddress: 0x80,
    type: TransferType.Control,
    setup: GET_STATUS,
    data: new Uint8Array(2),
  };
  const bulk = { address: 5, endpointAddress: 0x82, type: TransferType.Bulk };
  const [CANCELLED, STALLED, PROTOCOL_ERROR] = [-2, -32, -71];

  it.each<[string, (host: UsbmonSynth) => unknown, number]>([
    ['control-stages', (host) => host.control(5, GET_STATUS, undefined, PROTOCOL_ERROR), 0],
    ['request-length', (host) => host.control(5, GET_STATUS, new Uint8Array(3)), 0],
    [
      'request-time',
      (host) => {
        const submitted = host.submit(status);
        host.wait(600_000);
        host.complete(submitted);
      },
      0,
    ],
    ['request-time', (host) => [host.submit(status), host.wait(6e6), host.transfer(bulk)], 0],
    ['set-address-recovery', (host) => [host.control(0, request(0, 5, 5)), host.transfer(status)], 1],
    ['enumeration', (host) => host.control(5, SET_CONFIGURATION, undefined, STALLED), 0],
    ['endpoint-use', (host) => [host.control(5, request(0, 9, 0)), host.transfer(bulk)], 1],
    ['uncleared-halt', (host) => [host.transfer(bulk, STALLED), host.transfer(bulk, STALLED)], 0],
    ['uncleared-halt', (host) => [host.transfer(bulk, STALLED), host.transfer(bulk)], 0],
  ])('only %s fails', async (name, build, transfer) => {
    expect(failures(await openBytes(usbmonCapture(build)))).toEqual({ [name]: [transfer] });
  });

  it('does not blame the device for an end that the capture lacks, if a later request got through', async () => {
    const capture = usbmonCapture((host) => [host.submit(status), host.wait(6e6), host.transfer(status)]);
    expect(failures(await openBytes(capture))).toEqual({});
  });

  it('notes a last request that is cancelled', async () => {
    const capture = usbmonCapture((host) => [host.transfer(status), host.transfer(status, CANCELLED)]);
    expect(check(await openBytes(capture), 'control-stages').verdict).toBe('PASSED_WITH_NOTE');
  });

  it('fails an endpoint of no configuration, although the capture lacks SET_CONFIGURATION', async () => {
    const configuration = Uint8Array.of(9, 2, 18, 0, 1, 1, 0, 0x80, 50, 9, 4, 0, 0, 0, 255, 0, 0, 0);
    const capture = usbmonCapture((host) => {
      host.control(5, getDescriptor(1, 18), Uint8Array.from(DEVICE));
      host.control(5, getDescriptor(2, 18), configuration);
      host.transfer(bulk);
    });
    expect(failures(await openBytes(capture))).toEqual({ 'endpoint-use': [2] });
  });

  it('says why a check of packets does not apply', async () => {
    const trace = await openBytes(usbmonCapture((host) => host.transfer(status)));
    expect(check(trace, 'data-toggle')).toMatchObject({
      verdict: 'NOT_APPLICABLE',
      output: ['Cannot be judged: a host-side capture has no packets.'],
    });
  });
});

it('judges requests on a USB 3 link', async () => {
  const port = trainedPort();
  port.control(GET_STATUS, [0, 0, 0]);
  const trace = await openLink(port.link);
  expect(Object.keys(failures(trace))).toEqual(['request-length']);
  expect(check(trace, 'request-time').verdict).toBe('PASSED');
});
