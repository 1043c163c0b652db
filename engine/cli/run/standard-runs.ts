import { join, sep } from 'node:path';
import { stockFolder } from '../../vse/stock-folder.ts';
import type { FinishedRun } from './run-output.ts';

export const isStandardCheck = (path: string): boolean => path.startsWith(join(stockFolder(), 'checks') + sep);

/** The standard reports end as DONE on any trace, so they do not count. */
export function hasJudgedNothing(runs: FinishedRun[]): boolean {
  const judges = runs.filter(({ scriptPath, outcome }) => outcome.verdict !== 'DONE' || !isStandardCheck(scriptPath));
  return judges.length > 0 && judges.every(({ outcome }) => outcome.verdict === 'NOT_APPLICABLE');
}
