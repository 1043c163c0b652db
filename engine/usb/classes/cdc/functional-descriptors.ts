/** The functional descriptors of a communications interface (CDC 1.2, section 5.2.3, and its subclasses). */
import { littleEndian } from '../../../common/bits.ts';
import { hex } from '../../../common/number-text.ts';
import { type DescriptorKind, opaqueKind } from '../descriptor.ts';
import { asHex, asHex16, asHex32, flags, readRepeated, uint } from '../layout.ts';
import { bcd, numbered } from '../text.ts';

const KINDS: Readonly<Record<number, DescriptorKind | undefined>> = {
  0x00: {
    name: 'header',
    layout: [uint('bcdCDC', 2, bcd)],
    gist: (bytes) => `version ${bcd(littleEndian(bytes, 3, 2))}`,
  },
  0x01: {
    name: 'call management',
    layout: [
      flags('bmCapabilities', 1, numbered(0, 'Handles calls|Over the data interface')),
      uint('bDataInterface', 1),
    ],
  },
  0x02: {
    name: 'abstract control',
    layout: [
      flags('bmCapabilities', 1, numbered(0, 'Comm features|Line coding and state|Send break|Network connection')),
    ],
  },
  0x06: {
    name: 'union',
    layout: [uint('bControlInterface', 1)],
    tail: (bytes, start) => readRepeated(bytes, [uint('bSubordinateInterface', 1)], start),
    gist: (bytes) => `interface ${bytes[3]} controls ${bytes.subarray(4).join(', ')}`,
  },
  0x07: {
    name: 'country selection',
    layout: [uint('iCountryCodeRelDate', 1)],
    tail: (bytes, start) => readRepeated(bytes, [uint('wCountryCode', 2, asHex16)], start),
  },
  0x0f: {
    name: 'Ethernet',
    layout: [
      uint('iMACAddress', 1),
      uint('bmEthernetStatistics', 4, asHex32),
      uint('wMaxSegmentSize', 2),
      uint('wNumberMCFilters', 2, asHex16),
      uint('bNumberPowerFilters', 1),
    ],
  },
  0x1a: { name: 'NCM', layout: [uint('bcdNcmVersion', 2, bcd), uint('bmNetworkCapabilities', 1, asHex)] },
  0x1b: {
    name: 'MBIM',
    layout: [
      uint('bcdMBIMVersion', 2, bcd),
      uint('wMaxControlMessage', 2),
      uint('bNumberFilters', 1),
      uint('bMaxFilterSize', 1),
      uint('wMaxSegmentSize', 2),
      uint('bmNetworkCapabilities', 1, asHex),
    ],
  },
};

export function functionalKind(bytes: Uint8Array): DescriptorKind {
  const kind = (bytes[0] > 2 ? KINDS[bytes[2]] : undefined) ?? opaqueKind('functional');
  const subtype = uint('bDescriptorSubtype', 1, (code) => `${hex(code)} (${kind.name})`);
  return { ...kind, name: `CDC ${kind.name}`, layout: [subtype, ...kind.layout] };
}
