/** What a drive returns for the SCSI commands that describe it. */
import { bigEndian } from '../../../common/bits.ts';
import { counted, hex } from '../../../common/number-text.ts';
import type { Decoding } from '../class-decoder.ts';
import {
  asHex,
  asHex32,
  bits,
  block,
  flag,
  type Layout,
  oneOf,
  paddedText,
  readLayout,
  readRepeated,
  readRest,
  readWithRest,
  reserved,
  sizeOf,
  uint,
  uintBe,
} from '../layout.ts';
import { type Names, numbered } from '../text.ts';
import { isReadCapacity16, Opcode } from './scsi-commands.ts';

const SENSE_KEYS = numbered(
  0,
  'No sense|Recovered error|Not ready|Medium error|Hardware error|Illegal request|Unit attention|Data protect|' +
    'Blank check|Vendor-specific|Copy aborted|Aborted command||Volume overflow|Miscompare|Completed',
);

/** By additional sense code and qualifier. */
const SENSE_CODES: Names = {
  0x0000: 'no further information',
  0x001d: 'ATA information available',
  0x0400: 'unit not ready',
  0x0401: 'becoming ready',
  0x0402: 'needs a start command',
  0x0c00: 'write error',
  0x1100: 'unrecovered read error',
  0x1a00: 'wrong parameter list length',
  0x2000: 'invalid operation code',
  0x2100: 'block address out of range',
  0x2400: 'invalid field in the command',
  0x2500: 'unit not supported',
  0x2600: 'invalid field in the parameters',
  0x2700: 'write-protected',
  0x2800: 'medium may have changed',
  0x2900: 'power on or reset',
  0x3000: 'incompatible medium',
  0x3a00: 'medium not present',
  0x4400: 'internal failure',
  0x5302: 'medium removal prevented',
};

const DEVICE_TYPES: Names = {
  0: 'Disk',
  1: 'Tape',
  5: 'CD or DVD',
  7: 'Optical memory',
  13: 'Enclosure',
  14: 'Simplified disk',
};
const PERIPHERAL = uint('Peripheral', 1, asHex, [
  bits('Peripheral Device Type', 0, 5, oneOf(DEVICE_TYPES)),
  bits('Peripheral Qualifier', 5, 3),
]);
const SERIAL_NUMBER_PAGE = 0x80;

const INQUIRY: Layout = [
  PERIPHERAL,
  uint('Flags', 1, asHex, [flag('RMB', 7)]),
  uint('Version', 1, asHex),
  uint('Response Data Format', 1, asHex),
  uint('Additional Length', 1),
  block('Capabilities', 3),
  block('Vendor Identification', 8, paddedText),
  block('Product Identification', 16, paddedText),
  block('Product Revision Level', 4, paddedText),
];

const RESPONSE_CODE = uint('Response Code', 1, asHex);
const SENSE_KEY = uint('Sense', 1, asHex, [bits('Sense Key', 0, 4, oneOf(SENSE_KEYS))]);
const SENSE_CODE: Layout = [uint('Additional Sense Code', 1, asHex), uint('Additional Sense Code Qualifier', 1, asHex)];
const SENSE_LENGTH = uint('Additional Sense Length', 1);
const FIXED_SENSE: Layout = [
  RESPONSE_CODE,
  reserved(1),
  SENSE_KEY,
  uintBe('Information', 4, asHex32),
  SENSE_LENGTH,
  uintBe('Command-Specific Information', 4, asHex32),
  ...SENSE_CODE,
];
const DESCRIPTOR_SENSE: Layout = [RESPONSE_CODE, SENSE_KEY, ...SENSE_CODE, reserved(3), SENSE_LENGTH];

/** Undefined where the data has no structure that we know. `read` is called only for one that we do. */
export function decodeScsiData(command: Uint8Array, read: () => Uint8Array): Decoding | undefined {
  if (isReadCapacity16(command)) return decodeCapacity(read(), 8);
  switch (command[0]) {
    case Opcode.Inquiry:
      return command[1] & 1 ? decodeProductPage(read()) : decodeInquiry(read());
    case Opcode.RequestSense:
      return decodeSense(read());
    case Opcode.ReadCapacity10:
      return decodeCapacity(read(), 4);
    case Opcode.ModeSense6:
      return decodeModeHeader(read(), 1);
    case Opcode.ModeSense10:
      return decodeModeHeader(read(), 2);
    case Opcode.ReadFormatCapacities:
      return decodeList(read(), [reserved(3), uint('Capacity List Length', 1)], 'format', [
        uintBe('Number of Blocks', 4),
        uint('Descriptor Type', 1),
        uintBe('Block Length', 3),
      ]);
    case Opcode.ReportLuns:
      return decodeList(read(), [uintBe('LUN List Length', 4), reserved(4)], 'unit', [block('LUN', 8)]);
    default:
      return undefined;
  }
}

