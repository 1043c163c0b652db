/** SCSI command blocks (SPC and SBC, with the MMC commands that drives commonly get). */
import { bigEndian } from '../../../common/bits.ts';
import { counted, hex } from '../../../common/number-text.ts';
import type { Field } from '../../field.ts';
import {
  asHex,
  asHex16,
  bits,
  flag,
  type Layout,
  oneOf,
  readLayout,
  readWithRest,
  reserved,
  uint,
  uintBe,
} from '../layout.ts';
import { type Names, numbered } from '../text.ts';

export enum Opcode {
  RequestSense = 0x03,
  Inquiry = 0x12,
  ModeSense6 = 0x1a,
  ReadFormatCapacities = 0x23,
  ReadCapacity10 = 0x25,
  ModeSense10 = 0x5a,
  ServiceActionIn = 0x9e,
  ReportLuns = 0xa0,
}

const READ_CAPACITY_16 = 0x10;

interface Command {
  name: string;
  /** What follows the operation code. */
  layout?: Layout;
  gist?(block: Uint8Array): string | false;
}

export const SCSI_STATUSES: Names = {
  0x00: 'Good',
  0x02: 'Check condition',
  0x04: 'Condition met',
  0x08: 'Busy',
  0x18: 'Reservation conflict',
  0x28: 'Task set full',
  0x30: 'ACA active',
  0x40: 'Task aborted',
};

const FLAGS = uint('Flags', 1, asHex);
const GROUP = uint('Group Number', 1);
const CONTROL = uint('Control', 1, asHex);
const MODE_PAGE: Layout = [
  uint('Flags', 1, asHex, [flag('DBD', 3)]),
  uint('Page', 1, asHex, [
    bits('Page Code', 0, 6, asHex),
    bits('Page Control', 6, 2, oneOf(['Current', 'Changeable', 'Default', 'Saved'])),
  ]),
  uint('Subpage Code', 1, asHex),
];
const allocation = (size: number): Layout[number] => uintBe('Allocation Length', size);
const modePage = (block: Uint8Array): string =>
  (block[2] & 0x3f) === 0x3f ? 'all pages' : `page ${hex(block[2] & 0x3f)}`;
const extent = (count: number, address: number): string => `${counted(count, 'block')} at ${address}`;

function blockCommand(name: string, size: 10 | 12 | 16): Command {
  const addressBytes = size === 16 ? 8 : 4;
  const [countAt, countBytes] = size === 10 ? [7, 2] : [2 + addressBytes, 4];
  const count = uintBe('Transfer Length', countBytes);
  return {
    name: `${name}(${size})`,
    layout: [
      uint('Flags', 1, asHex, [flag('FUA', 3), flag('DPO', 4)]),
      uintBe('Logical Block Address', addressBytes),
      ...(size === 10 ? [GROUP, count] : [count, GROUP]),
      CONTROL,
    ],
    gist: (block) => extent(bigEndian(block, countAt, countBytes), bigEndian(block, 2, addressBytes)),
  };
}

function shortBlockCommand(name: string): Command {
  return {
    name: `${name}(6)`,
    layout: [uintBe('Logical Block Address', 3), uint('Transfer Length', 1), CONTROL],
    gist: (block) => extent(block[4] || 256, bigEndian(block, 1, 3) & 0x1fffff),
  };
}

function securityCommand(direction: string): Command {
  const layout = [uint('Security Protocol', 1, asHex), uintBe('Protocol Specific', 2, asHex16), FLAGS, reserved(1)];
  return {
    name: `SECURITY PROTOCOL ${direction}`,
    layout: [...layout, uintBe('Transfer Length', 4), reserved(1), CONTROL],
  };
}

function ataCommand(size: number, commandAt: number): Command {
  return { name: `ATA PASS-THROUGH(${size})`, gist: (block) => `ATA command ${hex(block[commandAt] ?? 0)}` };
}

