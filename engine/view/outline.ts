import { childrenOf, splitOfTransaction, transferOfTransaction } from '../trace/hierarchy.ts';
import { eventKey } from '../trace/markers.ts';
import { ROW_MASK } from '../trace/table.ts';
import type { Trace } from '../trace/trace.ts';
import { type EventRef, Level, NONE, TransferFlag } from '../trace/vocabulary.ts';
import { compareEvents, isSameEvent, lineageOf } from './event-order.ts';
import { partitionPoint } from './ranked-bits.ts';
import type { RowFilter } from './row-filter.ts';
import { RowList, type Siblings } from './row-list.ts';
import type { RowScan } from './row-scan.ts';

const MOST_EXPANDED_AT_ONCE = 500;

interface OutlineRow {
  event: EventRef;
  depth: number;
  parent?: EventRef;
  position: number;
  siblingCount: number;
  isExpanded: boolean;
  isRevealed: boolean;
}

interface Branch {
  siblings: Siblings;
  /** The sibling that is there although the filter hides it. */
  revealed?: EventRef;
  /** The expanded siblings, in order. */
  open: { position: number; branch: Branch }[];
  /** Rows that the open siblings add. */
  innerRows: number;
}

interface Expansion {
  /** From the outermost row down to the expanded event. */
  path: EventRef[];
  children?: Siblings;
}

export function hasChildren(trace: Trace, { level, index }: EventRef): boolean {
  if (level !== Level.Transfer) return level !== Level.Packet;
  return !(trace.transfers.chunkOf(index).flags[index & ROW_MASK] & TransferFlag.HostSide);
}

/** The rows on view at one level: a scan's rows, the children of the expanded ones, and one revealed event. */
export class Outline {
  private readonly expansions = new Map<number, Expansion>();
  private revealedPath: EventRef[] = [];
  private built: { root: Branch; scannedRows: number } | undefined;

  constructor(
    private readonly trace: Trace,
    public scan: RowScan,
  ) {}

  get rowCount(): number {
    return sizeOf(this.root());
  }

  /** Expanded rows stay expanded. */
  useScan(scan: RowScan): void {
    if (scan.filter !== this.scan.filter) this.revealedPath = [];
    this.scan = scan;
    for (const expansion of this.expansions.values()) expansion.children = undefined;
    this.built = undefined;
  }

  setExpanded(event: EventRef, isExpanded: boolean): void {
    if (!isExpanded) this.expansions.delete(eventKey(event));
    else if (!this.expansions.has(eventKey(event)) && hasChildren(this.trace, event)) {
      this.expansions.set(eventKey(event), { path: this.pathTo(event) });
    }
    this.built = undefined;
  }

  /** Expands what lies inside the event, as far as a person could read. */
  expandInside(event: EventRef): void {
    const pending = [event];
    for (let done = 0; done < pending.length; done++) {
      this.setExpanded(pending[done], true);
      const children = shownChildren(this.trace, pending[done], this.scan.filter);
      for (let position = 0; position < children.count && pending.length < MOST_EXPANDED_AT_ONCE; position++) {
        if (children.at(position).level !== Level.Packet) pending.push(children.at(position));
      }
    }
  }

  collapseAll(): void {
    this.expansions.clear();
    this.built = undefined;
  }

  /** Makes the event a row, whatever the filter says, until the next one is revealed. */
  reveal(event: EventRef): void {
    this.revealedPath = this.pathTo(event);
    for (const outer of this.revealedPath.slice(0, -1)) this.setExpanded(outer, true);
    this.built = undefined;
  }

  /** The event's row; else that of the innermost row that contains it; else the next row. -1 without rows. */
  rowNearest(event: EventRef): number {
    let branch = this.root();
    let start = 0;
    for (const step of this.pathTo(event)) {
      const position = this.positionOf(branch.siblings, step);
      const row = start + position + rowsOpenedBefore(branch, position);
      if (!holds(branch.siblings, position, step)) return start > 0 ? start - 1 : Math.min(row, this.rowCount - 1);
      const inner = branch.open.find((one) => one.position === position);
      if (!inner || isSameEvent(step, event)) return row;
      branch = inner.branch;
      start = row + 1;
    }
    return start - 1;
  }

  rowAt(row: number): OutlineRow {
    return rowIn(this.root(), row, 0);
  }

