import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { collectGarbage } from '../common/collect-garbage.ts';
import { dropColumns, type SharedTrace } from '../trace/trace.ts';
import { ActiveRun } from './active-run.ts';
import { DEFAULT_MEMORY_LIMIT_MIB } from './limits.ts';
import type { Rehearsal, WorkerSetup } from './protocol.ts';
import type { RunHandle, RunListener, RunRequest } from './runner-types.ts';

/** About 100 MB of columns, which is worth the start of new workers. */
const MOST_RELEASED_ROWS = 4_000_000;
/** Even the smallest trace takes as much memory as this many rows. */
const LEAST_ROWS = 50_000;

interface PoolOptions {
  /** The bundled worker. The default is `script-worker.js` beside the running bundle. */
  workerPath?: string;
  /** How many scripts may run at once. The default is the number of processors. */
  size?: number;
  /** For each script. */
  memoryLimitMiB?: number;
  /** Lets a window have the processors first. */
  isBackground?: boolean;
}

/** Runs scripts in worker threads that share the trace's columns. Idle workers do not keep the process alive. */
export class ScriptPool {
  readonly size: number;
  private readonly workerPath: string;
  private readonly memoryLimitMiB: number;
  private readonly isBackground: boolean;
  private readonly idle: Worker[] = [];
  private readonly busy = new Map<Worker, ActiveRun>();
  private readonly queue = new Set<ActiveRun>();
  private readonly retiring = new WeakSet<Worker>();
  private releasedRows = 0;

  constructor(options: PoolOptions = {}) {
    this.size = options.size ?? availableParallelism();
    this.workerPath = options.workerPath ?? fileURLToPath(new URL('script-worker.js', import.meta.url));
    this.memoryLimitMiB = options.memoryLimitMiB ?? DEFAULT_MEMORY_LIMIT_MIB;
    this.isBackground = options.isBackground ?? false;
  }

  /** Starts workers ahead of need, such as while a trace loads. */
  warmUp(count = 1, rehearsal?: Rehearsal): void {
    while (this.idle.length + this.busy.size < Math.min(count, this.size)) this.idle.push(this.spawn(rehearsal));
  }

  /** Runs start in the order of these calls. No callback comes before this returns. */
  run(request: RunRequest, listener: RunListener = {}): RunHandle {
    const run: ActiveRun = new ActiveRun(request, listener, this.memoryLimitMiB, (worker, isReusable) => {
      this.queue.delete(run);
      if (worker) this.takeBack(worker, isReusable);
    });
    this.queue.add(run);
    queueMicrotask(() => this.dispatch());
    return run;
  }

  /**
   * Frees a trace whose runs have ended; it cannot be read afterwards. V8 does not count shared memory, so the columns
   * would otherwise stay until every thread that has seen them happens to collect its garbage.
   */
  release(trace: SharedTrace): void {
    this.releasedRows += Math.max(LEAST_ROWS, dropColumns(trace));
    if (this.releasedRows < MOST_RELEASED_ROWS) return;
    this.releasedRows = 0;
    for (const worker of this.idle.splice(0)) void worker.terminate();
    for (const worker of this.busy.keys()) this.retiring.add(worker);
    collectGarbage();
  }

  /** Stops every run, waits for their outcomes, and ends the workers. */
  async close(): Promise<void> {
    const runs = [...this.queue, ...this.busy.values()];
    for (const run of runs) run.stop();
    await Promise.all(runs.map((run) => run.outcome));
    await Promise.all(this.idle.splice(0).map((worker) => worker.terminate()));
  }

  private dispatch(): void {
    for (const run of this.queue) {
      if (this.busy.size >= this.size) return;
      this.queue.delete(run);
      try {
        const worker = this.idle.pop() ?? this.spawn();
        this.busy.set(worker, run);
        run.start(worker);
      } catch (error) {
        run.crash(error);
      }
    }
  }

  private takeBack(worker: Worker, isReusable: boolean): void {
    this.busy.delete(worker);
    if (isReusable && !this.retiring.has(worker)) this.idle.push(worker);
    else void worker.terminate();
    queueMicrotask(() => this.dispatch());
  }

  private spawn(rehearsal?: Rehearsal): Worker {
    const workerData: WorkerSetup = { rehearsal, isBackground: this.isBackground };
    // The heap limit is a last resort, well above the one that `MemoryGuard` enforces.
    const resourceLimits = { maxOldGenerationSizeMb: 2 * this.memoryLimitMiB + 1024 };
    const worker = new Worker(this.workerPath, { resourceLimits, workerData, execArgv: [] });
    const lose = (error: unknown): void => {
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
      this.busy.get(worker)?.crash(error);
    };
    worker.on('error', lose);
    worker.on('exit', (code) => lose(`it exited with status ${code}.`));
    worker.unref();
    return worker;
  }
}
