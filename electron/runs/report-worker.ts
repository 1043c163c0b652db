/** The report's charts take a pass over the whole trace, so it is rendered off the main thread. */
import { parentPort, workerData } from 'node:worker_threads';
import { HtmlReport } from '../../engine/report/html-report.ts';
import type { ReportedRun } from '../../engine/report/report.ts';
import { RunDigest } from '../../engine/report/run-digest.ts';
import { type SharedTrace, Trace } from '../../engine/trace/trace.ts';

export interface ReportRequest {
  trace: SharedTrace;
  runs: ReportedRun[];
}

const request: ReportRequest = workerData;
const runs = request.runs.map((run) => ({ ...run, digest: RunDigest.revive(run.digest) }));
const trace = Trace.attach(request.trace);
try {
  const report = new HtmlReport();
  report.addTrace(trace, runs);
  parentPort?.postMessage(report.render());
} finally {
  trace.close();
}
