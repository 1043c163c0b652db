import { describe, expect, it } from 'vitest';
import { request } from '../../../engine/synth/devices/enumeration.ts';
import {
  commandWrapper,
  DRIVE_IN,
  DRIVE_OUT,
  DriveHost,
  FLASH_DRIVE,
} from '../../../engine/synth/devices/flash-drive.ts';
import { KEYBOARD, KEYBOARD_IN, typeLetters } from '../../../engine/synth/devices/keyboard.ts';
import { SERIAL_ADAPTER, setLineCoding } from '../../../engine/synth/devices/serial-adapter.ts';
import type { Port } from '../../../engine/synth/usb2/port.ts';
import { attach } from '../../../engine/synth/usb2/samples.ts';
import { Speed } from '../../../engine/trace/vocabulary.ts';
import { check, enumerated, failures, traceOf } from '../testing/checks.ts';

const drive = () => enumerated(FLASH_DRIVE, { speed: Speed.High });
const keyboard = () => enumerated(KEYBOARD, { speed: Speed.Full });
const serial = () => enumerated(SERIAL_ADAPTER, { speed: Speed.Full });
const GET_LINE_CODING = request(0xa1, 0x21, 0, 0, 7);

const BULK_ONLY_RESET = request(0x21, 0xff);

function testUnitReady(signature: string) {
  const wrapper = commandWrapper(0x77, [0, 0, 0, 0, 0, 0], DRIVE_OUT, 0);
  wrapper.write(signature);
  return wrapper;
}

function unknownDrive() {
  const port = attach({ speed: Speed.High });
  port.address = 5;
  return port;
}

const withStatusByte = (at: number, value: number) => (port: Port) =>
  new DriveHost(port).read(0, 2, { alterStatus: (wrapper) => void (wrapper[at] = value) });

function badCommand(port: Port) {
  port.wire.skipFrames(1);
  const first = port.wire.nextIndex;
  new DriveHost(port).testUnitReady({ alterCommand: (wrapper) => void (wrapper[0] = 0) });
  return first;
}

it.each<[string, string, () => Port, (port: Port) => number]>([
  ['mass-storage', 'the status signature', drive, withStatusByte(3, 0x43)],
  ['mass-storage', 'the tag', drive, withStatusByte(4, 9)],
  ['mass-storage', 'the tag, without descriptors', unknownDrive, withStatusByte(4, 9)],
  ['mass-storage', 'a residue after a whole read', drive, withStatusByte(8, 1)],
  ['mass-storage', 'a residue beyond the length', drive, withStatusByte(11, 0x80)],
  ['mass-storage', 'the status code', drive, withStatusByte(12, 3)],
  ['mass-storage', 'the command signature', drive, badCommand],
  ['mass-storage', 'the command signature, without descriptors', unknownDrive, badCommand],
  [
    'mass-storage',
    'no residue after short data',
    drive,
    (port) => new DriveHost(port).inquire({ alterCommand: (wrapper) => void (wrapper[8] = 96) }),
  ],
  [
    'mass-storage',
    'no status',
    drive,
    (port) => {
      const first = port.transfer(DRIVE_OUT, testUnitReady('USBC'));
      new DriveHost(port).testUnitReady();
      return first;
    },
  ],
  [
    'mass-storage',
    'a second status',
    drive,
    (port) => {
      new DriveHost(port).testUnitReady();
      return port.transfer(DRIVE_IN, Buffer.from('USBS\x01\0\0\0\0\0\0\0\0'));
    },
  ],
  ['hid-report-size', 'a short report', keyboard, (port) => port.transfer(KEYBOARD_IN, new Uint8Array(7))],
  [
    'hid-report-size',
    'a report that is not defined',
    keyboard,
    (port) => port.control(request(0x21, 9, 0x0300, 0, 1), [1]),
  ],
  ['cdc-line-coding', '9 data bits', serial, (port) => setLineCoding(port, 9600, [0, 0, 9])],
  ['cdc-line-coding', 'a padded structure', serial, (port) => setLineCoding(port, 9600, [0, 0, 8, 0])],
  [
    'cdc-line-coding',
    'parity 5 read back',
    serial,
    (port) => port.control(GET_LINE_CODING, [0x80, 0x25, 0, 0, 0, 5, 8]),
  ],
])('only %s fails for %s', async (name, _, device, fault) => {
  const port = device();
  const packet = fault(port);
  expect(failures(await traceOf(port))).toEqual({ [name]: [packet] });
});

