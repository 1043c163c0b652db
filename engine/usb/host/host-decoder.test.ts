import { describe, expect, test } from 'vitest';
import { encodeUsbmon } from '../../capture/host/usbmon-encoder.ts';
import { Errno } from '../../capture/host/usbmon-layout.ts';
import { pcapngOf } from '../../capture/host/testing/pcapng-of.ts';
import { fromHex } from '../../testing/bytes.ts';
import { transferRows } from '../../testing/digests.ts';
import { openBytes } from '../../testing/traces.ts';
import { recordBusyHost } from '../../synth/host/busy-host.ts';
import { usbmonCapture, type UsbmonSynth } from '../../synth/host/usbmon-synth.ts';
import { TransferFlag, TransferType } from '../../trace/vocabulary.ts';

const bulkIn = { address: 2, endpointAddress: 0x81, type: TransferType.Bulk };
const bulkOut = { ...bulkIn, endpointAddress: 0x02 };
const GET_DEVICE = { bmRequestType: 0x80, bRequest: 6, wValue: 0x100, wIndex: 0, wLength: 18 };
const deviceWith = (ids: string) => fromHex(`12 01 0002 000000 40 ${ids} 0001 000000 01`);
const { HostSide, StartMissing, DataMissing, HasError } = TransferFlag;

async function decoded(build: (synth: UsbmonSynth) => void) {
  const trace = await openBytes(usbmonCapture(build));
  return { trace, rows: transferRows(trace) };
}

const captureOf = (linkType: number, records: Uint8Array[]) => openBytes(pcapngOf(linkType, records));

describe('pairing', () => {
  test('completions in any order end their own requests, and one id on two buses stays apart', async () => {
    const { rows } = await decoded((synth) => {
      const requests = [1, 2].map((bus) => synth.submit({ ...bulkIn, bus, id: 7, data: Uint8Array.of(bus) }));
      for (const request of requests.reverse()) synth.complete(request);
    });
    expect(rows).toMatchObject([
      { place: '1.2.1', payload: '01', durationNs: 60_000 },
      { place: '2.2.1', payload: '02', durationNs: 20_000 },
    ]);
  });

  test('thousands of requests may be open at once', async () => {
    const { rows } = await decoded((synth) => {
      const open = Array.from({ length: 5000 }, (_, at) =>
        synth.submit({ ...bulkIn, id: at * 64, data: Buffer.from(`${at}`) }),
      );
      for (let step = 0; step < open.length; step++) synth.complete(open[(step * 37) % open.length]);
    });
    expect(rows.map(({ payload }) => Number(fromHex(payload).toString()))).toEqual([...Array(5000).keys()]);
  });

  test('unpaired records are kept and marked, and a dropped completion is reported', async () => {
    const { trace, rows } = await decoded((synth) => {
      synth.complete({ ...bulkIn, data: fromHex('aa') });
      synth.submit({ ...bulkIn, id: 9 });
      synth.transfer({ ...bulkIn, id: 9, data: fromHex('bb') });
    });
    expect(rows).toMatchObject([
      { status: 'Completed', payload: 'aa', flags: HostSide | StartMissing },
      { status: 'Unfinished', payload: '' },
      { status: 'Completed', payload: 'bb', flags: HostSide },
    ]);
    expect(trace.facts.warnings).toEqual([expect.stringContaining('completion of 1 transfer is missing')]);
  });
});

