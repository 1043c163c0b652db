import { describe, expect, test } from 'vitest';
import { openTrace } from '../load/open-trace.ts';
import { enumerate } from '../synth/devices/enumeration.ts';
import { SERIAL_ADAPTER, SERIAL_IN } from '../synth/devices/serial-adapter.ts';
import { attach } from '../synth/usb2/samples.ts';
import { capturePath, capturesIn, hasCaptures } from '../testing/captures.ts';
import { hasTshark, tsharkFields } from '../testing/programs.ts';
import { scratchFile } from '../testing/scratch.ts';
import { openBytes, openCapture } from '../testing/traces.ts';
import { childrenOf, packetsOf } from '../trace/hierarchy.ts';
import { type EventRef, Level, LEVELS, PacketNote, Speed } from '../trace/vocabulary.ts';
import { hasProblem } from './event-traits.ts';
import {
  eventsOf,
  growingView,
  NO_FILTER,
  openSample,
  packet,
  QUIET,
  rowsOf,
  transfer,
  viewOf,
} from './testing/views.ts';
import type { TraceView } from './trace-view.ts';

describe.skipIf(!hasCaptures).each(capturesIn('usb2-wire').filter((name) => !name.endsWith('hub.pcap')))(
  '%s',
  (name) => {
    test('at every level each packet lies in exactly one row, and hiding noise hides no error', async () => {
      const trace = await openCapture(name);
      const all = Array.from({ length: trace.packets.count }, (_, index) => index);
      const faulty = all.filter((index) => hasProblem(trace, Level.Packet, index));
      for (const level of LEVELS) {
        const shown = eventsOf(await viewOf(trace, level)).flatMap((event) => packetsOf(trace, event));
        expect(shown.sort((left, right) => left - right).join()).toBe(all.join());
        const quiet = new Set(eventsOf(await viewOf(trace, level, QUIET)).flatMap((event) => packetsOf(trace, event)));
        expect(faulty.filter((index) => !quiet.has(index))).toEqual([]);
      }
    });
  },
);

describe.skipIf(!hasCaptures || !hasTshark)('against tshark', () => {
  const name = 'usb2-wire/emf2022-badge.pcap';
  const framesOf = (filter: string) =>
    tsharkFields(capturePath(name), ['frame.number'], ['-Y', filter]).map((frame) =>
      packet(Number(frame['frame.number']) - 1),
    );

  test('an expression keeps the packets that the display filter keeps', async () => {
    const view = await viewOf(await openCapture(name), Level.Packet, {
      ...NO_FILTER,
      expression: 'in.Pid == PID_STALL',
    });
    expect(eventsOf(view)).toEqual(framesOf('usbll.pid == 0x1e'));
    expect(eventsOf(view)).toHaveLength(6);
  });

  test('finding bytes visits the packets that contain them, and then wraps around', async () => {
    const view = await viewOf(await openCapture(name), Level.Packet);
    const expected = framesOf('usbll.data contains 80:06:00:02');
    const found = [await view.find({ kind: 'bytes', text: '80 06 00 02' }, undefined, 1)];
    while (found.length <= expected.length)
      found.push(await view.find({ kind: 'bytes', text: '0x80,0x06,0,2' }, found.at(-1), 1));
    expect(found).toEqual([...expected, expected[0]]);
    expect(await view.find({ kind: 'bytes', text: '80060002' }, expected[0], -1)).toEqual(expected.at(-1));
  });
});

