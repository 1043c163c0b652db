import type { Trace } from '../trace/trace.ts';
import type { RunResult } from '../vse/run-types.ts';
import type { RunDigest } from './run-digest.ts';
import { VERDICTS } from './wording.ts';

export interface ReportedRun {
  scriptPath: string;
  outcome: RunResult & { seconds: number };
  digest: RunDigest;
}

/** A document about any number of traces. A trace need only be open while it is added. */
export interface Report {
  addTrace(trace: Trace, runs: ReportedRun[]): void;
  /** A fault that belongs to no run, such as a trace that could not be read. */
  addError(subject: string, message: string): void;
  render(): string;
}

export function worstFirst<Run extends ReportedRun>(runs: Run[]): Run[] {
  const order = Object.keys(VERDICTS);
  return [...runs].sort((left, right) => order.indexOf(left.outcome.verdict) - order.indexOf(right.outcome.verdict));
}

/** A script that finds nothing to check says why in its last line. */
export function whyNotApplicable({ outcome, digest }: ReportedRun): string | undefined {
  return digest.outputLines().findLast((line) => line.trim() !== '') ?? outcome.whyNothingDelivered;
}
