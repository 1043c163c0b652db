/** The standard descriptors (USB 2.0 and USB 3.2, section 9.6). */
import { littleEndian } from '../../../common/bits.ts';
import { counted, hex, hexDigits } from '../../../common/number-text.ts';
import type { Device } from '../../../trace/devices.ts';
import type { Field } from '../../field.ts';
import { DescriptorType, ENDPOINT_IN } from '../../requests.ts';
import { classAt, classNames, describeClass } from '../class-names.ts';
import { type DescriptorKind, opaqueKind } from '../descriptor.ts';
import { isSuperSpeed, stringContent } from '../device-facts.ts';
import {
  asHex,
  asHex16,
  bits,
  block,
  flags,
  inUnits,
  type Layout,
  oneOf,
  readLayout,
  readRepeated,
  type Slot,
  uint,
} from '../layout.ts';
import { bcd, byteCount, type Names, printable } from '../text.ts';
import { capabilityKind } from './capabilities.ts';

export const TRANSFER_TYPE_NAMES: Names = { 0: 'Control', 1: 'Isochronous', 2: 'Bulk', 3: 'Interrupt' };

const LANGUAGES: Names = {
  0x0404: 'Chinese, Taiwan',
  0x0407: 'German',
  0x0409: 'English, US',
  0x040a: 'Spanish',
  0x040c: 'French',
  0x0410: 'Italian',
  0x0411: 'Japanese',
  0x0412: 'Korean',
  0x0419: 'Russian',
  0x0804: 'Chinese, PRC',
  0x0809: 'English, UK',
};

export function languageName(id: number): string {
  return LANGUAGES[id] ? `${asHex16(id)} (${LANGUAGES[id]})` : asHex16(id);
}

export function endpointName(address: number): string {
  return `${address & 0xf} ${address & ENDPOINT_IN ? 'IN' : 'OUT'}`;
}

/** Class, subclass and protocol; the meaning of the last two depends on the first. */
function classSlots(prefix: string): Layout {
  return ['Class', 'SubClass', 'Protocol'].map((suffix, position): Slot => {
    const name = prefix + suffix;
    const read = (bytes: Uint8Array, at: number): Field => {
      const meaning = classNames(classAt(bytes, at - position))[position];
      return uint(name, 1, (code) => (meaning ? `${hex(code)} (${meaning})` : hex(code))).read(bytes, at);
    };
    return { name, size: 1, read };
  });
}

const DEVICE_START: Layout = [uint('bcdUSB', 2, bcd), ...classSlots('bDevice')];

function deviceKind(bytes: Uint8Array): DescriptorKind {
  const isExponent = bytes[3] >= 3 && bytes[7] === 9;
  return {
    name: 'Device',
    layout: [
      ...DEVICE_START,
      uint('bMaxPacketSize0', 1, (size) => (isExponent ? `${size} (${byteCount(2 ** size)})` : String(size))),
      uint('idVendor', 2, asHex16),
      uint('idProduct', 2, asHex16),
      uint('bcdDevice', 2, bcd),
      uint('iManufacturer', 1),
      uint('iProduct', 1),
      uint('iSerialNumber', 1),
      uint('bNumConfigurations', 1),
    ],
    gist: () => {
      const [version, vendor, product] = [2, 8, 10].map((at) => littleEndian(bytes, at, 2));
      return `${hexDigits(vendor, 4)}:${hexDigits(product, 4)}, USB ${bcd(version)}`;
    },
  };
}

function configurationKind(name: string, device: Device): DescriptorKind {
  return {
    name,
    layout: [
      uint('wTotalLength', 2),
      uint('bNumInterfaces', 1),
      uint('bConfigurationValue', 1),
      uint('iConfiguration', 1),
      flags('bmAttributes', 1, { 5: 'Remote wakeup', 6: 'Self-powered' }),
      uint('bMaxPower', 1, inUnits('mA', isSuperSpeed(device) ? 8 : 2)),
    ],
    gist: (bytes) => `value ${bytes[5]}, ${counted(bytes[4], 'interface')}`,
  };
}

const quotedString = (bytes: Uint8Array): string => `'${printable(stringContent(bytes))}'`;

const STRING: DescriptorKind = {
  name: 'String',
  layout: [],
  tail: (bytes, start) => {
    const slot = block('bString', bytes.length - start, () => printable(stringContent(bytes)));
    return readLayout(bytes, [slot], start);
  },
  expectedLength: (bytes) => bytes[0] & ~1,
  gist: quotedString,
};

/** String descriptor 0. */
export const LANGUAGE_LIST: DescriptorKind = {
  ...STRING,
  tail: (bytes, start) => readRepeated(bytes, [uint('wLANGID', 2, languageName)], start),
  gist: (bytes) => {
    const languages = readRepeated(bytes.subarray(0, bytes[0]), [uint('wLANGID', 2, languageName)], 2);
    return languages.map(({ text }) => text).join(', ');
  },
};

