/** Works out from a report descriptor which reports exist and where each control lies in them. */
import { type Item, readItems, Tag } from './items.ts';

/** Numbered as in GET_REPORT. */
export enum ReportKind {
  Input = 1,
  Output = 2,
  Feature = 3,
}

interface UsageRange {
  first: number;
  last: number;
}

/** One Input, Output or Feature item: `count` values of `size` bits each. */
export interface Control {
  /** From the report's first byte, which is its id if it has one. */
  bitOffset: number;
  size: number;
  count: number;
  isPadding: boolean;
  /** Each value selects a usage, as with the keys of a keyboard. */
  isArray: boolean;
  minimum: number;
  maximum: number;
  usages: UsageRange[];
}

export interface Report {
  kind: ReportKind;
  /** 0 where the descriptor uses no ids. */
  id: number;
  /** The usage of the outermost collection. */
  application: number | undefined;
  bitLength: number;
  controls: Control[];
}

export interface ReportLayout {
  items: Item[];
  reports: Report[];
  hasIds: boolean;
  /** By item, its usage with the page filled in. */
  usages: Map<Item, number>;
  problems: Map<Item, string>;
  /** The last item or an open collection shows that the descriptor stops early. */
  endsEarly: boolean;
}

const KIND_OF_TAG: Readonly<Record<number, ReportKind | undefined>> = {
  [Tag.Input]: ReportKind.Input,
  [Tag.Output]: ReportKind.Output,
  [Tag.Feature]: ReportKind.Feature,
};
const CONSTANT = 1;
const VARIABLE = 2;
const EXTENDED_USAGE_ITEM_BYTES = 5;
const MOST_REPORT_BITS = 0xffff * 8;

const layouts = new WeakMap<Uint8Array, ReportLayout>();

export function reportLayoutOf(descriptor: Uint8Array): ReportLayout {
  const layout = layouts.get(descriptor) ?? new LayoutReader(descriptor).read();
  layouts.set(descriptor, layout);
  return layout;
}

export function findReport({ reports }: ReportLayout, kind: ReportKind, id: number): Report | undefined {
  return reports.find((report) => report.kind === kind && report.id === id);
}

export function reportBytes({ bitLength }: Report): number {
  return Math.ceil(bitLength / 8);
}

/** The usage at a position in a control's list; undefined outside it. */
export function usageAt({ usages }: Control, position: number): number | undefined {
  let left = position;
  for (const { first, last } of usages) {
    if (left >= 0 && left <= last - first) return first + left;
    left -= last - first + 1;
  }
  return undefined;
}

class LayoutReader {
  private readonly layout: ReportLayout;
  private globals: Partial<Record<Tag, Item>> = {};
  private readonly pushed: Partial<Record<Tag, Item>>[] = [];
  private usages: UsageRange[] = [];
  private bounds: Partial<UsageRange> = {};
  private readonly collections: (number | undefined)[] = [];

  constructor(private readonly bytes: Uint8Array) {
    const items = readItems(bytes);
    this.layout = { items, reports: [], hasIds: false, usages: new Map(), problems: new Map(), endsEarly: false };
  }

  read(): ReportLayout {
    const { layout } = this;
    for (const item of layout.items) {
      if (item.at + item.length > this.bytes.length) layout.endsEarly = true;
      else {
        const problem = this.apply(item);
        if (problem) layout.problems.set(item, problem);
      }
    }
    layout.endsEarly ||= this.collections.length > 0;
    return layout;
  }

  /** Gives what is wrong with the item, if anything. */
  private apply(item: Item): string | undefined {
    const type = (item.tag >> 2) & 3;
    if (type === 1) return this.applyGlobal(item);
    if (type === 2) this.applyLocal(item);
    if (type !== 0) return undefined;
    const problem = this.applyMain(item);
    this.usages = [];
    this.bounds = {};
    return problem;
  }

  private applyGlobal(item: Item): string | undefined {
    if (item.tag === Tag.Pop) {
      if (this.pushed.length === 0) return 'There is no Push before it';
      this.globals = this.pushed.pop() ?? {};
    } else if (item.tag === Tag.Push) this.pushed.push({ ...this.globals });
    else if (item.tag === Tag.ReportId && (item.value === 0 || item.value > 0xff)) return 'A report ID is 1 to 255';
    else this.globals[item.tag] = item;
    this.layout.hasIds ||= item.tag === Tag.ReportId;
    return undefined;
  }

  private applyLocal(item: Item): void {
    if (item.tag !== Tag.Usage && item.tag !== Tag.UsageMinimum && item.tag !== Tag.UsageMaximum) return;
    const page = item.length === EXTENDED_USAGE_ITEM_BYTES ? 0 : this.global(Tag.UsagePage) & 0xffff;
    const usage = page * 0x10000 + item.value;
    this.layout.usages.set(item, usage);
    if (item.tag === Tag.Usage) this.usages.push({ first: usage, last: usage });
    else this.bounds[item.tag === Tag.UsageMinimum ? 'first' : 'last'] = usage;
    const { first, last } = this.bounds;
    if (first === undefined || last === undefined) return;
    if (first <= last) this.usages.push({ first, last });
    this.bounds = {};
  }

  private applyMain(item: Item): string | undefined {
    if (item.tag === Tag.Collection) this.collections.push(this.usages.at(0)?.first);
    else if (item.tag === Tag.EndCollection) {
      if (this.collections.length === 0) return 'No collection is open';
      this.collections.pop();
    }
    const kind = KIND_OF_TAG[item.tag];
    return kind && this.addControl(kind, item.value);
  }

  private addControl(kind: ReportKind, options: number): string | undefined {
    const [id, size, count] = [Tag.ReportId, Tag.ReportSize, Tag.ReportCount].map((tag) => this.global(tag));
    let report = findReport(this.layout, kind, id);
    if (!report) {
      report = { kind, id, application: this.collections[0], bitLength: id > 0 ? 8 : 0, controls: [] };
      this.layout.reports.push(report);
    }
    if (size * count === 0) return undefined;
    if (report.bitLength + size * count > MOST_REPORT_BITS) return 'It makes the report longer than 65535 bytes';
    const minimum = this.globals[Tag.LogicalMinimum]?.signedValue ?? 0;
    // Many devices write a maximum of 255 as one byte, which hosts accept when the minimum is not negative.
    const maximum = this.globals[Tag.LogicalMaximum]?.[minimum < 0 ? 'signedValue' : 'value'] ?? 0;
    const isArray = !(options & VARIABLE);
    const isPadding = (options & CONSTANT) !== 0 && (isArray || this.usages.length === 0);
    report.controls.push({
      bitOffset: report.bitLength,
      size,
      count,
      isPadding,
      isArray,
      minimum,
      maximum,
      usages: this.usages,
    });
    report.bitLength += size * count;
    return undefined;
  }

  private global(tag: Tag): number {
    return this.globals[tag]?.value ?? 0;
  }
}
