import type { Builtin } from '../../csl/embedding.ts';
import { limitExceeded } from '../../csl/runtime/script-error.ts';
import type { Value } from '../../csl/values/value.ts';
import type { TraceTime } from '../../trace/trace-time.ts';
import { TIMERS } from '../catalogue/times.ts';
import { RUN_LIMITS } from '../limits.ts';
import { refuse } from './arguments.ts';
import { implement } from './implementation.ts';
import { timeDifference, timeValue } from './time-values.ts';

export const timers = implement(TIMERS, (context) => {
  const starts = new Map<number, TraceTime>();
  const onTimer =
    (name: string, act: (id: number) => Value): Builtin =>
    (given) => {
      const id = given ?? 0;
      return typeof id === 'number' ? act(id) : refuse(context, name, 'the number of a timer', id);
    };

  return {
    functions: {
      SetTimer: onTimer('SetTimer', (id) => {
        starts.set(id, context.event.time());
        if (starts.size > RUN_LIMITS.timers) throw limitExceeded('The script', RUN_LIMITS.timers, 'running timers');
        return null;
      }),
      GetTimerTime: onTimer('GetTimerTime', (id) => {
        const start = starts.get(id);
        return start ? timeValue(timeDifference(context.event.time(), start)) : null;
      }),
      KillTimer: onTimer('KillTimer', (id) => {
        starts.delete(id);
        return null;
      }),
    },
  };
});
