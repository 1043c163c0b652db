import { toText } from '../../csl/values/text.ts';
import { checkStringLength, List } from '../../csl/values/value.ts';
import { OUTPUT } from '../catalogue/general.ts';
import { toPlain } from '../run/plain-values.ts';
import { refuse } from './arguments.ts';
import { implement, type RunContext } from './implementation.ts';

const ENTITIES: Readonly<Record<string, string>> = {
  ' ': '&nbsp;',
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

function toHtml(text: string): string {
  let length = text.length;
  return text.replace(/\r\n?|[\n &<>"]/g, (found) => {
    const markup = ENTITIES[found] ?? '<br>';
    checkStringLength((length += markup.length - found.length));
    return markup;
  });
}

export const output = implement(OUTPUT, (run: RunContext) => {
  let isEnabled = true;
  const enable = (wanted: boolean) => (): null => {
    isEnabled = wanted;
    return null;
  };
  return {
    functions: {
      ReportText(value) {
        if (isEnabled) run.host.report(toText(value), run.currentEvent());
        return null;
      },
      EnableOutput: enable(true),
      DisableOutput: enable(false),
      NotifyClient(id, parameters) {
        if (typeof id !== 'number') return refuse(run, 'NotifyClient', 'an integer as its first argument', id);
        run.host.notify(id, toPlain(parameters ?? List.of([])));
        return null;
      },
      ConvertToHTML: (text) =>
        typeof text === 'string' ? toHtml(text) : refuse(run, 'ConvertToHTML', 'a string', text),
    },
  };
});
