import { expect, test } from 'vitest';
import type { Answer, Question } from '../host.ts';
import { evaluate, run } from '../testing/run.ts';
import { acksAt } from '../testing/traces.ts';

async function answering(answer: Answer, expression: string) {
  const questions: Question[] = [];
  const ask = (question: Question) => (questions.push(question), answer);
  return { ...evaluate(await acksAt(0), expression, { host: { ask } }), questions };
}

test.each([
  ['_MB_OK', ['OK'], 'none', 'OK'],
  ['_MB_OKCANCEL | _MB_STOP | _MB_DEFBUTTON2', ['OK', 'Cancel'], 'stop', 'Cancel'],
  ['_MB_YESNO | _MB_QUESTION | _MB_DEFBUTTON1', ['Yes', 'No'], 'question', 'Yes'],
  ['_MB_YESNOCANCEL | _MB_EXCLAMATION | _MB_DEFBUTTON3', ['Yes', 'No', 'Cancel'], 'exclamation', 'Cancel'],
  ['_MB_RETRYCANCEL | _MB_INFORMATION', ['Retry', 'Cancel'], 'information', 'Retry'],
  ['_MB_ABORTRETRYIGNORE | _MB_DEFBUTTON4', ['Abort', 'Retry', 'Ignore'], 'none', 'Abort'],
])('MsgBox with %s', async (type, buttons, icon, defaultButton) => {
  const { questions, notes, value } = await answering(
    undefined,
    `MsgBox("Go?", ${type}) == _MB_${defaultButton.toUpperCase()}`,
  );
  expect(questions).toEqual([{ kind: 'message', title: 'probe', prompt: 'Go?', buttons, icon, defaultButton }]);
  expect(value).toBe(1);
  expect(notes[0]).toContain(`took its default, ${defaultButton}`);
});

test.each([
  ['yes', '_MB_YESNO', '_MB_YES', 6],
  [' NO ', '_MB_YESNO', '_MB_NO', 7],
  ['Abort', '_MB_ABORTRETRYIGNORE', '_MB_ABORT', 3],
  ['Retry', '_MB_ABORTRETRYIGNORE', '_MB_RETRY', 4],
  ['Ignore', '_MB_ABORTRETRYIGNORE', '_MB_IGNORE', 5],
  [null, '_MB_YESNOCANCEL', '_MB_CANCEL', 2],
  [null, '_MB_YESNO', '_MB_YES', 6],
])('the answer %s to %s gives %s', async (answer, type, constant, result) => {
  expect((await answering(answer, `[MsgBox("", ${type}, "T"), ${constant}]`)).value).toEqual([result, result]);
});

test('an answer that is no button is an error, not a guess', async () => {
  const { verdict, problems } = await answering('maybe', 'MsgBox("Go?", _MB_YESNO)');
  expect([verdict, ...problems]).toEqual(['ERROR', '"maybe" is no answer to "Go?". Its buttons are Yes, No.']);
});

test.each([
  ['ab c, 7, 0x10, "7"', '', ['ab c', 7, 16, '7']],
  ['"a, b" , -3,,99999999999, 010', ', _IB_LIST', ['a, b', -3, '', '99999999999', 10]],
  ['', '', []],
  [' 1, 2 ', ', _IB_STRING', ' 1, 2 '],
  [null, '', null],
  [undefined, '', [4, 5]],
])('InputBox answered with %j%s', async (answer, returnType, expected) => {
  const { value, questions } = await answering(answer, `InputBox("Which?", "T", "4, 5"${returnType})`);
  expect(questions).toEqual([{ kind: 'input', title: 'T', prompt: 'Which?', defaultText: '4, 5' }]);
  expect(value).toEqual(expected);
});

test('dialogs beyond the limit are not shown', async () => {
  const calls = '[GetUserDlgLimit(), SetUserDlgLimit(1), GetUserDlgLimit(), MsgBox("a"), MsgBox("b"), InputBox("c")]';
  const { value, questions, problems } = await answering('OK', calls);
  expect(value).toEqual([20, null, 1, 0, null, null]);
  expect(questions).toHaveLength(1);
  expect(problems[0]).toContain('the limit is 1');
});

test('Pause can be resumed or stopped', async () => {
  const parts = { each: 'Pause(); ReportText(in.Index);', finish: 'ScriptPassed();' };
  const trace = await acksAt(0, 500);
  expect(run(trace, parts)).toMatchObject({ verdict: 'PASSED', output: ['0', '1'] });
  const stopped = run(trace, parts, { host: { pause: (event) => (event?.index === 1 ? 'stop' : 'resume') } });
  expect(stopped).toMatchObject({ verdict: 'STOPPED', output: ['0'] });
});
