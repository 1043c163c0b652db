import { expect, test } from 'vitest';
import { enumerate } from '../synth/devices/enumeration.ts';
import { SERIAL_ADAPTER, SERIAL_IN, SERIAL_OUT } from '../synth/devices/serial-adapter.ts';
import { attach } from '../synth/usb2/samples.ts';
import { openBytes } from '../testing/traces.ts';
import { timeNsOf } from '../trace/times.ts';
import { Level, Speed } from '../trace/vocabulary.ts';
import { packet, viewOf } from './testing/views.ts';

const sum = (counts: Uint32Array) => counts.reduce((total, count) => total + count, 0);

async function busyView() {
  const port = attach({ speed: Speed.Full });
  enumerate(port, SERIAL_ADAPTER, 3);
  port.poll(SERIAL_IN, 2000);
  const stall = port.stall(SERIAL_IN);
  port.poll(SERIAL_IN, 2000);
  for (let round = 0; round < 700; round++) port.transfer(SERIAL_OUT, [round]);
  const view = await viewOf(await openBytes(port.wire.finish()));
  return { view, stall, whole: { startNs: 0, endNs: view.status.summary.durationNs + 1 } };
}

test.each([1, 7, 500])('every transaction is counted once in %i buckets', async (buckets) => {
  const { view, whole } = await busyView();
  const { lanes } = view.timeline(whole, buckets);
  const totals = (way: string) => {
    const { data, polls, errors } = lanes.find(({ name }) => name.endsWith(way))!;
    return [data, polls, errors].map(sum);
  };
  expect([totals('IN'), totals('OUT')]).toEqual([
    [0, 4000, 1],
    [700, 0, 0],
  ]);
});

test('a click finds the one error among thousands of polls, and a marker on the axis', async () => {
  const { view, stall, whole } = await busyView();
  const lane = view.timeline(whole, 10).lanes.find(({ name }) => name.endsWith('IN'))!;
  const picked = view.pick(lane.id, whole)!;
  expect(timeNsOf(view.trace, picked.level, picked.index)).toBe(timeNsOf(view.trace, Level.Packet, stall));

  view.markers.add(undefined, [{ ...packet(stall), text: 'here' }]);
  expect(view.pick(undefined, whole)).toEqual(packet(stall));
  const { markers, lanes } = view.timeline(whole, 100);
  expect(markers).toEqual(lanes.find(({ id }) => id === lane.id)!.errors);
});