describe('outcomes', () => {
  test.each([
    [Errno.Stall, 'Stalled'],
    [Errno.Killed, 'Cancelled'],
    [Errno.Unlinked, 'Cancelled'],
    [Errno.Protocol, 'Failed'],
    [Errno.ShortPacket, 'Completed'],
  ])('errno %i is %s, with the bytes that moved', async (errno, status) => {
    const { rows } = await decoded((synth) =>
      synth.complete(synth.submit({ ...bulkOut, data: fromHex('010203') }), errno, 2),
    );
    expect(rows).toMatchObject([{ status, length: 2, payload: '0102' }]);
  });

  test('truncated data keeps its true length', async () => {
    const { trace, rows } = await decoded((synth) =>
      synth.transfer({ ...bulkIn, data: fromHex('01020304'), captured: 1 }),
    );
    expect(rows).toMatchObject([{ length: 4, payload: '01', flags: HostSide | DataMissing }]);
    expect(trace.facts.warnings).toEqual([expect.stringContaining('only part of the payload of 1 transfer')]);
  });

  test('isochronous frames are joined without their padding, and a failed one is an error', async () => {
    const frames = [
      { status: 0, offset: 0, length: 2 },
      { status: Errno.Protocol, offset: 4, length: 0 },
      { status: 0, offset: 8, length: 1 },
    ];
    const request = { ...bulkIn, type: TransferType.Isochronous, frames, data: fromHex('0102eeee eeeeeeee 03') };
    const { rows } = await decoded((synth) => synth.complete(synth.submit(request), 0, 3));
    expect(rows).toMatchObject([{ type: 'Isochronous', payload: '010203', flags: HostSide | HasError }]);
  });
});

describe('devices', () => {
  test.each([
    ['the same answer is one device', '34127856', [[5, 0x1234]]],
    [
      'another answer is another device',
      'cdab0100',
      [
        [0, 0x1234],
        [5, 0xabcd],
      ],
    ],
  ])('when the controller hides SET_ADDRESS, %s', async (_, ids, devices) => {
    const { trace } = await decoded((synth) => {
      synth.control(0, GET_DEVICE, deviceWith('34127856'));
      synth.control(5, GET_DEVICE, deviceWith(ids));
    });
    expect(trace.devices.map(({ address, vendorId }) => [address, vendorId])).toEqual(devices);
  });

  test('the benchmark capture holds what it says', async () => {
    let written = 0;
    const { trace, rows } = await decoded((synth) => (written = recordBusyHost(synth, 4100)));
    expect(rows).toHaveLength(written);
    expect(rows.filter(({ status }) => status !== 'Completed')).toMatchObject([{ status: 'Stalled', place: '1.3.0' }]);
    expect(trace.devices.map(({ configurations }) => configurations[0].interfaces[0].classCode)).toEqual([8, 3]);
    expect(trace.facts.warnings).toEqual([]);
  });
});

describe('layouts without a real sample', () => {
  test('usbmon with the 48-byte header', async () => {
    const event = { ...bulkIn, time: { seconds: 0, nanoseconds: 0 }, id: 1, bus: 1, length: 2 };
    const records = [encodeUsbmon(event), encodeUsbmon({ ...event, errno: 0, data: fromHex('beef') })];
    const trace = await captureOf(
      189,
      records.map((record) => Buffer.concat([record.subarray(0, 48), record.subarray(64)])),
    );
    expect(transferRows(trace)).toMatchObject([{ place: '1.2.1', status: 'Completed', payload: 'beef' }]);
  });

  test('macOS isochronous frames', async () => {
    const header = (event: string) =>
      `0001 20 ${event} 05000000 00000000 02000000 0100000000000000 00001014 02 07 83 01`;
    const frame = (length: string, data: string) => `1c000000 ${length}000000 00000000 ${'00'.repeat(16)} ${data}`;
    const trace = await captureOf(
      266,
      [header('00'), header('01') + frame('03', '010203 00') + frame('02', '0405')].map(fromHex),
    );
    expect(transferRows(trace)).toMatchObject([{ place: '20.7.3', type: 'Isochronous', payload: '0102030405' }]);
  });

  test('a record shorter than its header is left out, with its offset', async () => {
    const sound = encodeUsbmon({ ...bulkIn, time: { seconds: 0, nanoseconds: 0 }, id: 1, bus: 1, length: 0 });
    const trace = await captureOf(220, [fromHex('0102'), sound]);
    expect(trace.transfers.count).toBe(1);
    expect(trace.facts.warnings).toEqual([expect.stringMatching(/record at offset \d+ was left out/)]);
  });
});
