/** A report descriptor as fields: its items nested by collection, and then the reports that they define. */
import { counted, hex } from '../../../common/number-text.ts';
import type { Field } from '../../field.ts';
import type { Decoding } from '../class-decoder.ts';
import { asHex, oneOf } from '../layout.ts';
import { byteCount, listed, numbered, setBits } from '../text.ts';
import { type Item, Tag } from './items.ts';
import { type Control, reportBytes, type ReportLayout, reportLayoutOf } from './report-layout.ts';
import { reportName } from './reports.ts';
import { pageName, usageName } from './usages.ts';

/** Deeper collections are listed flat, so that no descriptor makes a tree too deep to walk. */
const DEEPEST_NESTING = 16;
const MOST_LISTED_USAGES = 8;

const COLLECTIONS = numbered(0, 'Physical|Application|Logical|Report|Named array|Usage switch|Usage modifier');
const OPTIONS = numbered(3, 'Wrap|Non-linear|No preferred state|Null state|Volatile|Buffered bytes');

export function decodeReportDescriptor(bytes: Uint8Array, isCutOff: boolean): Decoding {
  const layout = reportLayoutOf(bytes);
  const applications = new Set(layout.reports.flatMap(({ application }) => application ?? []));
  const parts = [
    ...[...applications].slice(0, MOST_LISTED_USAGES).map(usageName),
    counted(layout.reports.length, 'report'),
  ];
  return {
    summary: bytes.length > 0 ? parts.join(', ') : '',
    fields: () => [...itemFields(layout, bytes.length, isCutOff), ...reportFields(layout)],
  };
}

function itemFields(layout: ReportLayout, length: number, isCutOff: boolean): Field[] {
  const open: Field[][] = [[]];
  let depth = 0;
  for (const item of layout.items) {
    const field: Field = {
      name: Tag[item.tag]?.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').replace(/Id$/, 'ID') ?? `Item ${hex(item.tag)}`,
      text: item.at + item.length > length ? 'incomplete' : itemText(item, layout),
      value: item.value,
      bitOffset: item.at * 8,
      bitLength: Math.min(item.length, length - item.at) * 8,
    };
    const isLast = item.at + item.length >= length;
    const problem =
      isLast && layout.endsEarly && !isCutOff
        ? 'The descriptor ends inside an item or a collection'
        : layout.problems.get(item);
    if (problem) field.problem = problem;
    open[open.length - 1].push(field);
    if (item.tag === Tag.Collection && ++depth <= DEEPEST_NESTING) open.push((field.children = []));
    if (item.tag === Tag.EndCollection && depth > 0 && depth-- <= DEEPEST_NESTING) open.pop();
  }
  return open[0];
}

function itemText(item: Item, { usages }: ReportLayout): string {
  const { value } = item;
  const usage = usages.get(item);
  if (usage !== undefined) return usageName(usage);
  switch (item.tag) {
    case Tag.Input:
    case Tag.Output:
    case Tag.Feature:
      return [
        value & 1 ? 'Constant' : 'Data',
        value & 2 ? 'Variable' : 'Array',
        value & 4 ? 'Relative' : 'Absolute',
        ...setBits(value, OPTIONS),
      ].join(', ');
    case Tag.Collection:
      return oneOf(COLLECTIONS)(value);
    case Tag.UsagePage:
      return pageName(value);
    case Tag.LogicalMinimum:
    case Tag.LogicalMaximum:
    case Tag.PhysicalMinimum:
    case Tag.PhysicalMaximum:
      return String(item.signedValue);
    case Tag.UnitExponent:
      return String(value < 16 ? (value << 28) >> 28 : item.signedValue);
    case Tag.Unit:
      return asHex(value);
    case Tag.EndCollection:
    case Tag.Push:
    case Tag.Pop:
      return '';
    default:
      return String(value);
  }
}

function reportFields({ reports }: ReportLayout): Field[] {
  return reports.map((report) => ({
    name: reportName(report.kind, report.id),
    text: byteCount(reportBytes(report)),
    value: reportBytes(report),
    children: report.controls.map(controlField),
  }));
}

function controlField({ usages, isPadding, isArray, bitOffset, size, count, minimum, maximum }: Control): Field {
  const place = `${count > 1 ? `${count} x ` : ''}${counted(size, 'bit')} at byte ${bitOffset >> 3} bit ${bitOffset & 7}`;
  if (isPadding) return { name: 'Padding', text: place };
  const names = usages
    .slice(0, MOST_LISTED_USAGES)
    .map(({ first, last }) => (first === last ? usageName(first) : `${usageName(first)} to ${usageName(last)}`));
  if (usages.length > names.length) names.push('...');
  return { name: listed(names, 'No usage'), text: `${isArray ? 'array of ' : ''}${place}, ${minimum} to ${maximum}` };
}
