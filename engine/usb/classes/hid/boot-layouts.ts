/** The fixed reports of the boot protocol (HID 1.11, appendix B), written as report descriptors. */
import { type ReportLayout, reportLayoutOf } from './report-layout.ts';

function layoutOf(...parts: string[]): ReportLayout {
  return reportLayoutOf(Buffer.from(parts.join('').replaceAll(' ', ''), 'hex'));
}

export const BOOT_KEYBOARD: ReportLayout = layoutOf(
  '0507 19E0 29E7 1500 2501 7501 9508 8102', // modifiers
  '0508 1901 2905 9505 9102 9503 9101', // lamps
  '7508 9501 8101', // reserved
  '0507 1900 29FF 26FF00 9506 8100', // keys
);

export const BOOT_MOUSE: ReportLayout = layoutOf(
  '0509 1901 2903 1500 2501 7501 9503 8102 9505 8101', // buttons
  '0501 0930 0931 1581 257F 7508 9502 8106', // movement
);