test('a row expands into its children, without the hidden polling', async () => {
  const view = await viewOf(await openSample('flash-drive.pcapng'), Level.Transfer, QUIET);
  const write = rowsOf(view).find(({ summary }) => summary.startsWith('WRITE(10) data'))!;
  const outcomes = () =>
    rowsOf(view)
      .filter(({ depth }) => depth === 1)
      .map(({ outcome }) => outcome?.text);
  view.rows.setExpanded(write.event, true, false);
  expect(outcomes().length).toBeGreaterThanOrEqual(4);
  expect(outcomes()).not.toContain('NAK');
  view.rows.setFilter(NO_FILTER);
  await view.update();
  expect(outcomes()).toContain('NAK');
  view.rows.setExpanded(write.event, true, true);
  const inside = rowsOf(view).filter(({ depth }) => depth === 2);
  expect(inside.map(({ event }) => event.index)).toEqual(packetsOf(view.trace, write.event));
  view.rows.collapseAll();
  expect(outcomes()).toEqual([]);
});

test('any packet can be revealed at any level, under a filter that hides everything', async () => {
  const trace = await openSample('serial-adapter.pcapng');
  for (const level of LEVELS) {
    const view = await viewOf(trace, level, { ...QUIET, expression: '0' });
    for (let index = 0; index < trace.packets.count; index += 7) {
      const { row, layout } = await view.rows.reveal(packet(index));
      expect([view.window(row, 1).rows[0].event, layout.level]).toEqual([packet(index), level]);
      expect(rowsOf(view)[0].isRevealed).toBe(true);
    }
  }
});

test('revealing a higher event switches the level, and a missing one is refused', async () => {
  const view = await viewOf(await openSample('keyboard.pcapng'), Level.Packet);
  expect(await view.rows.reveal(transfer(3))).toMatchObject({ event: transfer(3), layout: { level: Level.Transfer } });
  expect(() => view.rows.reveal(transfer(9999))).toThrow(/^The last transfer is \d+\.$/);
});

test('a place carries over to another level', async () => {
  const trace = await openSample('keyboard.pcapng');
  const packets = packetsOf(trace, transfer(4));
  const view = await viewOf(trace, Level.Transfer, QUIET);
  expect((await view.rows.locate(packet(packets[4]))).event).toEqual(transfer(4));
  view.rows.setLevel(Level.Packet);
  expect((await view.rows.locate(transfer(4))).event).toEqual(packet(packets[0]));
});

test('devices and endpoints can be hidden', async () => {
  const view = await viewOf(await openSample('flash-drive.pcapng'), Level.Transfer, {
    ...QUIET,
    hiddenEndpoints: ['0:0', '0:129'],
  });
  const kinds = () => new Set(rowsOf(view).map(({ kind }) => kind.text));
  expect(kinds()).toEqual(new Set(['Reset', 'Bulk OUT']));
  view.rows.setFilter({ ...QUIET, hiddenDevices: [0] });
  await view.update();
  expect(kinds()).toEqual(new Set(['Reset']));
});

test('a wrong expression is refused and changes nothing', async () => {
  const view = await viewOf(await openSample('keyboard.pcapng'));
  const { layout } = view.rows;
  expect(() => view.rows.setFilter({ ...NO_FILTER, expression: 'in.Adr == 2' })).toThrow(/Column \d+: .*Addr/);
  expect(view.rows.layout).toEqual(layout);
});

test('a filter on a decoded field warns only below the level of transfers', async () => {
  const expression = 'GetDecodedScriptField("bRequest") == "SET_ADDRESS"';
  const view = await viewOf(await openSample('keyboard.pcapng'), Level.Transfer, { ...QUIET, expression });
  expect([eventsOf(view).length, view.rows.warnings]).toEqual([1, []]);
  view.rows.setLevel(Level.Packet);
  await view.update();
  expect(view.rows.warnings).toEqual(['Filter: GetDecodedScriptField finds fields only in transfers.']);
});

test('a gap in the recording shows although it lies in hidden noise', async () => {
  const port = attach({ speed: Speed.Full });
  port.wire.gap(PacketNote.LostBefore);
  port.wire.skipFrames(3);
  const view = await viewOf(await openBytes(port.wire.finish()), Level.Transfer, QUIET);
  expect(rowsOf(view).at(-1)).toMatchObject({ kind: { text: 'SOF' }, problems: ['Traffic lost before it'] });
});

