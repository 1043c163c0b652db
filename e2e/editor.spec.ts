import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { sharedApp } from './fixtures/app.ts';
import { editorIn } from './fixtures/editor.ts';
import { script, scriptsIn } from './fixtures/scripts.ts';
import { copyOfSample, traceViewIn } from './fixtures/trace-view.ts';

const LIBRARY = '# Twice the number.\nDouble(n)\n{\n  result = n * 2;\n  return result;\n}\n';
const MAIN = `%include "VSTools.inc"
%include "library.inc"
set Total = 0;
OnStartScript() { SendLevelOnly(_PKT); SendAllChannels(); SendAllTraceEvents(); }
ProcessEvent()
{
  Total += Double(1);
  if (in.Index == 2) ScriptPassed();
}
OnFinishScript() { ReportText(FormatEx("total %d", Total)); }
`;

const app = sharedApp((app) => {
  app.writeSettings({ theme: 'light', openIncludes: true });
  app.write('library.inc', LIBRARY);
  app.write('main.pevs', MAIN);
  app.write('other.pevs', `%include "library.inc"\n${script({ finish: 'Double(2); ScriptPassed();' })}`);
  return [copyOfSample(app, 'flash-drive.pcapng')];
});
const editor = editorIn(app);
const scripts = scriptsIn(app);
const trace = traceViewIn(app);
const inFolder = (name: string) => join(app.folder, name);
const suggestion = (name: RegExp) =>
  editor.pane().locator('.suggest-widget .monaco-list-row.focused', { hasText: name });
const frames = () => editor.pane().getByRole('tree', { name: 'Call stack' }).getByRole('treeitem');

async function pressUntilLine(key: string, place: string) {
  await app.press(key);
  await expect(frames().first()).toHaveText(place);
}

test('from New Script through completion, a fixed typo and a breakpoint on a chosen packet to a verdict', async () => {
  await app.answerSaveDialog(inFolder('new.pevs'));
  await app.menu('File', 'New Script');
  await expect(editor.input()).toBeFocused();
  await expect(editor.pane()).toContainText('No problems');

  await editor.goTo(10, 20);
  await app.press('Mod+D');
  await editor.type('_PK');
  await expect(suggestion(/^_PKT/)).toBeVisible();
  await app.press('Enter');
  await editor.goTo(17, 2);
  await editor.type('\npid = in.Pi');
  await expect(suggestion(/^Pid/)).toBeVisible();
  await app.press('Tab');
  await editor.type(';\nif (pid == PID_STAL) Findings++;');

  await editor.problem(/Unknown name "PID_STAL".*Did you mean "PID_STALL"/).dblclick();
  await editor.pane().locator('.lightBulbWidget').waitFor();
  await app.press('Mod+.');
  await expect(app.page.locator('.action-widget').first()).toContainText('Change to "PID_STALL"');
  await app.press('Enter');
  await expect(editor.pane()).toContainText('No problems');
  await app.press('Mod+K', 'Mod+I');
  await expect(editor.pane().locator('.monaco-hover').first()).toContainText('const PID_STALL = 120 # 0x78');

  await app.press('Escape', 'Shift+F9');
  await app.page.getByRole('textbox', { name: 'Stop only when' }).fill('in.Index == 41');
  await app.press('Enter');
  await editor.button('Debug Script').click();
  await expect(editor.debugState()).toHaveText('Paused at a breakpoint in ProcessEvent, on packet 41');
  await trace.expectSelected('Packet 41');
  await expect(editor.variable(/^pid: \d+/)).toBeVisible();
  await editor.addWatch('[in.Index + 1, pid == in.Pid]');
  await expect(editor.watch('[42, 1]')).toBeVisible();
  await app.expectAccessible();

  await app.press('F7');
  await trace.expectSelected('Packet 42');
  await editor.button('Continue').click();
  await expect(scripts.verdict()).toHaveText('FAILED');
  await expect(scripts.output()).toContainText("Ran with the editor's unsaved text of new.pevs");
  await expect(editor.debugState()).toBeHidden();
  expect(readFileSync(inFolder('new.pevs'), 'utf8')).not.toContain('PID_STALL');
  await app.press('Mod+S');
  await expect(editor.tab('Unsaved')).toBeHidden();
});

test('stepping goes over, into and out of a function of an include', async () => {
  await app.menu('View', 'Theme', 'Dark');
  await editor.open(inFolder('main.pevs'));
  await expect(editor.tab('library.inc')).toBeVisible();
  const line = await editor.pane().locator('.line-numbers', { hasText: /^6$/ }).boundingBox();
  await app.page.mouse.click(line!.x - 8, line!.y + 8);
  await expect(editor.pane().locator('.breakpoint-glyph')).toBeVisible();
  await editor.input().press('PageUp');
  await editor.type('\n');

  await pressUntilLine('Mod+Shift+D', 'ProcessEvent main.pevs:8');
  await pressUntilLine('F11', 'Double library.inc:4');
  await expect(editor.status()).toContainText('library.inc');
  await pressUntilLine('F10', 'Double library.inc:5');
  await expect(editor.variable('result: 2')).toBeVisible();
  await editor
    .text()
    .getByText('result')
    .last()
    .hover({ position: { x: 20, y: 8 } });
  await expect(editor.pane().locator('.monaco-hover').first()).toContainText('result = 2');
  await frames().last().click();
  await expect(editor.status()).toContainText('main.pevsLn 8');
  await expect(editor.variable('result')).toBeHidden();
  await pressUntilLine('Shift+F11', 'ProcessEvent main.pevs:9');
  await editor.addWatch('Total = 7');
  await expect(editor.watch('cannot assign')).toBeVisible();

  await app.press('Shift+F5');
  await expect(scripts.verdict()).toHaveText('STOPPED');
  await app.menu('Debug', 'Remove All Breakpoints');
  await app.menu('File', 'Revert Script');
  await expect(editor.tab('Unsaved')).toBeHidden();
});

