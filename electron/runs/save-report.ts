import type { ReportedRun } from '../../engine/report/report.ts';
import { RunDigest } from '../../engine/report/run-digest.ts';
import { type SharedTrace, Trace } from '../../engine/trace/trace.ts';
import { chooseSavePath } from '../file-dialogs.ts';
import { askWorker } from '../one-off-worker.ts';
import { sharedTrace, tracePath } from '../trace/open-traces.ts';
import { writeWholeFile } from '../write-file.ts';
import type { ReportRequest } from './report-worker.ts';
import type { Run } from './run.ts';
import { runsOf } from './run-list.ts';

/** Writes the page that `busproof run --html` writes, for the results that the window shows. */
export async function saveReport(traceId: number): Promise<string | undefined> {
  const runs = runsOf(traceId);
  if (runs.length === 0 || runs.some((run) => !run.outcome)) {
    throw new Error('A report can be saved once scripts have run and all of them have ended.');
  }
  const path = await chooseSavePath({
    title: 'Save HTML Report',
    defaultPath: `${tracePath(traceId)}.report.html`,
    filters: [{ name: 'Web page', extensions: ['html'] }],
  });
  if (path === undefined) return undefined;

  const trace = await sharedTrace(traceId);
  const request: ReportRequest = { trace, runs: await Promise.all(runs.map((run) => toReported(run, trace))) };
  await writeWholeFile(path, await askWorker<string>('report-worker', request));
  return path;
}

async function toReported(run: Run, trace: SharedTrace): Promise<ReportedRun> {
  const outcome = run.outcome!;
  return {
    scriptPath: run.scriptPath,
    outcome: { ...outcome, traceWarnings: [...outcome.traceWarnings, ...run.notes] },
    digest: run.digest ?? (await digestOfLog(run, trace)),
  };
}

/** A reloaded run has only its lines. */
async function digestOfLog(run: Run, trace: SharedTrace): Promise<RunDigest> {
  const digest = new RunDigest(Trace.attach(trace));
  for await (const lines of run.log.stream()) digest.add(lines.map(({ text }) => ({ kind: 'report', text })));
  return digest;
}
