import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { capturePath, capturesIn, hasCaptures } from '../../testing/captures.ts';
import { hasTshark, tsharkFields } from '../../testing/programs.ts';
import { openCapture } from '../../testing/traces.ts';
import type { Field } from '../field.ts';
import { decodeDescriptor } from './decode-transfer.ts';
import { allFields, decodeAll, problemsOf } from './testing/traffic.ts';

/** The descriptors that Packetry decodes, and the fields that it leaves out or words in its own way. */
const COMPARED = /^ *(Device|Configuration|Interface association|Interface|Endpoint|HID) descriptor$/;
const UNCOMPARED = /^(bNumConfigurations|bNumDescriptors|bRefresh|bSynchAddress)$/;

function referenceDescriptors(text: string) {
  const lines = text.split('\n');
  return lines.flatMap((line, at) => {
    if (!COMPARED.test(line)) return [];
    const depth = line.search(/\S/);
    const end = lines.findIndex((next, position) => position > at && next.search(/\S/) <= depth);
    const values = lines.slice(at + 1, end).flatMap((next) => {
      const value = /(?:: |HID report descriptor, )(\(none\)|#\d+(?: '.*')?|0x\w+|[\d.A-F]+)/.exec(next)?.[1];
      return value
        ? [
            value
              .replace('(none)', '0')
              .replace('#', '')
              .replaceAll('\\u{0}', '\\0')
              .replace(/^0x\w+/, (hex) => String(Number(hex))),
          ]
        : [];
    });
    return [`${line.trim()} ${values.join(' ')}`];
  });
}

function ownDescriptor({ name, children = [] }: Field) {
  const own = children.filter((field) => /^[a-z]/.test(field.name) && !UNCOMPARED.test(field.name));
  const values = own
    .filter((field, at) => field.name !== 'bDescriptorType' || at === 1)
    .map((field) => {
      if (field.name.startsWith('bcd')) return field.text;
      if (field.name === 'bMaxPower') return parseInt(field.text);
      return /^i(?!Function)[A-Z]/.test(field.name) ? field.text.replace(/\((.*)\)/, '$1') : field.value;
    });
  return `${name} ${values.join(' ')}`;
}

test.skipIf(!hasCaptures).each(capturesIn('usb2-wire', /devices-reference/))(
  'descriptors agree with %s',
  async (reference) => {
    const [name] = capturesIn('usb2-wire').filter((one) =>
      one.startsWith(reference.replace('devices-reference.txt', '')),
    );
    const trace = await openCapture(name);
    const fields = trace.devices
      .flatMap(({ descriptors }) => descriptors.filter(({ type }) => type <= 2))
      .flatMap((descriptor) => allFields(decodeDescriptor(trace, descriptor).fields));
    const own = fields.filter((field) => COMPARED.test(field.name)).map(ownDescriptor);
    expect(own.sort()).toEqual(referenceDescriptors(readFileSync(capturePath(reference), 'utf8')).sort());
  },
);

const COMMAND = {
  'usbms.dCBWDataTransferLength': 'dCBWDataTransferLength',
  'usbms.dCBWLUN': 'bCBWLUN',
};
const STATUS = {
  'usbms.dCSWDataResidue': 'dCSWDataResidue',
  'usbms.dCSWStatus': 'bCSWStatus',
};
const SENSE = { 'scsi.sns.key': 'Sense Key', 'scsi.sns.asc': 'Additional Sense Code' };
const HUB = {
  'usbhub.status.port': 'wPortStatus',
  'usbhub.change.port': 'wPortChange',
  'usbhub.status.port.high_speed': 'High speed',
};

describe.skipIf(!hasCaptures || !hasTshark)('class fields agree with tshark', () => {
  test.each<[string, Record<string, string>]>([
    [
      'usb2-wire/usb_hs_flash_drive.pcapng',
      {
        // On the wire, tshark takes a status that follows full packets for more data, so statuses are left out here.
        ...COMMAND,
        ...SENSE,
        'scsi_sbc.rdwr10.lba': 'Logical Block Address',
        'scsi_sbc.rdwr10.xferlen': 'Transfer Length',
        'scsi_sbc.returned_lba': 'Returned Logical Block Address',
        'scsi.inquiry.product_id': 'Product Identification',
      },
    ],
    ['usbmon/card-reader-and-hid.pcapng', { ...COMMAND, ...STATUS }],
    ['usb2-wire/mouse.pcap', { 'usbhid.data.axis.x': 'X', 'usbhid.data.axis.y': 'Y' }],
    ['usbmon/fx2-programmer.pcap', HUB],
    [
      'usb2-wire/emf2022-badge.pcap',
      {
        'usbcom.descriptor.control_interface': 'bControlInterface',
        'usbcom.descriptor.cm.data_interface': 'bDataInterface',
      },
    ],
    [
      'usbmon/superspeed-display-adapter.pcapng.gz',
      { 'usb.bMaxBurst': 'bMaxBurst', 'usb.wBytesPerInterval': 'wBytesPerInterval' },
    ],
  ])('%s', async (name, pairs) => {
    const path = capturePath(name);
    const decoded = decodeAll(await openCapture(name));
    const fields = decoded.flatMap((one) => allFields(one.fields));
    const frames = tsharkFields(path, Object.keys(pairs));
    for (const [theirs, ours] of Object.entries(pairs)) {
      const expected = frames
        .flatMap((frame) => frame[theirs].split(',').filter(Boolean))
        .map((text) => (Number.isNaN(Number(text)) ? text.trim() : Number(text)));
      expect(expected.length, theirs).toBeGreaterThan(0);
      expect(
        fields.filter((field) => field.name === ours).map(({ value, text }) => value ?? text),
        theirs,
      ).toEqual(expected);
    }
    expect(decoded.flatMap(problemsOf)).toEqual([]);
  });
});
