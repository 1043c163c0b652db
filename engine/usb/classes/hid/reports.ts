/** The values in one report. */
import type { Field } from '../../field.ts';
import type { Decoding } from '../class-decoder.ts';
import { readRest, uint } from '../layout.ts';
import { byteCount, bytePreview, detailed, listed, shortPreview } from '../text.ts';
import {
  type Control,
  findReport,
  type Report,
  reportBytes,
  ReportKind,
  type ReportLayout,
  usageAt,
} from './report-layout.ts';
import { isVendorUsage, usageName } from './usages.ts';

const MOST_SUMMARISED = 8;
const WIDEST_VALUE = 32;

export function reportName(kind: ReportKind, id: number): string {
  return `${ReportKind[kind] ?? 'Unknown'} report${id > 0 ? ` ${id}` : ''}`;
}

export interface ReportDecoding extends Pick<Decoding, 'fields'> {
  id: number;
  /** What is pressed or not zero. */
  gist: string;
}

/** `bytes` is not empty. Without a layout, they are shown as they are. */
export function decodeReport(bytes: Uint8Array, kind: ReportKind, layout: ReportLayout | undefined): ReportDecoding {
  const id = layout?.hasIds ? bytes[0] : 0;
  const report = layout && findReport(layout, kind, id);
  const idFields = (): Field[] => (layout?.hasIds ? [uint('Report ID', 1).read(bytes, 0)] : []);
  if (!report) {
    const fields = (): Field[] => {
      const all = [...idFields(), ...readRest(bytes, layout?.hasIds ? 1 : 0)];
      if (layout && !layout.endsEarly)
        all[0].problem = `The report descriptor defines no ${reportName(kind, id).toLowerCase()}`;
      return all;
    };
    return { id, gist: shortPreview(bytes), fields };
  }
  const values = report.controls
    .filter(({ isPadding }) => !isPadding)
    .flatMap((control) => readControl(bytes, control));
  return {
    id,
    gist: gistOf(values, bytes, report),
    fields: () => [...idFields(), ...values.map(({ field }) => field), ...readRest(bytes, reportBytes(report))],
  };
}

interface ControlValue {
  field: Field;
  /** How it reads in a summary: empty while it is at rest, undefined if it means nothing to us. */
  words: string | undefined;
}

function gistOf(values: ControlValue[], bytes: Uint8Array, report: Report): string {
  const known = values.flatMap(({ words }) => words ?? []);
  const active = known.filter(Boolean);
  const shown = active.length > MOST_SUMMARISED ? [...active.slice(0, MOST_SUMMARISED), '...'] : active;
  const isAtRest = known.length > 0 && bytes.subarray(report.id > 0 ? 1 : 0).every((byte) => byte === 0);
  const gist = listed(shown, isAtRest ? 'all zero' : shortPreview(bytes));
  return bytes.length < reportBytes(report)
    ? detailed(`${bytes.length} of ${byteCount(reportBytes(report))}`, gist)
    : gist;
}

function readControl(bytes: Uint8Array, control: Control): ControlValue[] {
  const { bitOffset, size, usages } = control;
  const count = Math.min(control.count, Math.floor((bytes.length * 8 - bitOffset) / size));
  if (count <= 0) return [];
  const lastUsage = usages.at(-1)?.last;
  const hasOneUsage = usages.every(({ first, last }) => first === lastUsage && last === lastUsage);
  const isVendorArray = control.isArray && isVendorUsage(lastUsage ?? 0);
  const isBuffer = size > WIDEST_VALUE || (size === 8 && count > 4 && (hasOneUsage || isVendorArray));
  if (isBuffer) {
    const text = bytePreview(bytes.subarray(bitOffset >> 3, Math.ceil((bitOffset + size * count) / 8)));
    const name = lastUsage !== undefined && hasOneUsage ? usageName(lastUsage) : 'Data';
    return [{ field: { name, text, bitOffset, bitLength: size * count }, words: undefined }];
  }
  return Array.from({ length: count }, (_, position): ControlValue => {
    const at = bitOffset + position * size;
    const value = readBits(bytes, at, size, control.minimum < 0);
    const place = { value, bitOffset: at, bitLength: size };
    if (control.isArray) {
      const usage = value <= control.maximum ? usageAt(control, value - control.minimum) : undefined;
      const words = usage === undefined || (usage & 0xffff) === 0 ? '' : usageName(usage);
      return { field: { name: `Key ${position + 1}`, text: words || 'none', ...place }, words };
    }
    const usage = usageAt(control, position) ?? lastUsage;
    const name = usage === undefined ? 'Data' : usageName(usage);
    const isMeaningful = usage !== undefined && !isVendorUsage(usage) && (usage & 0xffff) !== 0;
    const words = value === 0 ? '' : size === 1 ? name : `${name} ${value}`;
    return { field: { name, text: String(value), ...place }, words: isMeaningful ? words : undefined };
  });
}

function readBits(bytes: Uint8Array, at: number, size: number, isSigned: boolean): number {
  let value = 0;
  for (let bit = at + size - 1; bit >= at; bit--) value = value * 2 + ((bytes[bit >> 3] >> (bit & 7)) & 1);
  return isSigned && value >= 2 ** (size - 1) ? value - 2 ** size : value;
}
