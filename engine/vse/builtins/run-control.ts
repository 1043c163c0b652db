import { addNanoseconds } from '../../trace/trace-time.ts';
import { RUN_CONTROL } from '../catalogue/general.ts';
import { RunStopped } from '../run/run-stopped.ts';
import { refuse } from './arguments.ts';
import { implement, type RunContext } from './implementation.ts';
import { asTime } from './time-values.ts';

export const runControl = implement(RUN_CONTROL, (run: RunContext) => ({
  functions: {
    Complete: () => 1,
    ScriptForDisplayOnly() {
      run.isDisplayOnly = true;
      return null;
    },
    Sleep(value) {
      const span = asTime(value);
      if (!span) return refuse(run, 'Sleep', 'a time, such as Time(1000)', value);
      const { seconds, nanoseconds } = addNanoseconds(run.event.time(), span.nanoseconds);
      run.filters.asleepUntil = { seconds: seconds + span.seconds, nanoseconds };
      return null;
    },
    Pause() {
      run.files.flush();
      if (run.host.pause(run.currentEvent()) === 'stop') throw new RunStopped();
      return null;
    },
  },
}));
