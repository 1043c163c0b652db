import { ScriptError } from '../../csl/runtime/script-error.ts';
import { toText } from '../../csl/values/text.ts';
import { List, type Value } from '../../csl/values/value.ts';
import { DIALOGS } from '../catalogue/dialogs.ts';
import type { Answer, Button, MessageIcon, MessageQuestion } from '../host.ts';
import { scriptName } from '../script-library.ts';
import { refuse } from './arguments.ts';
import { implement, type RunContext } from './implementation.ts';

const FIRST_DIALOG_LIMIT = 20;
const { constants } = DIALOGS;

/** By the three hexadecimal digits of a MsgBox `type`: default button, icon, button set. */
const ICONS: readonly MessageIcon[] = ['none', 'stop', 'question', 'exclamation', 'information'];
const BUTTON_SETS: readonly Button[][] = [
  ['OK'],
  ['OK', 'Cancel'],
  ['Abort', 'Retry', 'Ignore'],
  ['Yes', 'No', 'Cancel'],
  ['Yes', 'No'],
  ['Retry', 'Cancel'],
];

function messageQuestion(prompt: string, type: number, title: string): MessageQuestion {
  const buttons = BUTTON_SETS[type & 0xf] ?? BUTTON_SETS[0];
  const icon = ICONS[(type >> 4) & 0xf] ?? 'none';
  return { kind: 'message', title, prompt, icon, buttons, defaultButton: buttons[(type >> 8) & 0xf] ?? buttons[0] };
}

function pressedButton({ buttons, defaultButton, prompt }: MessageQuestion, answer: Answer): Button {
  if (answer === undefined) return defaultButton;
  if (answer === null) return buttons.includes('Cancel') ? 'Cancel' : defaultButton;
  const button = buttons.find((one) => one.toLowerCase() === answer.trim().toLowerCase());
  if (button) return button;
  throw new ScriptError(`"${answer}" is no answer to "${prompt}". Its buttons are ${buttons.join(', ')}.`);
}

function entryItem(text: string): Value {
  if (/^"[^"]*"$/.test(text)) return text.slice(1, -1);
  const number = /^([+-]?\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
  return number >= -(2 ** 31) && number < 2 ** 32 ? number | 0 : text;
}

function entryList(entry: string): List {
  if (entry.trim() === '') return List.of([]);
  const items = [...`${entry},`.matchAll(/(\s*"[^"]*"\s*|[^,]*),/g)];
  return List.of(items.map((match) => entryItem(match[1].trim())));
}

export const dialogs = implement(DIALOGS, (run: RunContext) => {
  let limit = FIRST_DIALOG_LIMIT;
  let shown = 0;
  const titleOf = (title: Value): string => toText(title) || scriptName(run.scriptPath);

  function mayShow(): boolean {
    if (shown >= limit) {
      run.warn('dialog-limit', `This dialog was not shown, as the limit is ${limit}. SetUserDlgLimit changes it.`);
      return false;
    }
    shown++;
    run.files.flush();
    return true;
  }

  return {
    functions: {
      MsgBox(prompt, type, title) {
        if (type !== null && typeof type !== 'number') return refuse(run, 'MsgBox', '_MB_ flags as its type', type);
        if (!mayShow()) return null;
        const question = messageQuestion(toText(prompt), type ?? 0, titleOf(title));
        const answer = run.host.ask(question);
        run.poll();
        const button = pressedButton(question, answer);
        if (answer === undefined)
          run.note(`MsgBox "${question.prompt}" had no answer and took its default, ${button}.`);
        return constants[`_MB_${button.toUpperCase() as Uppercase<Button>}`].value;
      },
      InputBox(promptValue, title, defaultValue, returnType) {
        if (!mayShow()) return null;
        const [prompt, defaultText] = [toText(promptValue), toText(defaultValue)];
        const answer = run.host.ask({ kind: 'input', title: titleOf(title), prompt, defaultText });
        run.poll();
        if (answer === null) return null;
        if (answer === undefined)
          run.note(`InputBox "${prompt}" had no answer and took its default, "${defaultText}".`);
        const entry = answer ?? defaultText;
        return returnType === constants._IB_STRING.value ? entry : entryList(entry);
      },
      GetUserDlgLimit: () => limit,
      SetUserDlgLimit(wanted) {
        if (typeof wanted !== 'number' || wanted < 0) return refuse(run, 'SetUserDlgLimit', 'a count', wanted);
        limit = wanted;
        return null;
      },
    },
  };
});
