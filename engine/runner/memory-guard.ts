import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MIB } from './limits.ts';

/**
 * Measures a script's memory from inside its worker. V8's own heap limit will not do: it leaves out typed arrays,
 * which hold raw bytes, and one large allocation beyond it aborts the whole process.
 */
export class MemoryGuard {
  private readonly ceiling: number;

  /** What the thread holds already, such as the trace's columns, is not the script's. */
  constructor(limitMiB: number) {
    if (bytesInUse() > (limitMiB * MIB) / 4 + 64 * MIB) collectGarbage();
    this.ceiling = bytesInUse() + limitMiB * MIB;
  }

  isExceeded(): boolean {
    if (bytesInUse() <= this.ceiling) return false;
    collectGarbage();
    return bytesInUse() > this.ceiling;
  }
}

function bytesInUse(): number {
  const heap = getHeapStatistics();
  return heap.used_heap_size + heap.external_memory;
}

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  // Typed arrays are freed in the background; the second collection waits for that.
  runInNewContext('gc(); gc();');
}
