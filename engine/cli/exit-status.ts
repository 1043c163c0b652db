import type { Verdict } from '../vse/run-types.ts';

/** Of several, the highest counts. */
export enum ExitStatus {
  Success = 0,
  Failed = 1,
  Error = 2,
}

export function exitStatusOf(verdicts: Verdict[]): ExitStatus {
  if (verdicts.includes('ERROR') || verdicts.includes('STOPPED')) return ExitStatus.Error;
  return verdicts.includes('FAILED') ? ExitStatus.Failed : ExitStatus.Success;
}
