import type { ReportedRun } from '../../report/report.ts';
import type { RunEvent } from '../../runner/runner-types.ts';
import type { Trace } from '../../trace/trace.ts';
import type { Verdict } from '../../vse/run-types.ts';
import type { TraceWork } from './plan.ts';
import type { Transcript } from './transcript.ts';

export interface FinishedRun extends ReportedRun {
  transcript: Transcript;
}

/** A fault that belongs to no single run. */
export interface Problem {
  trace?: string;
  message: string;
}

/** What `run` prints: text for people, or JSON. Traces come in the order given, and are open during the call. */
export interface RunOutput {
  /** Takes a run's events as they come. The transcript is for those that must wait. */
  take(events: RunEvent[], transcript: Transcript): void | Promise<void>;
  addTrace(trace: Trace, runs: FinishedRun[]): Promise<void>;
  addUnreadTrace(work: TraceWork, message: string): Promise<void>;
  finish(verdicts: Verdict[], problems: Problem[]): Promise<void>;
}
