import { expect, test } from 'vitest';
import { sofPacket } from '../synth/usb2/packets.ts';
import { Level, Speed } from '../trace/vocabulary.ts';
import { mixedTrace, wireTrace } from '../vse/testing/traces.ts';
import { eventsOf, packet, QUIET, rowsOf, viewOf } from './testing/views.ts';

test('babble shows on its packet and on every row that holds it', async () => {
  const trace = await mixedTrace();
  trace.pipes.find(({ endpoint }) => endpoint === 1)!.maxPacketSize = 2;
  for (const [level, indexes] of [
    [Level.Packet, [13, 15]],
    [Level.Transaction, [4, 5]],
    [Level.Transfer, [1]],
  ] as const) {
    const view = await viewOf(trace, level);
    const event = { level, index: indexes[0] };
    const babbling = rowsOf(view).filter(({ problems }) => problems.some((one) => one.startsWith('Babble')));
    expect(babbling.map((row) => row.event.index)).toEqual(indexes);
    expect(view.details(event).text.problems).toEqual(babbling[0].problems);
    expect(await view.find({ kind: 'text', text: 'babble' }, undefined, 1)).toEqual(event);
  }
});

test('a wrong frame number is not hidden as noise, and is an error to a search and on the timeline', async () => {
  const trace = await wireTrace((wire) => {
    for (let frame = 0; frame < 5000; frame++) {
      const start = wire.now;
      wire.send(sofPacket((frame + (frame < 4096 ? 0 : 90)) % 2048));
      wire.now = start + wire.frameNs;
    }
  }, Speed.Full);
  const view = await viewOf(trace, Level.Transfer, QUIET);
  expect(eventsOf(view)).toEqual([packet(4096)]);
  expect(rowsOf(view)[0].problems).toEqual(['Frame number out of sequence']);
  expect(await view.find({ kind: 'problem' }, undefined, 1)).toEqual(packet(4096));
  const { lanes } = view.timeline({ startNs: 0, endNs: view.status.summary.durationNs }, 1);
  expect(lanes.map(({ name, errors }) => [name, errors[0]])).toEqual([['Bus', 1]]);
});
