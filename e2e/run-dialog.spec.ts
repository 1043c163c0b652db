import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { sharedApp } from './fixtures/app.ts';
import { samplePath, script, scriptsIn } from './fixtures/scripts.ts';

const MILLION = script({
  event: 'if (in.Index < 800) for (n = 0; n < 1250; n++) ReportText(FormatEx("line %d.", in.Index * 1250 + n));',
  finish: 'ScriptPassed();',
});

const app = sharedApp((app) => {
  app.write(
    'mine/passes.pevs',
    script({ description: 'Finds nothing wrong', finish: 'ReportText("fine"); ScriptPassed();' }),
  );
  app.write('mine/bus/fails.vse', script({ finish: 'ReportText("<img src=x> \\x1b[31m"); ScriptFailed();' }));
  app.write('mine/million.pevs', MILLION);
  app.write('mine/broken.pevs', '%include "limits.inc"\nProcessEvent()\n{\n  x = ;\n}\n');
  app.write('mine/limits.inc', 'set Limit = 1;');
  const editor = app.write(
    'editor.cjs',
    `require('fs').appendFileSync('edited.txt', process.argv.slice(2).join(' ') + '\\n')`,
  );
  app.writeSettings({
    editor: 'external',
    externalEditor: process.execPath,
    externalEditorArguments: `${editor} {file}:{line}`,
    oneEditorProcess: false,
  });
  return [app.write('drive.pcapng', readFileSync(samplePath()))];
});
const scripts = scriptsIn(app);
const mine = (...names: string[]) => join(app.folder, 'mine', ...names);
const edited = () =>
  existsSync(join(app.folder, 'edited.txt')) ? readFileSync(join(app.folder, 'edited.txt'), 'utf8') : '';

async function fromContextMenu(row: string, item: string) {
  await scripts.row(row).click({ button: 'right' });
  const menu = app.page.getByRole('menu', { name: 'Scripts' });
  await menu
    .getByRole('menuitem', { name: item })
    .or(menu.getByRole('menuitemcheckbox', { name: item }))
    .click();
  await expect(menu).toBeHidden();
}

async function changeSettings(...switches: string[]) {
  await app.menu('File', 'Settings');
  for (const name of switches) await app.page.getByRole('checkbox', { name }).click();
  await app.page.getByRole('button', { name: 'Done' }).click();
}

test('a script folder joins the list, which follows changes on disk', async () => {
  await app.menu('Report', 'Run Verification Scripts');
  await app.answerOpenDialog(mine());
  await scripts.button('Add Script Folder').click();
  await expect(scripts.row('fails')).toBeVisible();

  app.write('mine/bus/newcomer.pevs', script({}));
  await expect(scripts.row('newcomer')).toBeVisible();
  rmSync(mine('bus', 'newcomer.pevs'));
  await expect(scripts.row('newcomer')).toBeHidden();

  await scripts.row('bus').getByTitle('Collapse').click();
  await expect(scripts.row('fails')).toBeHidden();
  await scripts.row('bus').getByTitle('Expand').click();
});

test('the list works by keyboard: ranges, single rows and folding', async () => {
  const selected = scripts.dialog().getByRole('row', { selected: true });
  await scripts.row('bus').click();
  await app.press('Shift+ArrowDown');
  await expect(selected).toHaveText(['bus', 'fails']);
  await app.press('Mod+Space');
  await expect(selected).toHaveText(['bus']);
  await app.press('ArrowLeft', 'ArrowLeft');
  await expect(scripts.row('fails')).toBeHidden();
  await app.press('ArrowRight', 'ArrowDown');
  await expect(selected).toHaveText(['fails']);
  await app.press('End');
  await expect(selected).toBeInViewport();
  await expect(scripts.dialog().getByRole('row').last()).toBeFocused();
});

test('the search looks at names and descriptions', async () => {
  const search = scripts.dialog().getByRole('searchbox', { name: 'Search scripts' });
  await search.fill('mine NOTHING wrong');
  await expect(scripts.dialog().getByRole('row')).toHaveText(['mine', 'passes']);
  await search.fill('no such script');
  await expect(scripts.dialog()).toContainText('No script matches.');
  await search.press('Escape');
  await expect(scripts.row('fails')).toBeVisible();
});

