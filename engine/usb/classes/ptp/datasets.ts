/** The datasets in PTP data containers. Their strings and arrays vary in length, so each part places the next. */
import { littleEndian } from '../../../common/bits.ts';
import { counted } from '../../../common/number-text.ts';
import type { Field } from '../../field.ts';
import type { Decoding } from '../class-decoder.ts';
import { asHex16, asHex32, block, group, readRepeated, readRest, type Show, type Slot, uint } from '../layout.ts';
import { printable, utf16 } from '../text.ts';
import { codeName } from './codes.ts';

type Part = Slot | ((bytes: Uint8Array, at: number) => Slot);

function string(name: string): Part {
  const show = (bytes: Uint8Array): string => printable(utf16(bytes.subarray(1)).replace(/\0$/, ''));
  return (bytes, at) => block(name, 1 + 2 * bytes[at], show);
}

function array(name: string, itemName: string, itemSize: number, show: Show): Part {
  return (bytes, at) => {
    const count = littleEndian(bytes, at, 4);
    const size = 4 + count * itemSize;
    const read = (): Field => {
      const items = readRepeated(bytes.subarray(0, at + size), [uint(itemName, itemSize, show)], at + 4);
      return { ...group(name, counted(count, 'item'), at, size, items), value: count };
    };
    return { name, size, read };
  };
}

const codes = (name: string, itemName: string): Part => array(name, itemName, 2, codeName);
const words = (...names: string[]): Slot[] => names.map((name) => uint(name, 4));

interface Dataset {
  parts: Part[];
  /** The fields that sum it up. */
  gist: string[];
}

const OBJECT_INFO: Dataset = {
  parts: [
    uint('StorageID', 4, asHex32),
    uint('ObjectFormat', 2, codeName),
    uint('ProtectionStatus', 2),
    uint('ObjectCompressedSize', 4),
    uint('ThumbFormat', 2, codeName),
    ...words(
      'ThumbCompressedSize',
      'ThumbPixWidth',
      'ThumbPixHeight',
      'ImagePixWidth',
      'ImagePixHeight',
      'ImageBitDepth',
    ),
    uint('ParentObject', 4, asHex32),
    uint('AssociationType', 2),
    ...words('AssociationDesc', 'SequenceNumber'),
    ...['Filename', 'CaptureDate', 'ModificationDate', 'Keywords'].map(string),
  ],
  gist: ['Filename'],
};

/** By operation code. */
const DATASETS: Readonly<Record<number, Dataset | undefined>> = {
  0x1001: {
    parts: [
      uint('StandardVersion', 2),
      uint('VendorExtensionID', 4, asHex32),
      uint('VendorExtensionVersion', 2),
      string('VendorExtensionDesc'),
      uint('FunctionalMode', 2, asHex16),
      codes('OperationsSupported', 'Operation'),
      codes('EventsSupported', 'Event'),
      codes('DevicePropertiesSupported', 'Property'),
      codes('CaptureFormats', 'Format'),
      codes('ImageFormats', 'Format'),
      ...['Manufacturer', 'Model', 'DeviceVersion', 'SerialNumber'].map(string),
    ],
    gist: ['Manufacturer', 'Model'],
  },
  0x1004: { parts: [array('StorageIDs', 'StorageID', 4, asHex32)], gist: ['StorageIDs'] },
  0x1005: {
    parts: [
      ...['StorageType', 'FilesystemType', 'AccessCapability'].map((name) => uint(name, 2)),
      uint('MaxCapacity', 8),
      uint('FreeSpaceInBytes', 8),
      uint('FreeSpaceInImages', 4),
      ...['StorageDescription', 'VolumeLabel'].map(string),
    ],
    gist: ['StorageDescription', 'VolumeLabel'],
  },
  0x1007: { parts: [array('ObjectHandles', 'ObjectHandle', 4, asHex32)], gist: ['ObjectHandles'] },
  0x1008: OBJECT_INFO,
  0x100c: OBJECT_INFO,
};

/** Undefined for an operation whose data has no structure that we know; `read` is then not called. */
export function decodeDataset(operation: number, read: () => Uint8Array, start: number): Decoding | undefined {
  const dataset = DATASETS[operation];
  if (!dataset) return undefined;
  const bytes = read();
  const fields: Field[] = [];
  let at = start;
  for (const part of dataset.parts) {
    if (at >= bytes.length) break;
    const slot = typeof part === 'function' ? part(bytes, at) : part;
    if (at + slot.size > bytes.length) break;
    fields.push(slot.read(bytes, at));
    at += slot.size;
  }
  const telling = fields.filter(({ name, text }) => text && dataset.gist.includes(name));
  return { summary: telling.map(({ text }) => text).join(' '), fields: () => [...fields, ...readRest(bytes, at)] };
}
