import { dirname, join, resolve, sep } from 'node:path';
import { isTrue } from '../../csl/values/value.ts';
import { traceEndTime } from '../../trace/times.ts';
import type { TraceTime } from '../../trace/trace-time.ts';
import { INFORMATION } from '../catalogue/general.ts';
import { scriptName } from '../script-library.ts';
import { levelArgument } from './arguments.ts';
import { implement, type RunContext } from './implementation.ts';
import { timeValue } from './time-values.ts';

function clockText(now: Date): string {
  const date = now.toLocaleDateString('en-US', { year: 'numeric', month: 'long', day: 'numeric' });
  const hours = now.getHours();
  return `${date}, ${hours % 12 || 12}:${String(now.getMinutes()).padStart(2, '0')} ${hours < 12 ? 'AM' : 'PM'}`;
}

export const information = implement(INFORMATION, (run: RunContext) => {
  const { outputFolder } = run.files.policy;
  const { path } = run.trace.facts;
  // Scripts derive the names of their reports from this, so piped input needs a name too.
  const tracePath = path === '-' ? join(outputFolder, 'stdin') : resolve(path);
  let endTime: TraceTime | undefined;
  return {
    functions: {
      GetTraceName: (asFileName) => (isTrue(asFileName) ? tracePath.replace(/[\\/:*?"<>|]/g, '_') : tracePath),
      GetTraceFilePath: () => join(dirname(tracePath), sep),
      GetScriptName: () => scriptName(run.scriptPath),
      GetApplicationFolder: () => join(outputFolder, sep),
      GetApplicationDataFolder: () => outputFolder,
      GetCurrentTime: () => clockText(new Date()),
      GetTraceStartTime: () => timeValue({ seconds: 0, nanoseconds: 0 }),
      GetTraceEndTime: () => timeValue((endTime ??= traceEndTime(run.trace))),
      GetEventCount(given) {
        const level = levelArgument(run, 'GetEventCount', given);
        return level === null ? null : run.trace.count(level);
      },
      IsPowerCaptured() {
        run.warn('unsupported', 'IsPowerCaptured() is unsupported (power measurement) and gives 0.');
        return 0;
      },
      GetEventSegNumber: () => 0,
    },
  };
});