test('scripts and folders run together, each with its verdict and tab, the worst in front', async () => {
  await scripts.run('passes', 'bus');
  await expect(scripts.row('passes')).toContainText('PASSED');
  await expect(scripts.row('fails')).toContainText('FAILED');
  await expect(app.page.getByRole('status', { name: 'Results' })).toHaveText('1 failed 1 passed');
  await expect(scripts.output().getByRole('tab')).toHaveText(['fails', 'passes']);
  await expect(scripts.line(/./)).toHaveText(['<img src=x> \\x1b[31m']);
  await scripts.row('passes').click();
  await expect(scripts.line('fine')).toBeVisible();
  await scripts.output().getByRole('tab', { name: 'passes' }).press('ArrowRight');
  await expect(scripts.output().getByRole('tab', { name: 'fails', selected: true })).toBeFocused();
  await app.press('End');
  await expect(scripts.line('fine')).toBeVisible();
});

test('a verdict is marked as outdated when its script changes, and F5 runs again', async () => {
  app.write(
    'mine/passes.pevs',
    script({ event: 'if (in.Index == 657) ReportText("changed");', finish: 'ScriptPassed();' }),
  );
  await expect(scripts.output().getByRole('note')).toHaveText('The script has changed since this run.');
  await app.page.keyboard.press('F5');
  await expect(scripts.row('passes').getByRole('img')).toBeHidden();
  await scripts.output().getByRole('tab', { name: 'passes' }).click();
  await expect(scripts.line('changed')).toBeVisible();
});

test('all output is saved without replacing a file', async () => {
  app.write('saved/fails.log', 'mine');
  await app.answerOpenDialog(join(app.folder, 'saved'));
  await app.menu('Report', 'Save All Output');
  await expect
    .poll(() => readdirSync(join(app.folder, 'saved')).sort())
    .toEqual(['fails (2).log', 'fails.log', 'passes.log']);
  expect(readFileSync(join(app.folder, 'saved', 'fails (2).log'), 'utf8')).toContain('Verdict: FAILED');
});

test('an error links to its line in the source', async () => {
  await fromContextMenu('broken', 'Run Verification Script');
  await expect(scripts.verdict()).toHaveText('ERROR');
  await scripts.line(/^broken\.pevs:4:\d+: error:.*Line 4$/).click();
  await expect.poll(edited).toContain(`${mine('broken.pevs')}:4`);
});

test('includes open with the script when the settings say so', async () => {
  expect(edited()).not.toContain('limits.inc');
  await changeSettings('Open includes with the script');
  await fromContextMenu('broken', 'Edit Script');
  await expect.poll(edited).toContain(mine('limits.inc'));
  expect(edited()).not.toContain('VSTools.inc');
});

test('a shipped script is edited only as a copy, which runs', async () => {
  await app.answerSaveDialog(mine('my-stalls.pevs'));
  await fromContextMenu('stalls', 'Edit Script');
  await app.page
    .getByRole('alertdialog', { name: 'Edit a Copy?' })
    .getByRole('button', { name: 'Edit a Copy' })
    .click();
  await expect.poll(edited).toContain(mine('my-stalls.pevs'));
  expect(edited()).not.toContain('vfscripts');
  await scripts.run('my-stalls');
  await expect(scripts.verdict()).toHaveText('FAILED');
});

test('a new script comes from the template, and is listed wherever it is saved', async () => {
  await app.menu('File', 'Settings');
  await app.page
    .getByRole('textbox', { name: 'Template for new scripts' })
    .fill(app.write('template.txt', '# house style'));
  await app.expectAccessibleInBothThemes();
  await app.page.getByRole('button', { name: 'Done' }).click();

  await app.answerSaveDialog(join(app.folder, 'fresh'));
  await fromContextMenu('passes', 'New Script');
  await expect(scripts.row('fresh')).toHaveAttribute('aria-selected', 'true');
  expect(readFileSync(join(app.folder, 'fresh.pevs'), 'utf8')).toBe('# house style');
  await fromContextMenu('fresh', 'Remove from List');
  await expect(scripts.row('fresh')).toBeHidden();
});

