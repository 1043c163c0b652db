/** A packet that only the sniffer misread must not turn into a false fact about the device. */
import { expect, test } from 'vitest';
import { deviceDescriptor } from '../../synth/devices/device-model.ts';
import { getDescriptor } from '../../synth/devices/enumeration.ts';
import { KEYBOARD } from '../../synth/devices/keyboard.ts';
import type { HubPort } from '../../synth/usb2/link.ts';
import { Port } from '../../synth/usb2/port.ts';
import { Wire } from '../../synth/usb2/wire.ts';
import { openBytes } from '../../testing/traces.ts';
import { Pid, Speed, TransferFlag, TransferStatus } from '../../trace/vocabulary.ts';

/** Reads a device descriptor in three packets. The sniffer drops the `nth` packet with this PID. */
function readWithout(pid: Pid, nth: number, behind?: HubPort) {
  let seen = 0;
  const wire = new Wire({
    speed: behind ? Speed.High : Speed.Full,
    drops: ([first]) => first === pid && ++seen === nth,
  });
  new Port(wire, 8, behind).control(getDescriptor(1, 18), deviceDescriptor(KEYBOARD));
  return openBytes(wire.finish());
}

test.each<[string, Pid, number, HubPort?]>([
  ['a token', Pid.In, 2],
  ['data behind a hub', Pid.Data1, 1, { hub: 1, port: 1, speed: Speed.Full }],
])('a descriptor is not learnt from a read that lacks %s', async (_, pid, nth, behind) => {
  const trace = await readWithout(pid, nth, behind);
  expect(trace.transfers.chunkOf(0).flags[0] & TransferFlag.DataMissing).toBe(TransferFlag.DataMissing);
  expect(trace.devices[0].descriptors).toEqual([]);
});

test('a request without its setup bytes still ends at its status stage', async () => {
  const trace = await readWithout(Pid.Data0, 1);
  expect(trace.transfers.chunkOf(0).status[0]).toBe(TransferStatus.Completed);
});

test('a device is known to be behind its hub, though the first SPLIT is missing', async () => {
  const trace = await readWithout(Pid.Split, 1, { hub: 1, port: 3, speed: Speed.Low });
  expect(trace.devices[0]).toMatchObject({ speed: Speed.Low, behind: { hubAddress: 1, port: 3 } });
});

test('one repeated SOF does not make a short full-speed capture high speed', async () => {
  const wire = new Wire({ speed: Speed.Full, hidesSpeed: true });
  wire.skipFrames(4);
  wire.frameCount--;
  wire.skipFrames(1);
  expect((await openBytes(wire.finish())).packets.chunkOf(0).speed[0]).toBe(Speed.Full);
});