const COMMANDS: Readonly<Record<number, Command | undefined>> = {
  0x00: { name: 'TEST UNIT READY', layout: [reserved(4), CONTROL] },
  [Opcode.RequestSense]: { name: 'REQUEST SENSE', layout: [FLAGS, reserved(2), allocation(1), CONTROL] },
  0x08: shortBlockCommand('READ'),
  0x0a: shortBlockCommand('WRITE'),
  [Opcode.Inquiry]: {
    name: 'INQUIRY',
    layout: [uint('Flags', 1, asHex, [flag('EVPD', 0)]), uint('Page Code', 1, asHex), allocation(2), CONTROL],
    gist: (block) => (block[1] & 1) === 1 && `page ${hex(block[2])}`,
  },
  0x15: { name: 'MODE SELECT(6)', layout: [FLAGS, reserved(2), uint('Parameter List Length', 1), CONTROL] },
  [Opcode.ModeSense6]: { name: 'MODE SENSE(6)', layout: [...MODE_PAGE, allocation(1), CONTROL], gist: modePage },
  0x1b: {
    name: 'START STOP UNIT',
    layout: [
      FLAGS,
      reserved(2),
      uint('Action', 1, asHex, [flag('START', 0), flag('LOEJ', 1), bits('Power Condition', 4, 4)]),
      CONTROL,
    ],
    gist: (block) =>
      block[4] >> 4 > 0 ? `power condition ${block[4] >> 4}` : ['stop', 'start', 'eject', 'load'][block[4] & 3],
  },
  0x1e: {
    name: 'PREVENT ALLOW MEDIUM REMOVAL',
    layout: [reserved(3), uint('Prevent', 1), CONTROL],
    gist: (block) => (block[4] & 1 ? 'prevent' : 'allow'),
  },
  [Opcode.ReadFormatCapacities]: { name: 'READ FORMAT CAPACITIES', layout: [reserved(6), allocation(2), CONTROL] },
  [Opcode.ReadCapacity10]: { name: 'READ CAPACITY(10)', layout: [reserved(8), CONTROL] },
  0x28: blockCommand('READ', 10),
  0x2a: blockCommand('WRITE', 10),
  0x2e: blockCommand('WRITE AND VERIFY', 10),
  0x2f: blockCommand('VERIFY', 10),
  0x35: { ...blockCommand('SYNCHRONIZE CACHE', 10), gist: undefined },
  0x41: blockCommand('WRITE SAME', 10),
  0x55: { name: 'MODE SELECT(10)', layout: [FLAGS, reserved(5), uintBe('Parameter List Length', 2), CONTROL] },
  [Opcode.ModeSense10]: {
    name: 'MODE SENSE(10)',
    layout: [...MODE_PAGE, reserved(3), allocation(2), CONTROL],
    gist: modePage,
  },
  0x85: ataCommand(16, 14),
  0x88: blockCommand('READ', 16),
  0x8a: blockCommand('WRITE', 16),
  0x8f: blockCommand('VERIFY', 16),
  0x91: { ...blockCommand('SYNCHRONIZE CACHE', 16), gist: undefined },
  0x93: blockCommand('WRITE SAME', 16),
  [Opcode.ServiceActionIn]: {
    name: 'SERVICE ACTION IN(16)',
    layout: [uint('Service Action', 1, asHex), reserved(8), allocation(4), reserved(1), CONTROL],
  },
  [Opcode.ReportLuns]: {
    name: 'REPORT LUNS',
    layout: [reserved(1), uint('Select Report', 1), reserved(3), allocation(4), reserved(1), CONTROL],
  },
  0xa1: ataCommand(12, 9),
  0xa2: securityCommand('IN'),
  0xa8: blockCommand('READ', 12),
  0xaa: blockCommand('WRITE', 12),
  0xaf: blockCommand('VERIFY', 12),
  0xb5: securityCommand('OUT'),
};

/** Commands whose parameters are shown as bytes. */
const OTHER_NAMES: Names = {
  0x01: 'REZERO UNIT',
  0x04: 'FORMAT UNIT',
  ...numbered(0x1c, 'RECEIVE DIAGNOSTIC RESULTS|SEND DIAGNOSTIC'),
  0x2b: 'SEEK(10)',
  ...numbered(0x3b, 'WRITE BUFFER|READ BUFFER'),
  ...numbered(0x42, 'UNMAP|READ TOC|||GET CONFIGURATION'),
  ...numbered(0x4a, 'GET EVENT STATUS NOTIFICATION||LOG SELECT|LOG SENSE'),
  ...numbered(0x51, 'READ DISC INFORMATION|READ TRACK INFORMATION'),
  ...numbered(0xa3, 'MAINTENANCE IN|MAINTENANCE OUT'),
  ...numbered(0xac, 'GET PERFORMANCE|READ DISC STRUCTURE'),
  ...numbered(0xbb, 'SET CD SPEED||MECHANISM STATUS|READ CD'),
};

export function isReadCapacity16(block: Uint8Array): boolean {
  return block[0] === Opcode.ServiceActionIn && (block[1] & 0x1f) === READ_CAPACITY_16;
}

export function commandName(block: Uint8Array): string {
  if (isReadCapacity16(block)) return 'READ CAPACITY(16)';
  return COMMANDS[block[0]]?.name ?? OTHER_NAMES[block[0]] ?? `SCSI command ${hex(block[0] ?? 0)}`;
}

/** Such as `READ(10), 8 blocks at 2048`. */
export function commandSummary(block: Uint8Array): string {
  const gist = block.length >= 6 && COMMANDS[block[0]]?.gist?.(block);
  return commandName(block) + (gist ? `, ${gist}` : '');
}

export function commandFields(block: Uint8Array): Field[] {
  const opcode = readLayout(block, [uint('Operation Code', 1, () => commandName(block))]);
  return [...opcode, ...readWithRest(block, COMMANDS[block[0]]?.layout ?? [], 1)];
}