it.each<[string, string, () => Port, (port: Port) => unknown]>([
  [
    'mass-storage',
    'PASSED',
    drive,
    (port) => {
      const host = new DriveHost(port);
      return [
        host.inquire(),
        host.read(0, 4, { isStalled: true }),
        host.write(0, 4, { isStalled: true }),
        host.write(0, 4),
      ];
    },
  ],
  ['hid-report-size', 'PASSED', keyboard, (port) => typeLetters(port, 'a')],
  [
    'hid-report-size',
    'NOT_APPLICABLE',
    keyboard,
    (port) => [port.control(request(0x21, 0x0b)), port.transfer(KEYBOARD_IN, [0, 0, 0])],
  ],
  [
    'cdc-line-coding',
    'PASSED',
    serial,
    (port) => [setLineCoding(port, 9600), port.control(GET_LINE_CODING, [0x80, 0x25, 0, 0, 0, 0, 8])],
  ],
  [
    'cdc-line-coding',
    'PASSED_WARNING',
    serial,
    (port) => [setLineCoding(port, 300), port.control(GET_LINE_CODING, [0x80, 0x25, 0, 0, 0, 0, 8])],
  ],
])('%s gives %s for legal traffic', async (name, verdict, device, traffic) => {
  const port = device();
  traffic(port);
  const trace = await traceOf(port);
  expect(check(trace, name).verdict).toBe(verdict);
  expect(failures(trace)).toEqual({});
});

describe('a first command without its signature, and no descriptors', () => {
  const unsigned = { alterCommand: (wrapper: Buffer) => void wrapper.write('junk') };
  const send = (port: Port, signature: string) => port.transfer(DRIVE_OUT, testUnitReady(signature));

  it.each<[string, (port: Port) => unknown]>([
    ['one letter is wrong', (port) => send(port, 'USBX')],
    ['the data and status of a read follow', (port) => new DriveHost(port).read(0, 2, unsigned)],
    ['the data and status of a write follow', (port) => new DriveHost(port).write(0, 2, unsigned)],
    ['a bulk-only reset follows', (port) => [send(port, 'junk'), port.control(BULK_ONLY_RESET)]],
    ['a sound command follows', (port) => [send(port, 'junk'), new DriveHost(port).testUnitReady()]],
  ])('fails if %s', async (_, traffic) => {
    const port = unknownDrive();
    port.wire.skipFrames(1);
    const first = port.wire.nextIndex;
    traffic(port);
    expect(failures(await traceOf(port))).toEqual({ 'mass-storage': [first] });
  });

  it('is named, but not judged, if nothing shows a drive', async () => {
    const port = unknownDrive();
    send(port, 'junk');
    expect(check(await traceOf(port), 'mass-storage')).toMatchObject({
      verdict: 'NOT_APPLICABLE',
      output: [expect.stringContaining('transfer 0 may be a command wrapper')],
    });
  });

  it('is not taken for one on the endpoint of another function', async () => {
    const port = unknownDrive();
    port.transfer({ ...DRIVE_OUT, address: 3 }, testUnitReady('junk'));
    new DriveHost(port).testUnitReady();
    expect(check(await traceOf(port), 'mass-storage').verdict).toBe('PASSED');
  });
});

it('mass-storage warns of a command that ends in a reset', async () => {
  const port = drive();
  port.transfer(DRIVE_OUT, testUnitReady('USBC'));
  port.control(BULK_ONLY_RESET);
  new DriveHost(port).testUnitReady();
  expect(check(await traceOf(port), 'mass-storage').verdict).toBe('PASSED_WARNING');
});

it('hid-report-size says that it judged only some of the reports', async () => {
  const port = keyboard();
  typeLetters(port, 'a');
  port.control(request(0x21, 0x0b));
  port.transfer(KEYBOARD_IN, [0, 0, 0]);
  const { verdict, output } = check(await traceOf(port), 'hid-report-size');
  expect([verdict, output[0]]).toEqual(['PASSED_WITH_NOTE', expect.stringContaining('boot protocol')]);
});
