import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { ROOT } from '../../../build/root.mjs';
import type { Workspace } from '../../cli/testing/workspace.ts';
import { openTrace } from '../../load/open-trace.ts';
import { ScriptPool } from '../script-pool.ts';

export const WORKER = join(ROOT, 'dist/script-worker.js');

/**
 * A pool of one worker, and the workspace's `clean.pcap`. This thread's clock stands still until the test moves it,
 * so that a slow machine cannot use up a time-out or the grace after Stop.
 */
export async function poolOfOne(workspace: Workspace, workerPath = WORKER) {
  const trace = await openTrace(join(workspace.folder, 'clean.pcap'));
  const pool = new ScriptPool({ workerPath, size: 1 });
  let now = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(async () => {
    clock.mockRestore();
    await pool.close();
    trace.close();
  });
  return { pool, trace: trace.share(), passSeconds: (seconds: number) => void (now += seconds * 1000) };
}
