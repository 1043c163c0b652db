import { MemoryGuard } from '../common/memory-guard.ts';
import { ScriptError } from '../csl/runtime/script-error.ts';

/** The code of the errors that end a decoder or a filter for good. */
export const RUNAWAY = 'runaway';

const MEMORY_LIMIT_MIB = 256;
const MOST_MS_AN_EVENT = 2000;
/** For all the events of one request, such as a screen of rows, during which the thread can answer no other. */
const MOST_MS_UNBROKEN = 10_000;
/** Measuring memory costs more than most work on an event does, so it begins only after this. */
const UNMEASURED_MS = 50;

/** Ends script code that runs away where no Stop button or worker of its own would: in a decoder or a filter. */
export class Watchdog {
  private firstPollAt: number | undefined;
  private memory: MemoryGuard | undefined;
  private unbrokenMs: number | undefined;

  /** `isTimed` is for a thread that someone waits on. Elsewhere a result must not depend on the machine's load. */
  constructor(
    private readonly subject: string,
    private readonly isTimed: boolean,
  ) {}

  /** Does the work on one event. Work that never polls costs no look at the clock. */
  watch<Result>(work: () => Result): Result {
    try {
      return work();
    } finally {
      if (this.firstPollAt !== undefined) this.finish(performance.now() - this.firstPollAt);
    }
  }

  /** Throws `ScriptError` once a limit is passed. */
  poll(): void {
    const now = performance.now();
    const elapsedMs = now - (this.firstPollAt ??= now);
    if (elapsedMs > UNMEASURED_MS && (this.memory ??= new MemoryGuard(MEMORY_LIMIT_MIB)).isExceeded()) {
      this.end(`needed more than ${MEMORY_LIMIT_MIB} MiB of memory`);
    }
    if (!this.isTimed) return;
    if (elapsedMs > MOST_MS_AN_EVENT) {
      this.end(`ran for more than ${MOST_MS_AN_EVENT / 1000} s; it may be in an endless loop`);
    }
    if (elapsedMs + (this.unbrokenMs ?? 0) > MOST_MS_UNBROKEN) {
      this.end(`is too slow: it held up the trace for more than ${MOST_MS_UNBROKEN / 1000} s`);
    }
  }

  private finish(elapsedMs: number): void {
    this.firstPollAt = this.memory = undefined;
    if (!this.isTimed) return;
    if (this.unbrokenMs === undefined) setImmediate(() => (this.unbrokenMs = undefined));
    this.unbrokenMs = (this.unbrokenMs ?? 0) + elapsedMs;
  }

  private end(cause: string): never {
    throw new ScriptError(`${this.subject} ${cause}.`, RUNAWAY);
  }
}
