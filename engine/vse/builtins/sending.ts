import type { Builtin } from '../../csl/embedding.ts';
import { isTrue, type Value } from '../../csl/values/value.ts';
import { Direction, LEVELS } from '../../trace/vocabulary.ts';
import { ANY, BOTH_DIRECTIONS } from '../catalogue/codes.ts';
import { SENDING } from '../catalogue/sending.ts';
import { unsupportedChoice } from '../catalogue/unsupported.ts';
import { CHANNELS, isKnownEvent } from '../events/filters.ts';
import { A_LEVEL, refuse } from './arguments.ts';
import { fineFilters } from './fine-filters.ts';
import { implement, type RunContext } from './implementation.ts';

type How = 'add' | 'replace' | 'remove';

const ASPECTS = {
  levels: { all: LEVELS as readonly number[], wanted: A_LEVEL },
  channels: { all: CHANNELS as readonly number[], wanted: 'the channel _USB2, _USB3_RX or _USB3_TX' },
};

export const sending = implement(SENDING, (run: RunContext) => {
  const { filters } = run;

  /** Asking for something that we never deliver still counts as a choice, so nothing else arrives in its place. */
  function explainUnknown(name: string, how: How, wanted: string, given: Value): void {
    const lacking = unsupportedChoice(given);
    if (!lacking) refuse(run, name, wanted, given);
    else if (how !== 'remove') run.warn('unsupported', `${name} asks for something unsupported (${lacking}).`);
  }

  const choose =
    (name: string, aspect: keyof typeof ASPECTS, how: How): Builtin =>
    (given) => {
      const { all, wanted } = ASPECTS[aspect];
      const items = all.filter((item) => given === ANY || item === given);
      if (items.length === 0) explainUnknown(name, how, wanted, given);
      filters.change(aspect, how, items);
      return null;
    };

  const chooseEvent =
    (name: string, how: How): Builtin =>
    (given) => {
      const event = typeof given === 'number' ? given : NaN;
      if (!isKnownEvent(event)) explainUnknown(name, how, 'a kind of event, such as _USB2_TOKEN', given);
      filters.changeEvents(how, event);
      return null;
    };

  return {
    functions: {
      SendLevel: choose('SendLevel', 'levels', 'add'),
      SendLevelOnly: choose('SendLevelOnly', 'levels', 'replace'),
      DontSendLevel: choose('DontSendLevel', 'levels', 'remove'),
      SendChannel: choose('SendChannel', 'channels', 'add'),
      SendChannelOnly: choose('SendChannelOnly', 'channels', 'replace'),
      DontSendChannel: choose('DontSendChannel', 'channels', 'remove'),
      SendAllChannels() {
        filters.change('channels', 'replace', CHANNELS);
        return null;
      },
      SendTraceEvent: chooseEvent('SendTraceEvent', 'add'),
      SendTraceEventOnly: chooseEvent('SendTraceEventOnly', 'replace'),
      DontSendTraceEvent: chooseEvent('DontSendTraceEvent', 'remove'),
      SendAllTraceEvents() {
        filters.sendAllEvents();
        return null;
      },
      SendDirection(given) {
        if (given === Direction.In || given === Direction.Out) filters.setDirection(given);
        else if (given === null || given === ANY || given === BOTH_DIRECTIONS) filters.setDirection(ANY);
        else refuse(run, 'SendDirection', '_IN, _OUT or _ANY', given);
        return null;
      },
      SendPktsWithBadCRC(flag) {
        filters.sendsBadCrc = isTrue(flag ?? 1);
        return null;
      },
      ...fineFilters(run),
    },
  };
});
