import { expect, it } from 'vitest';
import {
  configurationDescriptor,
  deviceDescriptor,
  stringDescriptors,
} from '../../../engine/synth/devices/device-model.ts';
import { getDescriptor } from '../../../engine/synth/devices/enumeration.ts';
import { FLASH_DRIVE } from '../../../engine/synth/devices/flash-drive.ts';
import { KEYBOARD } from '../../../engine/synth/devices/keyboard.ts';
import { usbmonCapture } from '../../../engine/synth/host/usbmon-synth.ts';
import { attach } from '../../../engine/synth/usb2/samples.ts';
import { openBytes } from '../../../engine/testing/traces.ts';
import { Speed } from '../../../engine/trace/vocabulary.ts';
import { check, enumerated, failures, traceOf } from '../testing/checks.ts';

const NAMES = ['lengths', 'totals', 'packet-sizes', 'intervals', 'strings'].map((name) => `descriptor-${name}`);
const DEVICE = deviceDescriptor(KEYBOARD);
/** The interface is at offset 9, and the endpoint at 27. */
const KEYS = configurationDescriptor(KEYBOARD);
/** The endpoints are at offsets 18 and 25. */
const DRIVE = configurationDescriptor(FLASH_DRIVE);
const TEXT = stringDescriptors(KEYBOARD)[1];

const changed = (bytes: number[], changes: Record<number, number>) => bytes.map((byte, at) => changes[at] ?? byte);

it.each<[string, string, Speed.Low | Speed.Full | Speed.High, number, number[]]>([
  ['lengths', 'a device bLength of 17', Speed.Full, 1, changed(DEVICE, { 0: 17 })],
  ['lengths', 'the wrong type', Speed.Full, 1, changed(DEVICE, { 1: 2 })],
  ['lengths', 'a device descriptor that ends early', Speed.Full, 1, DEVICE.slice(0, 15)],
  ['lengths', 'an interface bLength of 10', Speed.Full, 2, changed(KEYS, { 9: 10 })],
  ['lengths', 'a bLength of 0', Speed.Full, 2, changed(KEYS, { 18: 0 })],
  ['lengths', 'a class descriptor that overruns', Speed.Full, 2, changed(KEYS, { 18: 40 })],
  ['totals', 'a total that is too large', Speed.Full, 2, changed(KEYS, { 2: 40 })],
  ['totals', 'a total that cuts an endpoint', Speed.Full, 2, changed(KEYS, { 2: 32 }).slice(0, 32)],
  ['totals', 'too many interfaces', Speed.Full, 2, changed(KEYS, { 4: 2 })],
  ['totals', 'too few endpoints', Speed.High, 2, changed(DRIVE, { 13: 1 })],
  ['totals', 'an endpoint listed twice', Speed.High, 2, changed(DRIVE, { 27: 0x81 })],
  ['totals', 'no configurations', Speed.Full, 1, changed(DEVICE, { 17: 0 })],
  ['totals', 'a BOS that miscounts', Speed.Full, 15, [5, 15, 12, 0, 2, 7, 16, 2, 0, 0, 0, 0]],
  ['packet-sizes', 'bMaxPacketSize0 65', Speed.Full, 1, changed(DEVICE, { 7: 65 })],
  ['packet-sizes', 'bulk 64 at high speed', Speed.High, 2, changed(DRIVE, { 22: 64, 23: 0 })],
  ['packet-sizes', 'bulk 512 at full speed', Speed.Full, 2, changed(DRIVE, { 22: 64, 23: 0 })],
  ['packet-sizes', 'bulk 512 at the other speed', Speed.High, 7, changed(DRIVE, { 1: 7, 22: 64, 23: 0 })],
  ['packet-sizes', 'interrupt 16 at low speed', Speed.Low, 2, changed(KEYS, { 31: 16, 33: 10 })],
  ['intervals', 'bInterval 0', Speed.Full, 2, changed(KEYS, { 33: 0 })],
  ['intervals', 'bInterval 32 at high speed', Speed.High, 2, changed(KEYS, { 33: 32 })],
  ['strings', 'an odd length', Speed.Full, 3, changed(TEXT, { 0: 17 }).slice(0, 17)],
  ['strings', 'a length beyond the text', Speed.Full, 3, changed(TEXT, { 0: 20 })],
  ['strings', 'the wrong type', Speed.Full, 3, changed(TEXT, { 1: 4 })],
  ['strings', 'half a surrogate pair', Speed.Full, 3, changed(TEXT, { 5: 0xd8 })],
])('only descriptor-%s fails for %s', async (name, _, speed, type, bytes) => {
  const port = attach({ speed });
  if (speed === Speed.Low) port.controlPacketSize = 8;
  port.address = 5;
  const read = port.control(getDescriptor(type, 255, type === 3 ? 1 : 0), bytes);
  const found = failures(await traceOf(port));
  // One packet of 18 bytes is also babble where the descriptor itself says 8.
  if (type === 1) delete found.babble;
  expect(found).toEqual({ [`descriptor-${name}`]: [read] });
});

it('passes sound descriptors, with short first reads', async () => {
  const trace = await traceOf(enumerated(KEYBOARD, { speed: Speed.Full }));
  expect(NAMES.map((name) => check(trace, name).verdict)).toEqual(NAMES.map(() => 'PASSED'));
});

it('gives a device of unknown speed the benefit of the doubt, and leaves out what the capture cut', async () => {
  const read = (bytes: number[], captured?: number) =>
    openBytes(
      usbmonCapture((host) =>
        host.transfer({
          address: 5,
          endpointAddress: 0x80,
          type: 0,
          setup: getDescriptor(2, 255),
          data: Uint8Array.from(bytes),
          captured,
        }),
      ),
    );
  expect(check(await read(changed(DRIVE, { 22: 64, 23: 0 })), 'descriptor-packet-sizes').verdict).toBe(
    'PASSED_WITH_NOTE',
  );
  expect(failures(await read(changed(DRIVE, { 22: 100, 23: 0 })))).toEqual({ 'descriptor-packet-sizes': [0] });
  expect(check(await read(DRIVE, 20), 'descriptor-totals').verdict).toBe('NOT_APPLICABLE');
});

it('does not pass a device descriptor that comes empty', async () => {
  const port = enumerated(KEYBOARD, { speed: Speed.Full });
  port.control(getDescriptor(1, 18), []);
  expect(check(await traceOf(port), 'descriptor-lengths').verdict).toBe('PASSED_WARNING');
  const hostSide = await openBytes(usbmonCapture((host) => host.control(5, getDescriptor(1, 18))));
  expect(failures(hostSide)).toEqual({ 'descriptor-lengths': [0] });
});