test('the context menu hides and shows the panes', async () => {
  const description = scripts.dialog().getByRole('region', { name: 'Description' });
  for (const [item, pane] of [
    ['Show Description', description],
    ['Show Output', scripts.output()],
  ] as const) {
    await fromContextMenu('passes', item);
    await expect(pane).toBeHidden();
    await fromContextMenu('passes', item);
    await expect(pane).toBeVisible();
  }
});

test('a million lines can be scrolled, searched, followed, copied and saved', async () => {
  await scripts.run('million');
  await expect(scripts.verdict()).toHaveText('PASSED', { timeout: 90_000 });
  await expect(scripts.output()).toContainText('1,000,000 lines');
  await expect(scripts.line('line 999999.')).toBeVisible();
  expect(await scripts.line(/./).count()).toBeLessThan(100);
  await scripts.output().getByRole('listbox').press('Home');
  await expect(scripts.line('line 0.')).toBeVisible();

  await app.page.keyboard.press('ControlOrMeta+F');
  await app.page.keyboard.insertText('LINE 821250.');
  await scripts.line('line 821250.').click();
  await expect(scripts.selectedEvent()).toContainText(/Pkt\s*657/);
  await app.page.keyboard.press('Shift+ArrowDown');
  await app.page.keyboard.press('ControlOrMeta+C');
  await expect.poll(() => app.clipboardText()).toBe('line 821250.\nline 821251.');
  await scripts.output().getByRole('searchbox').fill('line 1000000.');
  await expect(scripts.output()).toContainText('No match');

  const path = join(app.folder, 'million.log');
  await app.answerSaveDialog(path);
  await scripts.output().getByRole('button', { name: 'Save Output' }).click();
  await expect.poll(() => existsSync(path), { timeout: 60_000 }).toBe(true);
  expect(readFileSync(path, 'utf8').match(/^line \d+\.$/gm)).toHaveLength(1_000_000);
});

test('F11 gives the output the whole height, until a line leads back to the trace', async () => {
  const events = app.page.getByRole('treegrid', { name: 'Events' });
  await app.page.keyboard.press('F11');
  await expect(events).toBeHidden();
  await scripts.line('line 821250.').click();
  await expect(events).toBeVisible();
});

test('a stream is followed until the user scrolls up, and again after End', async () => {
  app.write(
    'mine/stream.pevs',
    script({ event: 'while (1) { for (n = 0; n < 20000; n++) { } ReportText(FormatEx("at %d", count++)); }' }),
  );
  await scripts.run('stream');
  const list = scripts.output().getByRole('listbox');
  const top = async () => Number(await scripts.line(/./).first().getAttribute('aria-posinset'));
  const total = async () => Number(await scripts.line(/./).first().getAttribute('aria-setsize'));
  await expect.poll(top).toBeGreaterThan(100);

  await list.hover();
  await app.page.mouse.wheel(0, -1e9);
  await expect.poll(top).toBe(1);
  const totalThen = await total();
  await expect.poll(total).toBeGreaterThan(totalThen);
  expect(await top()).toBe(1);

  await list.press('End');
  const totalAtEnd = await total();
  await expect.poll(top).toBeGreaterThan(totalAtEnd);
  await scripts.button('Stop').click();
  await expect(scripts.verdict()).toHaveText('STOPPED');
});

test('saved logs bring the last output back, but not for a different capture of the same name', async () => {
  await changeSettings('Save logs automatically', 'Reload the last output');
  await scripts.run('passes');
  const log = join(app.folder, 'busproof-logs', 'drive.pcapng.logs', 'passes.log');
  await expect.poll(() => existsSync(log) && readFileSync(log, 'utf8')).toMatch(/Verdict: PASSED\n\nchanged\n$/);

  await app.start();
  await expect(scripts.row('passes')).toContainText('PASSED');
  await expect(scripts.output().getByRole('note')).toContainText('Reloaded from the log');
  await scripts.line('changed').click();
  await expect(scripts.selectedEvent()).toContainText(/Pkt\s*657/);

  await app.open(app.write('drive.pcapng', readFileSync(samplePath('keyboard.pcapng'))));
  await expect(scripts.output()).toBeHidden();
  await scripts.run('fails');
  await expect(app.page.getByRole('status', { name: 'Results' })).toHaveText('1 failed');
});
