/** The items of a report descriptor (HID 1.11, section 6.2.2). */
import { littleEndian } from '../../../common/bits.ts';

/** An item's prefix without its size bits. */
export enum Tag {
  Input = 0x80,
  Output = 0x90,
  Feature = 0xb0,
  Collection = 0xa0,
  EndCollection = 0xc0,
  UsagePage = 0x04,
  LogicalMinimum = 0x14,
  LogicalMaximum = 0x24,
  PhysicalMinimum = 0x34,
  PhysicalMaximum = 0x44,
  UnitExponent = 0x54,
  Unit = 0x64,
  ReportSize = 0x74,
  ReportId = 0x84,
  ReportCount = 0x94,
  Push = 0xa4,
  Pop = 0xb4,
  Usage = 0x08,
  UsageMinimum = 0x18,
  UsageMaximum = 0x28,
  DesignatorIndex = 0x38,
  DesignatorMinimum = 0x48,
  DesignatorMaximum = 0x58,
  StringIndex = 0x78,
  StringMinimum = 0x88,
  StringMaximum = 0x98,
  Delimiter = 0xa8,
}

const LONG_ITEM = 0xfe;
const DATA_SIZES = [0, 1, 2, 4];

export interface Item {
  tag: Tag;
  at: number;
  /** With its prefix. Only the last item can reach past the descriptor's end. */
  length: number;
  value: number;
  signedValue: number;
}

export function readItems(bytes: Uint8Array): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < bytes.length; at += items[items.length - 1].length) {
    const isLong = bytes[at] === LONG_ITEM;
    const size = isLong ? 0 : DATA_SIZES[bytes[at] & 3];
    const value = littleEndian(bytes, at + 1, size);
    const unused = 32 - size * 8;
    const length = isLong ? 3 + (bytes[at + 1] ?? 0) : 1 + size;
    items.push({ tag: bytes[at] & 0xfc, at, length, value, signedValue: (value << unused) >> unused });
  }
  return items;
}
