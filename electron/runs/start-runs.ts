import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { basename, dirname, resolve } from 'node:path';
import { messageOf } from '../../engine/common/errors.ts';
import { statsOf } from '../../engine/common/file-identity.ts';
import { RunDigest } from '../../engine/report/run-digest.ts';
import type { Breakpoint } from '../../engine/runner/debug/debug-types.ts';
import type { RunOutcome } from '../../engine/runner/runner-types.ts';
import { ScriptPool } from '../../engine/runner/script-pool.ts';
import { type SharedTrace, Trace } from '../../engine/trace/trace.ts';
import { unsavedInRun } from '../editor/unsaved-in-run.ts';
import { emit } from '../ipc/router.ts';
import { changedAt } from '../library/scan.ts';
import { loadLogs, logFolderOf, saveLog } from '../output/saved-logs.ts';
import { presentScriptFolders, settings } from '../settings/stores.ts';
import { clearScriptMarkers, hasChangedOnDisk, openTracePaths, sharedTrace, tracePath } from '../trace/open-traces.ts';
import { outcomeOf, Run } from './run.ts';
import { addRun, closeRuns, findRun, publishRuns, runsOf } from './run-list.ts';
import { windowHost } from './window-host.ts';

/** Lower than on the command line, because the temporary folder that holds the output may be in memory. */
const OUTPUT_LIMIT_MIB = 1024;

// Even a small machine gets a few workers, so that one script that loops or waits does not hold up the rest.
const pool = new ScriptPool({ size: Math.max(3, availableParallelism()), isBackground: true });
const tracesInPool = new Map<number, SharedTrace>();

export function startRuns(
  traceId: number,
  scriptPaths: string[],
  unsavedTexts: Record<string, string>,
  breakpoints?: Breakpoint[],
): void {
  for (const scriptPath of new Set(scriptPaths)) {
    const run = new Run(traceId, tracePath(traceId), scriptPath);
    run.scriptChangedAt = changedAt(scriptPath);
    run.breakpoints = breakpoints;
    const unsaved = unsavedInRun(scriptPath, unsavedTexts, settings().value.scriptFolders);
    if (unsaved.length > 0) {
      run.notes.push(`Ran with the editor's unsaved text of ${unsaved.map((path) => basename(path)).join(', ')}.`);
    }
    const replaced = closeRuns(runsOf(traceId).filter((earlier) => earlier.scriptPath === scriptPath));
    addRun(run);
    run.finished = replaced
      .then(() => execute(run, unsavedTexts))
      .catch((error: unknown) => failure(error))
      .then((outcome) => finish(run, outcome));
  }
}

export async function closeRunsOfTrace(traceId: number): Promise<void> {
  await closeRuns(runsOf(traceId));
  const trace = tracesInPool.get(traceId);
  tracesInPool.delete(traceId);
  if (trace) pool.release(trace);
}

/** Brings back the saved runs of scripts that have not run on this trace since it was opened. */
export async function reloadSavedRuns(traceId: number): Promise<void> {
  const path = tracePath(traceId);
  const { runs, problems } = await loadLogs(path, logFolderOf(path, settings().value.logFolder));
  for (const { scriptPath, startedAt, scriptChangedAt, result, log } of runs) {
    if (!openTracePaths().includes(path) || runsOf(traceId).some((run) => run.scriptPath === scriptPath)) {
      log.close();
      continue;
    }
    const run = new Run(traceId, path, scriptPath, log);
    const { cautions, ...ending } = result;
    Object.assign(run, { startedAt, scriptChangedAt });
    run.outcome = outcomeOf(ending);
    run.notes.push(...cautions, `Reloaded from the log of ${new Date(startedAt).toLocaleString()}.`);
    addRun(run);
  }
  for (const problem of problems) emit('shell.problem', problem);
}

async function execute(run: Run, unsavedTexts: Record<string, string>): Promise<RunOutcome> {
  const { signal } = run.stopping;
  const trace = await loadedTrace(run.traceId, signal);
  if (!trace) return outcomeOf({ verdict: 'STOPPED' });
  tracesInPool.set(run.traceId, trace);
  await clearScriptMarkers(run.traceId, run.scriptPath);
  const scriptFolders = presentScriptFolders();
  run.digest = new RunDigest(Trace.attach(trace));
  run.handle = pool.run(
    {
      trace,
      scriptPath: run.scriptPath,
      unsavedTexts,
      breakpoints: run.breakpoints,
      includeFolders: scriptFolders,
      decoders: scriptFolders,
      outputFolder: resolve(dirname(run.tracePath), settings().value.outputFolder),
      outputLimitMiB: OUTPUT_LIMIT_MIB,
      protectedFiles: [...openTracePaths(), ...Object.keys(unsavedTexts)],
    },
    windowHost(run),
  );
  if (signal.aborted) run.handle.stop();
  return run.handle.outcome;
}

/** The trace may load for minutes yet, and neither Stop nor closing it can wait for that. */
async function loadedTrace(traceId: number, stopping: AbortSignal): Promise<SharedTrace | undefined> {
  if (stopping.aborted) return undefined;
  return Promise.race([sharedTrace(traceId), once(stopping, 'abort').then(() => undefined)]);
}

function failure(error: unknown): RunOutcome {
  return outcomeOf({ verdict: 'ERROR', diagnostics: [{ severity: 'error', message: messageOf(error) }] });
}

/** A run that was closed may have outlived its trace, and a pipe changes with every write. */
function isTraceOutdated({ id, traceId, tracePath }: Run): boolean {
  return findRun(id) !== undefined && statsOf(tracePath)?.isFile() === true && hasChangedOnDisk(traceId);
}

async function finish(run: Run, outcome: RunOutcome): Promise<void> {
  if (outcome.hasStarted && isTraceOutdated(run)) run.noteOutdatedTrace();
  run.end(outcome);
  publishRuns();
  const { saveLogs, logFolder } = settings().value;
  // A run that never began has nothing to say that is worth the last log.
  if (!saveLogs || run.fraction === undefined) return;
  await saveLog(run, logFolderOf(run.tracePath, logFolder)).catch((error: unknown) => {
    emit('shell.problem', messageOf(error));
  });
}
