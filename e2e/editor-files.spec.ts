import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { ROOT } from '../build/root.mjs';
import { sharedApp } from './fixtures/app.ts';
import { editorIn } from './fixtures/editor.ts';

const app = sharedApp((app) => app.writeSettings({ theme: 'light' }));
const editor = editorIn(app);
const read = (path: string) => readFileSync(path, 'latin1');
const drafts = () => {
  const folder = join(app.userData, 'recovery');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
  return names.map((name) => readFileSync(join(folder, name), 'utf8'));
};

test('a file is highlighted in both themes, and saved in its own encoding and line ends', async () => {
  const path = app.write('old style.vse', Buffer.from('# 5 \xb5s\r\nProcessEvent() { return 1; }\r\n\x1a', 'latin1'));
  await editor.open(path);
  await expect(editor.status()).toContainText('Windows-1252CRLF');
  const keyword = editor.text().getByText('return', { exact: true });
  await expect(keyword).toHaveCSS('color', 'rgb(21, 88, 192)');
  await app.menu('View', 'Theme', 'Dark');
  await expect(keyword).toHaveCSS('color', 'rgb(130, 182, 255)');

  await editor.type('# é\n');
  await expect(editor.tab('Unsaved old style.vse')).toBeVisible();
  await app.press('Mod+S');
  await expect(editor.tab('Unsaved')).toBeHidden();
  expect(read(path)).toBe('# \xe9\r\n# 5 \xb5s\r\nProcessEvent() { return 1; }\r\n\x1a');

  await editor.type('# Ω\n');
  await app.press('Mod+S');
  await expect(app.page.getByRole('alertdialog')).toContainText('cannot store "Ω" on line 2');
  await editor.answer('Was Not Saved', 'Save as UTF-8');
  await expect(editor.status()).toContainText('UTF-8');
  expect(readFileSync(path, 'utf8')).toContain('# é\r\n# Ω\r\n# 5 µs\r\n');
});

test('a change or a deletion on disk is noticed, and costs no edit', async () => {
  const path = app.write('shared.inc', '# one\n');
  await editor.open(path);
  writeFileSync(path, '# two\n');
  await expect(editor.text()).toContainText('# two');

  await editor.type('# mine ');
  writeFileSync(path, '# theirs\n');
  await expect(editor.notice()).toContainText('changed on disk');
  await app.press('Mod+S');
  await editor.answer('Overwrite the Newer File?', 'Cancel');
  expect(read(path)).toBe('# theirs\n');
  await editor.button('Keep Mine').click();
  await app.press('Mod+S');
  await expect.poll(() => read(path)).toBe('# mine # two\n');

  rmSync(path);
  await expect(editor.notice()).toContainText('no longer on disk');
  await editor.button('Save').click();
  await expect(editor.notice()).toBeHidden();
  expect(read(path)).toBe('# mine # two\n');
});

test('Undo in the Edit menu and Paste in the context menu reach the text', async () => {
  await editor.open(app.write('menus.inc', ''));
  await editor.type('#typed');
  await app.inMain(({ BrowserWindow, clipboard }) => {
    clipboard.writeText('# pasted');
    BrowserWindow.getAllWindows()[0].webContents.undo();
  });
  await expect(editor.tab('Unsaved')).toBeHidden();
  await editor.text().click({ button: 'right' });
  await app.page.getByRole('menuitem', { name: 'Paste' }).hover();
  await app.press('Enter');
  await expect(editor.text()).toHaveText('# pasted');
  await app.press('Mod+W');
  await editor.answer('Save Your Changes?', 'Don’t Save');
  await expect.poll(drafts).toEqual([]);
  expect(read(join(app.folder, 'menus.inc'))).toBe('');
});

test('closing a tab asks about unsaved text', async () => {
  const path = app.write('closing.inc', '');
  await editor.open(path);
  await editor.type('# kept');
  await app.press('Mod+W');
  await editor.answer('Save Your Changes?', 'Cancel');
  await expect(editor.tab('Unsaved closing.inc')).toBeVisible();
  await app.menu('File', 'Close Script');
  await editor.answer('Save Your Changes?', 'Save');
  await expect(editor.tab('closing.inc')).toBeHidden();
  expect(read(path)).toBe('# kept');
});

test('Save As writes the text to a new file, which takes over the tab', async () => {
  const [first, second] = [app.write('first.inc', '# old\n'), join(app.folder, 'second.inc')];
  await editor.open(first);
  await editor.type('# new\n');
  await app.answerSaveDialog(second);
  await app.press('Mod+Shift+S');
  await expect(editor.status()).toContainText(second);
  await expect(editor.tab('first.inc')).toBeHidden();
  expect([read(first), read(second)]).toEqual(['# old\n', '# new\n# old\n']);
});

test('a shipped file can be read and copied, but not changed', async () => {
  const path = join(ROOT, 'vfscripts', 'examples', 'stalls.pevs');
  await app.open(path);
  await editor.answer('Edit a Copy?', 'View Only');
  await expect(editor.notice()).toContainText('read-only');
  await editor.input().press('x');
  await expect(editor.tab('Unsaved')).toBeHidden();

  const copy = join(app.folder, 'my-stalls.pevs');
  await app.answerSaveDialog(copy);
  await editor.button('Edit a Copy…').click();
  await expect(editor.status()).toContainText(copy);
  await expect(editor.notice()).toBeHidden();

  await app.answerSaveDialog(join(ROOT, 'vfscripts', 'mine.pevs'));
  await app.menu('File', 'Save Script As');
  await expect(app.page.getByRole('alert').filter({ hasText: 'holds the shipped scripts' })).toBeVisible();
  expect(existsSync(join(ROOT, 'vfscripts', 'mine.pevs'))).toBe(false);
});

test('the editor’s requests refuse other files and malformed arguments', async () => {
  const invalid = { error: expect.stringContaining('Invalid arguments') };
  const { value: draft } = await app.request('editor.read', app.write('valid.inc', ''));
  expect(await app.request('editor.read', app.write('notes.txt', ''))).toEqual(invalid);
  expect(await app.request('editor.save', { ...draft, path: 'relative.inc', overwrite: true })).toEqual(invalid);
  expect(await app.request('language.hover', { openTexts: {}, file: draft.path, line: 0, column: 1 })).toEqual(invalid);
  expect(await app.request('debug.setBreakpoints', { runId: 1, breakpoints: [{ line: 'one' }] })).toEqual(invalid);
});

test('unsaved text comes back after the app is killed, and quitting asks about it', async () => {
  const path = app.write('crash.pevs', 'ProcessEvent() {}\n');
  await editor.open(path);
  await editor.type('# an hour of work\n');
  await expect.poll(() => drafts().join()).toContain('# an hour of work\\n');
  await app.kill();

  await app.start();
  await expect(editor.notice()).toContainText('recovered');
  await expect(editor.text()).toContainText('# an hour of work');
  await expect(editor.tab('shared.inc')).toBeVisible();
  expect(read(path)).toBe('ProcessEvent() {}\n');

  const closeWindow = () => app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await closeWindow();
  await editor.answer('Save Your Changes?', 'Cancel');
  await expect(editor.tab('Unsaved crash.pevs')).toBeVisible();
  await closeWindow();
  const closed = app.electron.waitForEvent('close');
  // The window may be gone before the click is acknowledged.
  await Promise.all([closed, editor.answer('Save Your Changes?', 'Save').catch(() => closed)]);
  expect(read(path)).toBe('# an hour of work\nProcessEvent() {}\n');
  expect(drafts()).toEqual([]);
});