test('rows come during the load, and end up as if they were listed after it', async () => {
  const port = attach({ speed: Speed.High });
  enumerate(port, SERIAL_ADAPTER, 3);
  for (let round = 0; round < 6000; round++) port.transfer(SERIAL_IN, new Uint8Array(8), { naks: 4 });
  let view: TraceView | undefined;
  const rowCounts: number[] = [];
  const trace = await openTrace(scratchFile('long.pcapng', port.wire.finish()), {
    onProgress: (progress) => {
      view ??= growingView(progress.trace, QUIET);
      while (view.rows.step());
      rowCounts.push(view.rows.layout.rowCount);
    },
  });
  await view!.finishLoading();
  expect(rowCounts.at(-2)).toBeGreaterThan(0);
  expect(Math.max(...rowCounts)).toBeLessThanOrEqual(view!.rows.layout.rowCount);
  expect(eventsOf(view!)).toEqual(eventsOf(await viewOf(trace, Level.Transfer, QUIET)));
  trace.close();
});

test('a change that comes just as the work has run out is not overlooked', async () => {
  const trace = await openSample('keyboard.pcapng');
  const view = await viewOf(trace);
  void view.update();
  view.rows.setFilter(QUIET);
  await view.update();
  expect(view.status).toMatchObject({ isSettled: true, layout: { progress: 1 } });
  expect(eventsOf(view)).toEqual(eventsOf(await viewOf(trace, Level.Transfer, QUIET)));
});

test('go to takes an index, a level and a time', async () => {
  const view = await viewOf(await openSample('keyboard.pcapng'), Level.Transfer, QUIET);
  const { event, time } = rowsOf(view)[6];
  const nanoseconds = time.seconds * 1e9 + time.nanoseconds;
  expect(await view.destination('5')).toEqual(transfer(5));
  expect(await view.destination(' Packet #0x10')).toEqual(packet(16));
  expect(await view.destination('txn 2')).toEqual({ level: Level.Transaction, index: 2 });
  for (const text of [
    `${nanoseconds} ns`,
    `${nanoseconds / 1e3}µs`,
    `${nanoseconds / 1e6} ms`,
    `${nanoseconds / 1e9}`,
  ]) {
    expect(await view.destination(text)).toEqual(event);
  }
  await expect(view.destination('split 0')).rejects.toThrow('This trace has no split transactions.');
  await expect(view.destination('constructor 1')).rejects.toThrow('Write an index');
});

test('find takes the words of a row, and text in a payload', async () => {
  const view = await viewOf(await openSample('serial-adapter.pcapng'), Level.Transfer, QUIET);
  const found = async (text: string) => {
    const event = await view.find({ kind: 'text', text }, undefined, 1);
    return event && view.details(event);
  };
  expect((await found('SET LINE CODING'))?.text.summary).toContain('115200');
  expect(Buffer.from((await found('uptime: ok'))!.bytes).toString()).toBe('uptime: ok\r\n');
  expect(await found('nowhere')).toBeUndefined();
  expect(() => view.find({ kind: 'bytes', text: '5G' }, undefined, 1)).toThrow('pairs of hex digits');
});

test('find looks inside the rows that are expanded', async () => {
  const view = await viewOf(await openSample('keyboard.pcapng'), Level.Transfer, QUIET);
  const next = (from: EventRef | undefined, direction: 1 | -1) =>
    view.find({ kind: 'text', text: 'status stage' }, from, direction);
  expect(await next(undefined, 1)).toBeUndefined();
  const [early, late] = [transfer(1), transfer(4)].map((event) => {
    view.rows.setExpanded(event, true, false);
    return childrenOf(view.trace, event).at(-1);
  });
  const found = [];
  for (const from of [undefined, transfer(1), early, late]) found.push([await next(from, 1), await next(from, -1)]);
  expect(found).toEqual([
    [early, late],
    [early, late],
    [late, late],
    [early, early],
  ]);
});
