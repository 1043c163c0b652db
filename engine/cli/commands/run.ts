import { ScriptPool } from '../../runner/script-pool.ts';
import type { ExitStatus } from '../exit-status.ts';
import { planRuns, type RunOptions } from '../run/plan.ts';

export async function run(traces: string[], options: RunOptions): Promise<ExitStatus> {
  const plan = planRuns(traces, options);
  const pool = new ScriptPool({ size: options.jobs, memoryLimitMiB: options.maxMemory });
  // The workers start up while the readers load and the first trace is read.
  pool.warmUp(plan.runCount, { scriptPath: plan.scripts[0], includeFolders: plan.settings.includeFolders });
  const { runBatch } = await import('../run/batch.ts');
  return runBatch(plan, pool, options);
}
