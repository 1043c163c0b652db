import { hex } from '../../common/number-text.ts';
import type { InterfaceClass } from './class-decoder.ts';
import type { Names } from './text.ts';

export enum ClassCode {
  PerInterface = 0,
  Audio = 1,
  Communications = 2,
  Hid = 3,
  StillImage = 6,
  MassStorage = 8,
  Hub = 9,
  CdcData = 0x0a,
  Video = 0x0e,
  Miscellaneous = 0xef,
  ApplicationSpecific = 0xfe,
  VendorSpecific = 0xff,
}

interface ClassNames {
  name: string;
  subclasses?: Names;
  protocols?: Names;
}

const CLASSES: Readonly<Record<number, ClassNames | undefined>> = {
  0x00: { name: 'Defined by each interface' },
  0x01: { name: 'Audio', subclasses: { 1: 'Control', 2: 'Streaming', 3: 'MIDI streaming' } },
  0x02: {
    name: 'Communications',
    subclasses: {
      1: 'Direct line',
      2: 'Abstract control model',
      3: 'Telephone',
      4: 'Multi-channel',
      5: 'CAPI',
      6: 'Ethernet',
      7: 'ATM',
      8: 'Wireless handset',
      9: 'Device management',
      10: 'Mobile direct line',
      11: 'OBEX',
      12: 'Ethernet emulation',
      13: 'Network control model',
      14: 'Mobile broadband',
    },
    protocols: { 1: 'AT commands', 0xff: 'Vendor-specific' },
  },
  0x03: { name: 'HID', subclasses: { 1: 'Boot interface' }, protocols: { 1: 'Keyboard', 2: 'Mouse' } },
  0x05: { name: 'Physical' },
  0x06: { name: 'Still image', subclasses: { 1: 'Capture' }, protocols: { 1: 'PTP' } },
  0x07: { name: 'Printer', protocols: { 1: 'Unidirectional', 2: 'Bidirectional', 3: 'IEEE 1284.4', 4: 'IPP' } },
  0x08: {
    name: 'Mass storage',
    subclasses: { 1: 'RBC', 2: 'MMC-5', 4: 'UFI', 5: 'SFF-8070i', 6: 'SCSI' },
    protocols: { 0: 'CBI with interrupt', 1: 'CBI', 0x50: 'Bulk-only', 0x62: 'UAS' },
  },
  0x09: { name: 'Hub', protocols: { 1: 'Single TT', 2: 'Multiple TTs', 3: 'SuperSpeed' } },
  0x0a: { name: 'CDC data' },
  0x0b: { name: 'Smart card' },
  0x0d: { name: 'Content security' },
  0x0e: { name: 'Video', subclasses: { 1: 'Control', 2: 'Streaming', 3: 'Interface collection' } },
  0x0f: { name: 'Personal healthcare' },
  0x10: { name: 'Audio/video' },
  0x11: { name: 'Billboard' },
  0x12: { name: 'Type-C bridge' },
  0xdc: { name: 'Diagnostic' },
  0xe0: { name: 'Wireless controller', subclasses: { 1: 'Radio' }, protocols: { 1: 'Bluetooth', 3: 'RNDIS' } },
  0xef: { name: 'Miscellaneous', subclasses: { 2: 'Common class' } },
  0xfe: { name: 'Application-specific', subclasses: { 1: 'DFU', 2: 'IrDA bridge', 3: 'Test and measurement' } },
  0xff: { name: 'Vendor-specific' },
};

export function className(classCode: number): string {
  return CLASSES[classCode]?.name ?? `Class ${hex(classCode)}`;
}

/** The names of a class, subclass and protocol, where they have any. */
export function classNames({ classCode, subclass, protocol }: InterfaceClass): (string | undefined)[] {
  const names = CLASSES[classCode];
  return [names?.name, names?.subclasses?.[subclass], names?.protocols?.[protocol]];
}

/** Such as `Mass storage (SCSI, Bulk-only)`. */
export function describeClass(owner: InterfaceClass): string {
  const details = classNames(owner).slice(1).filter(Boolean);
  return className(owner.classCode) + (details.length > 0 ? ` (${details.join(', ')})` : '');
}

export function classAt(bytes: Uint8Array, at: number): InterfaceClass {
  return { classCode: bytes[at], subclass: bytes[at + 1], protocol: bytes[at + 2] };
}
