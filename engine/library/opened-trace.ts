import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { openTrace as readTrace } from '../load/open-trace.ts';
import type { RunHandle } from '../runner/runner-types.ts';
import { ScriptPool } from '../runner/script-pool.ts';
import type { Trace } from '../trace/trace.ts';
import type { EngineOptions, OpenedTrace, OpenOptions, RunReport, ScriptEngine, TraceInfo } from './api.ts';
import { PooledScriptEngine, type RunStarter } from './script-engine.ts';
import { resolveScript, withExistingPaths } from './scripts.ts';
import { traceInfo } from './trace-info.ts';

/** More than a small machine has processors, so that a few long launched scripts do not keep others waiting. */
const LEAST_POOL_SIZE = 16;

const pool = new ScriptPool({ size: Math.max(LEAST_POOL_SIZE, availableParallelism()) });
const openFiles = new Map<OpenedTrace, string>();

/** Reads and decodes a capture. It rejects with a message for the user if the file cannot be read at all. */
export async function openTrace(path: string, options: OpenOptions = {}): Promise<OpenedTrace> {
  pool.warmUp();
  return new PooledTrace(await readTrace(path, { signals: options.signals }));
}

class PooledTrace implements OpenedTrace {
  readonly info: TraceInfo;
  private readonly runs = new Set<RunHandle>();
  private readonly starter: RunStarter;

  constructor(private readonly trace: Trace) {
    const { path } = trace.facts;
    this.info = traceInfo(trace);
    openFiles.set(this, resolve(path));
    this.starter = {
      path,
      start: (request, listener) => {
        if (!openFiles.has(this)) throw new Error(`The trace ${path} has been closed.`);
        const run = pool.run({ ...request, trace: trace.share(), protectedFiles: [...openFiles.values()] }, listener);
        this.runs.add(run);
        void run.outcome.then(() => this.runs.delete(run));
        return run;
      },
    };
  }

  engine(script: string, options: EngineOptions = {}): ScriptEngine {
    return new PooledScriptEngine(this.starter, resolveScript(script), withExistingPaths(options));
  }

  async run(script: string, options?: EngineOptions): Promise<RunReport> {
    return this.engine(script, options).run();
  }

  async close(): Promise<void> {
    if (!openFiles.delete(this)) return;
    for (const run of this.runs) run.stop();
    await Promise.all([...this.runs].map((run) => run.outcome));
    this.trace.close();
    pool.release(this.trace.share());
  }
}