const INTERFACE: DescriptorKind = {
  name: 'Interface',
  layout: [
    uint('bInterfaceNumber', 1),
    uint('bAlternateSetting', 1),
    uint('bNumEndpoints', 1),
    ...classSlots('bInterface'),
    uint('iInterface', 1),
  ],
  gist: (bytes) => `${bytes[2]}${bytes[3] ? ` alternate ${bytes[3]}` : ''}: ${describeClass(classAt(bytes, 5))}`,
};

const ENDPOINT: DescriptorKind = {
  name: 'Endpoint',
  layout: [
    uint('bEndpointAddress', 1, (address) => `${hex(address)} (${endpointName(address)})`),
    uint('bmAttributes', 1, (attributes) => `${hex(attributes)} (${TRANSFER_TYPE_NAMES[attributes & 3]})`, [
      bits('Transfer type', 0, 2, oneOf(TRANSFER_TYPE_NAMES)),
      bits('Synchronization type', 2, 2, oneOf({ 0: 'None', 1: 'Asynchronous', 2: 'Adaptive', 3: 'Synchronous' })),
      bits('Usage type', 4, 2, oneOf({ 0: 'Data', 1: 'Feedback or notification', 2: 'Implicit feedback' })),
    ]),
    uint('wMaxPacketSize', 2, packetSize, [bits('Packet size', 0, 11), bits('Additional transactions', 11, 2)]),
    uint('bInterval', 1),
  ],
  // Audio 1.0 lengthens the standard descriptor.
  optional: [uint('bRefresh', 1), uint('bSynchAddress', 1, asHex)],
  gist: (bytes) =>
    `${endpointName(bytes[2])}: ${TRANSFER_TYPE_NAMES[bytes[3] & 3]}, ${packetSize(littleEndian(bytes, 4, 2))}`,
};

function packetSize(wMaxPacketSize: number): string {
  const additional = (wMaxPacketSize >> 11) & 3;
  return (additional > 0 ? `${additional + 1} x ` : '') + byteCount(wMaxPacketSize & 0x7ff);
}

const FIXED_KINDS: Readonly<Record<number, DescriptorKind | undefined>> = {
  [DescriptorType.String]: STRING,
  [DescriptorType.Interface]: INTERFACE,
  [DescriptorType.Endpoint]: ENDPOINT,
  [DescriptorType.DeviceQualifier]: {
    name: 'Device qualifier',
    layout: [...DEVICE_START, uint('bMaxPacketSize0', 1), uint('bNumConfigurations', 1), uint('bReserved', 1)],
  },
  [DescriptorType.InterfacePower]: opaqueKind('Interface power'),
  [DescriptorType.Otg]: {
    name: 'OTG',
    layout: [flags('bmAttributes', 1, { 0: 'SRP', 1: 'HNP', 2: 'ADP', 3: 'RSP' })],
    optional: [uint('bcdOTG', 2, bcd)],
  },
  [DescriptorType.Debug]: {
    name: 'Debug',
    layout: [uint('bDebugInEndpoint', 1, asHex), uint('bDebugOutEndpoint', 1, asHex)],
  },
  [DescriptorType.InterfaceAssociation]: {
    name: 'Interface association',
    layout: [uint('bFirstInterface', 1), uint('bInterfaceCount', 1), ...classSlots('bFunction'), uint('iFunction', 1)],
    gist: (bytes) => `${counted(bytes[3], 'interface')} from ${bytes[2]}: ${describeClass(classAt(bytes, 4))}`,
  },
  [DescriptorType.Bos]: {
    name: 'BOS',
    layout: [uint('wTotalLength', 2), uint('bNumDeviceCaps', 1)],
    gist: (bytes) => (bytes[4] === 1 ? '1 capability' : `${bytes[4]} capabilities`),
  },
  [DescriptorType.SuperSpeedCompanion]: {
    name: 'SuperSpeed endpoint companion',
    layout: [uint('bMaxBurst', 1), uint('bmAttributes', 1, asHex), uint('wBytesPerInterval', 2)],
    gist: (bytes) => `bursts of ${counted(bytes[2] + 1, 'packet')}`,
  },
  [DescriptorType.SuperSpeedPlusIsochronousCompanion]: {
    name: 'SuperSpeedPlus isochronous endpoint companion',
    layout: [uint('wReserved', 2), uint('dwBytesPerInterval', 4)],
  },
};

export function standardKind(type: number, bytes: Uint8Array, device: Device): DescriptorKind | undefined {
  switch (type) {
    case DescriptorType.Device:
      return deviceKind(bytes);
    case DescriptorType.Configuration:
      return configurationKind('Configuration', device);
    case DescriptorType.OtherSpeedConfiguration:
      return configurationKind('Other-speed configuration', device);
    case DescriptorType.DeviceCapability:
      return capabilityKind(bytes);
    default:
      return FIXED_KINDS[type];
  }
}
