/** The app with runaway scripts, and with captures that change or hold markup. */
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { captureOfDevice } from '../engine/testing/named-device.ts';
import { sharedApp } from './fixtures/app.ts';
import { samplePath, script, scriptsIn } from './fixtures/scripts.ts';
import { copyOfSample, traceViewIn } from './fixtures/trace-view.ts';

const LONG_TEXT = 'text = "word "; for (i = 0; i < 21; i++) text += text;';
const SOURCES = {
  asks: script({
    finish: `${LONG_TEXT} MsgBox(text, _MB_OK, text); if (InputBox(text, "Input", text, _IB_STRING) == text) ScriptPassed();`,
  }),
  // Notifications count towards the limit, and cost no disk.
  flood: script({
    event: `ReportText("began"); r = '00'; for (i = 0; i < 16; i++) r += r; while (1) NotifyClient(1, r);`,
  }),
  hog: script({ start: `r = '00'; for (i = 0; i < 24; i++) r += r; for (i = 0; 1; i++) all[i] = r + '01';` }),
  opens: script({ finish: 'CloseFile(OpenFile("made.pevs")); OpenTraceFile("made.pevs");' }),
  quick: script({ finish: 'ScriptPassed();' }),
  shows: script({
    finish: `for (i = 0; i < 21; i++) { f = OpenFile(FormatEx("%d.txt", i)); ShowInBrowser(f); ShowInBrowser(f); }
      ScriptPassed();`,
  }),
};

const app = sharedApp((app) => {
  for (const [name, source] of Object.entries(SOURCES)) app.write(`scripts/${name}.pevs`, source);
  app.writeSettings({ scriptFolders: [join(app.folder, 'scripts')] });
  return [copyOfSample(app, 'flash-drive.pcapng')];
});
const scripts = scriptsIn(app);

test('a run opens 20 documents, each once, and says which it did not open', async () => {
  const desktopRequests = await app.noteDesktopRequests();
  await scripts.run('shows');
  await expect(scripts.verdict()).toHaveText('PASSED');
  await scripts.output().getByRole('listbox').press('End');
  await expect(scripts.line(/was not opened/)).toHaveText([/20\.txt was not opened: a run may open 20 files/]);
  const names = Array.from({ length: 20 }, (_, number) => `${number}.txt`);
  expect((await desktopRequests()).map((path) => basename(path))).toEqual(names);
});

test('a flood ends at 1,024 MiB, and keeps its output', async () => {
  await scripts.run('flood');
  await expect(scripts.verdict()).toHaveText('ERROR', { timeout: 90_000 });
  await expect(scripts.line(/passed the limit of 1024 MiB/)).toBeVisible();
  await expect(scripts.line('began')).toBeVisible();
});

test('a memory hog ends alone', async () => {
  await scripts.run('hog', 'quick');
  await expect(scripts.row('hog')).toContainText('ERROR', { timeout: 90_000 });
  await scripts.row('hog').click();
  await expect(scripts.line(/more than 1024 MiB of memory/)).toBeVisible();
  await expect(scripts.row('quick')).toContainText('PASSED');
});

test('a prompt of millions of characters is shortened, and can be answered', async () => {
  await scripts.select('asks');
  await scripts.button('Run Scripts').click();
  for (const box of [app.page.getByRole('alertdialog'), app.page.getByRole('dialog', { name: 'Input' })]) {
    await expect(box).toContainText('more characters');
    await expect(box.getByRole('button', { name: 'Stop Script' })).toBeInViewport();
    await box.getByRole('button', { name: 'OK' }).click();
  }
  await expect(scripts.verdict()).toHaveText('PASSED');
});

test('a verdict says so when the capture file has changed since it was opened', async () => {
  app.write('flash-drive.pcapng', readFileSync(samplePath('keyboard.pcapng')));
  await scripts.run('quick');
  await expect(scripts.output().getByRole('note')).toContainText('The capture file has changed since it was opened');
});

test('OpenTraceFile takes no file to the editor', async () => {
  await scripts.select('opens');
  await scripts.button('Run Scripts').click();
  await expect(app.page.getByRole('heading', { name: 'made.pevs cannot be opened' })).toBeVisible();
  await expect(scripts.row('made')).toBeHidden();
});

test("a device's strings stay text in the rows, the details and the device tree", async () => {
  const name = '<img src=x><b>Keys</b>';
  await app.open(app.write('named.pcapng', captureOfDevice(name)));
  await traceViewIn(app).rows(name).first().click();
  await expect(app.page.getByRole('region', { name: 'Details' })).toContainText(name);
  await expect(app.page.getByRole('tree', { name: 'Devices' })).toContainText(name);
  await expect(app.page.locator('img[src=x]')).toHaveCount(0);
});
