import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fromHex } from '../../testing/bytes.ts';
import { transferRows } from '../../testing/digests.ts';
import { hasTshark, tsharkFields } from '../../testing/programs.ts';
import { openCapture } from '../../testing/traces.ts';
import { capturePath, capturesIn, hasCaptures } from '../../testing/captures.ts';
import { parseSetup } from '../../trace/setup.ts';

const FIELDS =
  `frame.number frame.file_off frame.cap_len usb.urb_id usb.irp_id usb.darwin.io_id usb.urb_type usb.irp_info.direction usb.darwin.request_type
  usb.transfer_type usb.darwin.endpoint_type usb.control_stage usb.device_address usb.darwin.device_address
  usb.endpoint_address.number usb.data_len usb.darwin.io_len usb.iso.data usb.bmRequestType usb.setup.bRequest
  usb.setup.wValue usb.setup.wIndex usb.setup.wLength usb.DescriptorIndex usb.bDescriptorType usb.LanguageId
  usb.idVendor usb.idProduct`.split(/\s+/);
/** Without its class dissectors, tshark gives the setup fields their plain names. */
const PLAIN = ['usbhid', 'usbhub', 'usbms', 'usbaudio', 'usbvideo', 'usbcom'].flatMap((name) => [
  '--disable-protocol',
  name,
]);
const TYPES = ['Isochronous', 'Interrupt', 'Control', 'Bulk'];
const DARWIN_TYPES = ['Control', 'Isochronous', 'Bulk', 'Interrupt'];

type Frame = Record<string, string>;

const typeOf = (frame: Frame) =>
  frame['usb.darwin.endpoint_type']
    ? DARWIN_TYPES[+frame['usb.darwin.endpoint_type']]
    : TYPES[+frame['usb.transfer_type']];
const first = (value: string) => (value === '' ? undefined : Number(value.split(',')[0]));
const isSubmission = (frame: Frame) =>
  frame['usb.control_stage'] !== ''
    ? frame['usb.control_stage'] === '0'
    : frame['usb.urb_type'] === "'S'" ||
      first(frame['usb.irp_info.direction'] || frame['usb.darwin.request_type']) === 0;

function payloadOf(frame: Frame) {
  if (typeOf(frame) === 'Isochronous') return frame['usb.iso.data'].replaceAll(',', '');
  if (frame['usb.darwin.io_len'] !== '' && isSubmission(frame)) return '';
  const length = +(frame['usb.data_len'] || frame['usb.darwin.io_len']) - (frame['usb.control_stage'] === '0' ? 8 : 0);
  return length > 0 ? frame.bytes.slice(-2 * length) : '';
}

/** The frames of each transfer, paired by the ids that tshark reads. Its own pairing misses overlapping requests. */
function tsharkTransfers(path: string) {
  const stored = readFileSync(path);
  const file = path.endsWith('.gz') ? gunzipSync(stored) : stored;
  const dataStart = file[0] === 0x0a ? 28 : 16;
  const frames = tsharkFields(path, FIELDS, ['-o', 'frame.show_file_off:TRUE', ...PLAIN]);
  for (const frame of frames) {
    const start = +frame['frame.file_off'] + dataStart;
    frame.bytes = file.toString('hex', start, start + +frame['frame.cap_len']);
  }
  const transfers: Frame[][] = [];
  const open = new Map<string, Frame[]>();
  for (const frame of frames.filter(typeOf)) {
    const id = frame['usb.urb_id'] || frame['usb.irp_id'] || frame['usb.darwin.io_id'];
    const request = (!isSubmission(frame) && open.get(id)) || [];
    if (request.push(frame) === 1) transfers.push(request);
    if (isSubmission(frame) || frame['usb.control_stage'] === '1') open.set(id, request);
    else open.delete(id);
  }
  return transfers;
}

function setupOf(frame: Frame) {
  const isGetDescriptor = frame['usb.DescriptorIndex'] !== '';
  const fields = {
    bmRequestType: first(frame['usb.bmRequestType']),
    bRequest: first(frame['usb.setup.bRequest']),
    wValue: isGetDescriptor
      ? +frame['usb.bDescriptorType'] * 256 + +frame['usb.DescriptorIndex']
      : first(frame['usb.setup.wValue']),
    wIndex: first(frame['usb.LanguageId'] || frame['usb.setup.wIndex']),
    wLength: first(frame['usb.setup.wLength']),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

describe.skipIf(!hasCaptures || !hasTshark)('host-side captures agree with tshark', () => {
  test.each(['usbmon', 'usbpcap', 'darwin'].flatMap((folder) => capturesIn(folder)))('%s', async (name) => {
    const trace = await openCapture(name);
    const ours = transferRows(trace);
    const theirs = tsharkTransfers(capturePath(name));
    expect(trace.packets.count).toBe(0);
    expect(ours.map(({ type }) => type)).toEqual(theirs.map(([frame]) => typeOf(frame)));

    const places = theirs.map(
      ([frame]) =>
        `${first(frame['usb.device_address'] || frame['usb.darwin.device_address'])}.${first(frame['usb.endpoint_address.number'])}`,
    );
    expect(ours.map(({ place }) => place.replace(/^\d+\./, ''))).toEqual(places);

    const requests = theirs.flatMap(([frame], at) => (frame['usb.bmRequestType'] ? [{ at, ...setupOf(frame) }] : []));
    expect(ours.flatMap(({ setup }, at) => (setup ? [{ at, ...parseSetup(fromHex(setup)) }] : []))).toMatchObject(
      requests,
    );

    // Data that was submitted but did not move is no payload.
    const moved = (at: number, payload: string) =>
      ours[at].status === 'Completed' ? payload : payload.slice(0, 2 * ours[at].length);
    const payloads = theirs.map((frames, at) => moved(at, frames.map(payloadOf).find(Boolean) ?? ''));
    expect(payloads.flatMap((payload, at) => (payload === ours[at].payload ? [] : [at]))).toEqual([]);

    const answers = theirs.flatMap((frames) => frames.filter((frame) => frame['usb.idProduct']));
    const ids = answers.map((frame) => `${first(frame['usb.idVendor'])}:${first(frame['usb.idProduct'])}`);
    const described = trace.devices.filter(
      ({ vendorId, descriptors }) => vendorId !== undefined && descriptors.length > 0,
    );
    expect(new Set(described.map(({ vendorId, productId }) => `${vendorId}:${productId}`))).toEqual(new Set(ids));
  });
});
