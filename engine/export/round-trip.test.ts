import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { saleaeCsv } from '../capture/vendor/testing/exports.ts';
import { SAMPLES } from '../synth/samples.ts';
import { capturePath, capturesIn, hasCaptures } from '../testing/captures.ts';
import { packetRows, transferRows } from '../testing/digests.ts';
import { hasTshark, tsharkFields } from '../testing/programs.ts';
import { scratchFolder } from '../testing/scratch.ts';
import { openBytes, openCapture, openForTest } from '../testing/traces.ts';
import type { Trace } from '../trace/trace.ts';
import { exportTrace } from './export-trace.ts';

const FOLDERS = ['usb2-wire', 'usbmon', 'usbpcap', 'darwin', 'totalphase', 'lecroy-text'];
const SOURCES = FOLDERS.flatMap((folder) => capturesIn(folder, /(?<!reference)\.(pcap|pcapng|gz|tdc|csv|txt)$/));

async function exportedPath(trace: Trace) {
  const path = join(scratchFolder(), 'copy.pcapng');
  await exportTrace(trace, path);
  return path;
}

async function expectSameAfterExport(trace: Trace) {
  const copy = await openForTest(await exportedPath(trace));
  // Rows are compared as text, which is many times faster on long lists.
  const lines = (one: Trace) =>
    [
      ...packetRows(one),
      ...transferRows(one).map((row) => ({ ...row, durationNs: one.facts.isHostSide && row.durationNs })),
    ].map((row) => JSON.stringify(row));
  const [before, after] = [lines(trace), lines(copy)];
  const differing = before.findIndex((line, at) => line !== after[at]);
  expect([after.length, after[differing]]).toEqual([before.length, before[differing]]);
  return copy;
}

describe.skipIf(!hasCaptures)('a pcapng export', () => {
  test.each(SOURCES)('of %s opens in Busproof with the same events and times', async (name) => {
    const trace = await openCapture(name);
    expect((await expectSameAfterExport(trace)).facts.origin).toEqual(trace.facts.origin);
  });

  test.skipIf(!hasTshark).each([
    ['usb2-wire/split-enum.pcap', 'usbll', 'usbll.pid usbll.data'],
    ['usb2-wire/usb_fs_vcp.pcapng', 'usbll', 'usbll.pid usbll.data'],
    ['usbmon/keyboard.pcapng', 'usb', 'usb.urb_type usb.urb_status usb.addr usb.idVendor usbhid.data'],
    ['usbmon/audio-handset-iso.pcap', 'usb', 'usb.urb_type usb.addr usb.iso.data'],
    ['usbpcap/hid-interrupt.pcapng', 'usb', 'usb.transfer_type usb.device_address usb.idVendor usbhid.data'],
    ['darwin/hid-controller.pcapng', 'usb', 'usb.bmRequestType usb.setup.wLength'],
  ])('of %s shows in tshark as the original does', async (name, protocol, fields) => {
    const view = (path: string) =>
      tsharkFields(path, ['frame.time_epoch', ...fields.split(' ')], ['-Y', protocol])
        .map((frame) => JSON.stringify(frame))
        .sort();
    const original = view(capturePath(name));
    expect(original.length).toBeGreaterThan(100);
    expect(view(await exportedPath(await openCapture(name)))).toEqual(original);
  });

  test
    .skipIf(!hasTshark)
    .each(['totalphase/ps3-controller.tdc', 'totalphase/ft230x.csv', 'lecroy-text/split-set-address.txt'])(
    'of %s shows its packets and times in tshark',
    async (name) => {
      const trace = await openCapture(name);
      const frames = tsharkFields(await exportedPath(trace), ['frame.time_epoch', 'frame.len'], ['-Y', 'usbll']);
      const originNs = trace.facts.origin.seconds * 1e9 + trace.facts.origin.nanoseconds;
      expect(
        frames.map((frame) => [Number(frame['frame.time_epoch'].replace('.', '')), Number(frame['frame.len'])]),
      ).toEqual(
        packetRows(trace).flatMap(({ isCondition, timeNs, length }) =>
          isCondition ? [] : [[originNs + timeNs, length]],
        ),
      );
    },
  );
});

test.each(SAMPLES)('the sample $fileName has the same events after a pcapng export', async ({ build }) => {
  const copy = await expectSameAfterExport(await openBytes(build()));
  expect(copy.transfers.count).toBeGreaterThan(0);
});

test('the copy of a damaged capture says so', async () => {
  const copy = await expectSameAfterExport(await openBytes(saleaeCsv().slice(0, -12)));
  expect(copy.facts.warnings).toEqual([expect.stringContaining('Exported from a damaged capture')]);
});

test('times before a trigger survive, counted from zero', async () => {
  const copy = await expectSameAfterExport(await openBytes(saleaeCsv().replace(/^1\./m, '-1.')));
  expect(copy.facts.origin).toEqual({ seconds: 0, nanoseconds: 0 });
});
