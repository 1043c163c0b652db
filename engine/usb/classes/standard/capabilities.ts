/** The device capabilities inside a BOS descriptor (USB 3.2, section 9.6.2). */
import { littleEndian } from '../../../common/bits.ts';
import { hex, hexDigits } from '../../../common/number-text.ts';
import { type DescriptorKind, opaqueKind } from '../descriptor.ts';
import {
  asHex,
  asHex16,
  asHex32,
  bits,
  block,
  flags,
  inUnits,
  oneOf,
  readRepeated,
  readRest,
  uint,
} from '../layout.ts';
import type { Names } from '../text.ts';

const SPEEDS: Names = { 0: 'Low speed', 1: 'Full speed', 2: 'High speed', 3: '5 Gb/s' };

const PLATFORMS: Readonly<Record<string, string | undefined>> = {
  '3408B638-09A9-47A0-8BFD-A0768815B665': 'WebUSB',
  'D8DD60DF-4589-4CC7-9CD2-659D9E648A9F': 'Microsoft OS 2.0',
};

/** The first three parts are little-endian. */
function uuid(bytes: Uint8Array): string {
  const parts = [[3, 2, 1, 0], [5, 4], [7, 6], [8, 9], [10, 11, 12, 13, 14, 15]]; // prettier-ignore
  const text = parts.map((part) => part.map((at) => hexDigits(bytes[at], 2)).join('')).join('-');
  return PLATFORMS[text] ? `${text} (${PLATFORMS[text]})` : text;
}

const SUBLINK_SPEED = uint('bmSublinkSpeedAttr', 4, asHex32, [
  bits('Sublink speed attribute ID', 0, 4),
  bits('Lane speed exponent', 4, 2, oneOf({ 0: 'b/s', 1: 'kb/s', 2: 'Mb/s', 3: 'Gb/s' })),
  bits('Sublink type', 6, 2, oneOf({ 0: 'Symmetric RX', 1: 'Asymmetric RX', 2: 'Symmetric TX', 3: 'Asymmetric TX' })),
  bits('Link protocol', 14, 2, oneOf({ 0: 'SuperSpeed', 1: 'SuperSpeedPlus' })),
  bits('Lane speed mantissa', 16, 16),
]);

const CAPABILITIES: Readonly<Record<number, DescriptorKind | undefined>> = {
  1: opaqueKind('Wireless USB'),
  2: {
    name: 'USB 2.0 extension',
    layout: [
      flags('bmAttributes', 4, { 1: 'LPM', 2: 'BESL', 3: 'Baseline BESL valid', 4: 'Deep BESL valid' }, [
        bits('Baseline BESL', 8, 4),
        bits('Deep BESL', 12, 4),
      ]),
    ],
  },
  3: {
    name: 'SuperSpeed',
    layout: [
      flags('bmAttributes', 1, { 1: 'LTM' }),
      flags('wSpeedsSupported', 2, SPEEDS),
      uint('bFunctionalitySupport', 1, oneOf(SPEEDS)),
      uint('bU1DevExitLat', 1, inUnits('us')),
      uint('wU2DevExitLat', 2, inUnits('us')),
    ],
  },
  4: { name: 'Container ID', layout: [uint('bReserved', 1), block('ContainerID', 16, uuid)] },
  5: {
    name: 'Platform',
    layout: [uint('bReserved', 1), block('PlatformCapabilityUUID', 16, uuid)],
    tail: (bytes, start) => readRest(bytes, start, 'CapabilityData'),
    gist: (bytes) => uuid(bytes.subarray(4)),
  },
  6: opaqueKind('Power Delivery'),
  7: opaqueKind('Battery information'),
  8: opaqueKind('Power Delivery consumer port'),
  9: opaqueKind('Power Delivery provider port'),
  10: {
    name: 'SuperSpeedPlus',
    layout: [
      uint('bReserved', 1),
      uint('bmAttributes', 4, asHex32, [
        bits('Sublink speed attribute count', 0, 5),
        bits('Sublink speed ID count', 5, 4),
      ]),
      uint('wFunctionalitySupport', 2, asHex16),
      uint('wReserved', 2),
    ],
    tail: (bytes, start) => readRepeated(bytes, [SUBLINK_SPEED], start),
    expectedLength: (bytes) => 12 + SUBLINK_SPEED.size * ((littleEndian(bytes, 4, 1) & 0x1f) + 1),
  },
  11: { name: 'Precision time measurement', layout: [] },
  12: opaqueKind('Wireless USB extension'),
  13: opaqueKind('Billboard'),
  14: opaqueKind('Authentication'),
  15: opaqueKind('Billboard alternate mode'),
  16: opaqueKind('Configuration summary'),
  17: opaqueKind('Firmware status'),
};

export function capabilityKind(bytes: Uint8Array): DescriptorKind {
  const known = bytes[0] > 2 ? CAPABILITIES[bytes[2]] : undefined;
  const kind = known ?? opaqueKind('Device');
  const type = uint('bDevCapabilityType', 1, known ? (code) => `${hex(code)} (${known.name})` : asHex);
  return { ...kind, name: `${kind.name} capability`, layout: [type, ...kind.layout] };
}