export function decodeSense(bytes: Uint8Array): Decoding {
  const isFixed = (bytes[0] & 0x7e) !== 0x72;
  const [keyAt, codeAt] = isFixed ? [2, 12] : [1, 2];
  const code = bigEndian(bytes, codeAt, 2);
  const words = [
    bytes.length > keyAt && oneOf(SENSE_KEYS)(bytes[keyAt] & 0xf),
    bytes.length > codeAt + 1 && (SENSE_CODES[code] ?? `ASC ${hex(code >> 8)}, ASCQ ${hex(code & 0xff)}`),
  ];
  return {
    summary: words.filter(Boolean).join(', '),
    fields: () => readWithRest(bytes, isFixed ? FIXED_SENSE : DESCRIPTOR_SENSE),
  };
}

function decodeInquiry(bytes: Uint8Array): Decoding {
  const name = [bytes.subarray(8, 16), bytes.subarray(16, 32)].map(paddedText).join(' ').trim();
  return { summary: name && `'${name}'`, fields: () => readWithRest(bytes, INQUIRY) };
}

function decodeProductPage(bytes: Uint8Array): Decoding {
  const content = bytes.subarray(4, 4 + bigEndian(bytes, 2, 2));
  const isSerial = bytes[1] === SERIAL_NUMBER_PAGE && content.length > 0;
  const header = [PERIPHERAL, uint('Page Code', 1, asHex), uintBe('Page Length', 2)];
  return {
    summary: isSerial ? `serial number '${paddedText(content)}'` : `page ${hex(bytes[1] ?? 0)}`,
    fields: () =>
      readWithRest(bytes, isSerial ? [...header, block('Product Serial Number', content.length, paddedText)] : header),
  };
}

function decodeCapacity(bytes: Uint8Array, addressBytes: number): Decoding {
  const [blocks, blockLength] = [bigEndian(bytes, 0, addressBytes) + 1, bigEndian(bytes, addressBytes, 4)];
  const size = `${counted(blocks, 'block')} of ${blockLength} bytes (${((blocks * blockLength) / 1e9).toFixed(2)} GB)`;
  return {
    summary:
      bytes.length < addressBytes + 4
        ? ''
        : addressBytes === 4 && blocks === 2 ** 32
          ? 'too large for this command'
          : size,
    fields: () =>
      readWithRest(bytes, [uintBe('Returned Logical Block Address', addressBytes), uintBe('Block Length', 4)]),
  };
}

function decodeModeHeader(bytes: Uint8Array, lengthBytes: number): Decoding {
  const parameter = bytes.at(lengthBytes + 1);
  const layout = [
    uintBe('Mode Data Length', lengthBytes),
    uint('Medium Type', 1, asHex),
    uint('Device-Specific Parameter', 1, asHex, [flag('WP', 7)]),
    ...(lengthBytes === 2 ? [reserved(2)] : []),
    uintBe('Block Descriptor Length', lengthBytes),
  ];
  const summary = parameter === undefined ? '' : parameter & 0x80 ? 'write-protected' : 'writable';
  return { summary, fields: () => readWithRest(bytes, layout) };
}

/** A header that states the list's length, and then entries of 8 bytes. */
function decodeList(bytes: Uint8Array, header: Layout, noun: string, entry: Layout): Decoding {
  const start = sizeOf(header);
  const length = readLayout(bytes, header).find(({ name }) => name.endsWith('Length'))?.value ?? 0;
  const list = bytes.subarray(0, start + length);
  return {
    summary: counted(Math.floor(length / 8), noun),
    fields: () => [...readLayout(bytes, header), ...readRepeated(list, entry, start), ...readRest(bytes, list.length)],
  };
}