  /** The events of all rows, which later expanding and collapsing leave as they are. */
  snapshot(): Siblings {
    const root = this.root();
    return { count: sizeOf(root), at: (row) => rowIn(root, row, 0).event };
  }

  private pathTo(event: EventRef): EventRef[] {
    const path = lineageOf(this.trace, event).filter(({ level }) => level <= this.scan.level);
    return path.length > 0 ? path : [event];
  }

  private positionOf(siblings: Siblings, event: EventRef): number {
    return partitionPoint(siblings.count, (position) => compareEvents(this.trace, siblings.at(position), event) < 0);
  }

  private root(): Branch {
    const { rows } = this.scan;
    if (this.built?.scannedRows !== rows.count) {
      const root = this.branchOf(rows, [...this.expansions.values()], this.revealedPath, 0);
      this.built = { root, scannedRows: rows.count };
    }
    return this.built.root;
  }

  private branchOf(shown: Siblings, expansions: Expansion[], revealedPath: EventRef[], depth: number): Branch {
    const branch: Branch = { siblings: shown, open: [], innerRows: 0 };
    const revealed: EventRef | undefined = revealedPath[depth];
    const revealedAt = revealed ? this.positionOf(shown, revealed) : NONE;
    if (revealed && !holds(shown, revealedAt, revealed)) {
      branch.revealed = revealed;
      branch.siblings = {
        count: shown.count + 1,
        at: (position) => (position === revealedAt ? revealed : shown.at(position - Number(position > revealedAt))),
      };
    }
    const deeper = expansions.filter(({ path }) => path.length > depth + 1);
    for (const expansion of expansions.filter(({ path }) => path.length === depth + 1)) {
      const event = expansion.path[depth];
      const position = this.positionOf(branch.siblings, event);
      if (!holds(branch.siblings, position, event)) continue;
      const inner = this.branchOf(
        (expansion.children ??= shownChildren(this.trace, event, this.scan.filter)),
        deeper.filter(({ path }) => isSameEvent(path[depth], event)),
        revealed && isSameEvent(revealed, event) ? revealedPath : [],
        depth + 1,
      );
      branch.open.push({ position, branch: inner });
      branch.innerRows += sizeOf(inner);
    }
    branch.open.sort((left, right) => left.position - right.position);
    return branch;
  }
}

function sizeOf(branch: Branch): number {
  return branch.siblings.count + branch.innerRows;
}

function holds(siblings: Siblings, position: number, event: EventRef): boolean {
  return position < siblings.count && isSameEvent(siblings.at(position), event);
}

function rowsOpenedBefore(branch: Branch, position: number): number {
  return branch.open.reduce((sum, one) => (one.position < position ? sum + sizeOf(one.branch) : sum), 0);
}

function rowIn(branch: Branch, row: number, depth: number, parent?: EventRef): OutlineRow {
  let position = row;
  let isExpanded = false;
  for (const open of branch.open) {
    isExpanded = position === open.position;
    if (position <= open.position) break;
    const inside = position - open.position - 1;
    if (inside < sizeOf(open.branch)) return rowIn(open.branch, inside, depth + 1, branch.siblings.at(open.position));
    position -= sizeOf(open.branch);
  }
  const event = branch.siblings.at(position);
  const isRevealed = branch.revealed !== undefined && isSameEvent(branch.revealed, event);
  return { event, depth, parent, position, siblingCount: branch.siblings.count, isExpanded, isRevealed };
}

/** Only a transfer has so many children that they must be filtered, and kept as bits. */
function shownChildren(trace: Trace, event: EventRef, filter: RowFilter): Siblings {
  if (event.level !== Level.Transfer) {
    const children = childrenOf(trace, event);
    return { count: children.length, at: (position) => children[position] };
  }
  const children = new RowList();
  const { firstTransaction, lastTransaction } = trace.transfers.chunkOf(event.index);
  const row = event.index & ROW_MASK;
  let lastSplit = NONE;
  for (let transaction = firstTransaction[row]; transaction <= lastTransaction[row]; transaction++) {
    if (transferOfTransaction(trace, transaction) !== event.index) continue;
    const split = splitOfTransaction(trace, transaction);
    if (split === NONE) {
      if (!filter.hidesAsPolling(Level.Transaction, transaction)) children.add(Level.Transaction, transaction);
    } else if (split > lastSplit) {
      lastSplit = split;
      if (!filter.hidesAsPolling(Level.Split, split)) children.add(Level.Split, split);
    }
  }
  return children;
}
