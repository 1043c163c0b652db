import { getHeapStatistics } from 'node:v8';
import { collectGarbage } from './collect-garbage.ts';

const MIB = 2 ** 20;

/**
 * Measures a script's memory from inside its thread. V8's own heap limit will not do: it leaves out typed arrays,
 * which hold raw bytes, and one large allocation beyond it aborts the whole process.
 */
export class MemoryGuard {
  private readonly ceiling: number;
  /** Leaves room for garbage, or a script just below the ceiling would spend all its time in collections. */
  private collectAbove: number;

  /** What the thread holds already, such as the trace's columns, is not the script's. */
  constructor(private readonly limitMiB: number) {
    if (bytesInUse() > (limitMiB * MIB) / 4 + 64 * MIB) collectGarbage();
    this.collectAbove = this.ceiling = bytesInUse() + limitMiB * MIB;
  }

  isExceeded(): boolean {
    if (bytesInUse() <= this.collectAbove) return false;
    collectGarbage();
    const live = bytesInUse();
    if (live > this.ceiling) return true;
    this.collectAbove = Math.max(this.ceiling, live + (this.limitMiB * MIB) / 4);
    return false;
  }
}

function bytesInUse(): number {
  const heap = getHeapStatistics();
  return heap.used_heap_size + heap.external_memory;
}