test('Run uses the unsaved text of an include, and a rename reaches every script that shares it', async () => {
  await app.menu('View', 'Editor');
  await editor.goTo(7, 14);
  await app.press('F12');
  await expect(editor.status()).toContainText('library.incLn 2, Col 1');
  await editor.goTo(4, 17);
  await editor.type('1');
  await editor.button('Run Script').click();
  await expect(scripts.line('total 63')).toBeVisible();
  await expect(scripts.output()).toContainText('unsaved text of library.inc');

  await editor.goTo(2, 2);
  await app.press('Shift+F12');
  await expect(editor.pane().locator('.peekview-title')).toContainText('References (3)');
  await app.press('Escape');
  await editor.input().press('F2');
  await editor.pane().locator('.rename-input').fill('Scale');
  await app.press('Enter');
  await expect(editor.tab('Unsaved other.pevs')).toBeVisible();
  await app.menu('File', 'Save All Scripts');
  await expect(editor.tab('Unsaved')).toHaveCount(0);
  expect(readFileSync(inFolder('main.pevs'), 'utf8')).toBe(MAIN.replace('Double', 'Scale'));
  expect(readFileSync(inFolder('other.pevs'), 'utf8')).toContain('Scale(2);');

  await editor.tab('main.pevs').click();
  await editor.goTo(8, 25);
  await app.press('F2');
  await expect(editor.pane().locator('.monaco-editor-overlaymessage')).toContainText('VSTools.inc, which ships');
  await app.press('Escape', process.platform === 'linux' ? 'Control+Shift+F10' : 'Alt+F12');
  const peeked = editor.pane().locator('.peekview-widget .view-lines');
  await peeked.getByText('_VERIFICATION_PASSED', { exact: true }).click();
  await editor.type('x');
  await expect(app.page.getByText('This file ships with Busproof. Edit a copy.').first()).toBeAttached();
  await expect(editor.tab('Unsaved')).toHaveCount(0);
  await app.press('Escape', 'Escape');
});

test('the outline, folding, snippets and signature help follow the text', async () => {
  await editor.pane().getByRole('tree', { name: 'Outline' }).getByRole('treeitem', { name: 'ProcessEvent' }).dblclick();
  await expect(editor.status()).toContainText('Ln 5, Col 1');
  await app.press('Mod+Shift+BracketLeft');
  await expect(editor.text()).not.toContainText('in.Index');
  await app.press('Mod+Shift+BracketRight');
  await editor.goTo(6, 2);
  await editor.type('\nrepor');
  await expect(suggestion(/^reportPrint/)).toBeVisible();
  await app.press('Tab', 'Tab');
  await editor.type('GetNBits(in.Payload, ');
  await expect(editor.pane().locator('.parameter-hints-widget .parameter.active')).toHaveText('offset');
  await editor.type('0, 8');
  await expect(editor.text()).toContainText('ReportText(FormatEx("%d", GetNBits(in.Payload, 0, 8)));');
  await app.press('Escape', 'Escape');
  await app.expectAccessible();
});

test('the debugger stops where a run-time error happens', async () => {
  await editor.open(app.write('deep.pevs', `${script({ event: 'Deeper(0);' })}\nDeeper(level) { Deeper(level + 1); }`));
  await pressUntilLine('Mod+Shift+D', 'OnStartScript deep.pevs:3');
  await pressUntilLine('F5', 'Deeper deep.pevs:6');
  await expect(editor.debugState()).toHaveText('Paused on an error in Deeper, on packet 0');
  await expect(editor.variable(/^level: \d{3}/)).toBeVisible();
  await app.press('F5');
  await expect(scripts.verdict()).toHaveText('ERROR');
});

test('an error in the output leads to its line, and an endless loop can be paused and stopped', async () => {
  await editor.open(app.write('loop.pevs', script({ start: 'while (1) {}', finish: 'x = ;' })));
  await expect(editor.problem(/Expected.*loop.pevs:5/)).toBeVisible();
  await app.press('Mod+F5');
  await scripts.line(/loop.pevs:5/).click();
  await expect(editor.status()).toContainText('Ln 5, Col 24');
  await editor.input().press('1');

  await pressUntilLine('Mod+Shift+D', 'OnStartScript loop.pevs:3');
  await app.press('F5');
  await expect(editor.debugState()).toHaveText('Running…');
  await editor.button('Pause').click();
  await expect(editor.debugState()).toHaveText('Paused in OnStartScript');
  await app.press('F5');
  await expect(editor.debugState()).toHaveText('Running…');
  await editor.button('Stop Debugging').click();
  await expect(scripts.verdict()).toHaveText('STOPPED');
});
