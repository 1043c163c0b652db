import { toText } from '../../csl/values/text.ts';
import type { Value } from '../../csl/values/value.ts';
import { type EventRef, LEVEL_NAMES } from '../../trace/vocabulary.ts';
import { NAVIGATION } from '../catalogue/general.ts';
import { levelArgument, refuse } from './arguments.ts';
import { implement, type RunContext } from './implementation.ts';

export const navigation = implement(NAVIGATION, (run: RunContext) => {
  function target(name: string, givenLevel: Value, index: Value): EventRef | null {
    const missing = (reason: string): null => {
      run.warn('no-such-event', `${name} did nothing: ${reason}.`);
      return null;
    };
    if (givenLevel === null && index === null) return run.event.ref() ?? missing('no event has been delivered yet');
    const level = levelArgument(run, name, givenLevel);
    if (level === null) return null;
    if (typeof index !== 'number') return refuse(run, name, 'the index of an event', index);
    const count = run.trace.count(level);
    if (index >= 0 && index < count) return { level, index };
    return missing(`there is no ${LEVEL_NAMES[level]} ${index}, as the trace has ${count}, numbered from 0`);
  }

  return {
    functions: {
      GotoEvent(level, index) {
        const event = target('GotoEvent', level, index);
        if (event) run.host.goTo(event);
        return null;
      },
      SetMarker(text, level, index) {
        const event = target('SetMarker', level, index);
        if (event) run.host.mark(event, toText(text));
        return null;
      },
    },
  };
});
