import { closeSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { sharedApp } from './fixtures/app.ts';
import { namedPipe } from './fixtures/named-pipe.ts';
import { samplePath, script, scriptsIn } from './fixtures/scripts.ts';

const BOXES = [
  { flags: '_MB_OK', buttons: ['OK'], focused: 'OK', icon: undefined },
  { flags: '_MB_OKCANCEL | _MB_INFORMATION', buttons: ['OK', 'Cancel'], focused: 'OK', icon: 'Information' },
  { flags: '_MB_YESNO | _MB_QUESTION | _MB_DEFBUTTON2', buttons: ['Yes', 'No'], focused: 'No', icon: 'Question' },
  { flags: '_MB_RETRYCANCEL | _MB_EXCLAMATION', buttons: ['Retry', 'Cancel'], focused: 'Retry', icon: 'Warning' },
  { flags: '_MB_YESNOCANCEL | _MB_DEFBUTTON3', buttons: ['Yes', 'No', 'Cancel'], focused: 'Cancel', icon: undefined },
  { flags: '_MB_ABORTRETRYIGNORE | _MB_STOP', buttons: ['Abort', 'Retry', 'Ignore'], focused: 'Abort', icon: 'Error' },
];
const PRESSES = BOXES.flatMap((box) => box.buttons.map((press) => ({ ...box, press })));

const app = sharedApp((app) => {
  const outside = join(app.folder, 'elsewhere', 'dump.txt').replaceAll('\\', '/');
  const ask = ({ flags, press }: (typeof PRESSES)[0], number: number) =>
    `if (MsgBox("First line\\nSecond <b>line</b>", ${flags}, "Box ${number}") != _MB_${press.toUpperCase()}) ScriptFailed();`;
  const sources = {
    boxes: script({ start: 'SendLevelOnly(_XFER);', finish: `ScriptPassed(); ${PRESSES.map(ask).join('\n')}` }),
    escape: script({ finish: 'if (MsgBox("Go on?", _MB_OKCANCEL, "Check") == _MB_CANCEL) ScriptPassed();' }),
    input: script({
      finish: `list = InputBox("Numbers to add", "Sum", "1, 2", _IB_LIST);
        ReportText(FormatEx("sum %d", list[0] + list[1]));
        ReportText("name " + InputBox("Your name", "Name", "", _IB_STRING));
        if (InputBox("Anything else", "Last", "no") == null) ScriptPassed();`,
    }),
    pauses: script({
      event: 'if (in.Index == 40 || in.Index == 657) { GotoEvent(); Pause(); ReportText("resumed"); }',
      finish: 'ScriptPassed();',
    }),
    endless: script({ event: 'ReportText("looping"); while (1) { }' }),
    quick: script({ finish: 'ScriptPassed();' }),
    writes: script({ finish: `file = OpenFile("${outside}"); WriteString(file, "data"); CloseFile(file);` }),
    shows: script({
      finish: 'file = OpenFile("notes.txt"); WriteString(file, "data"); ShowInBrowser(file); ScriptPassed();',
    }),
  };
  for (const [name, source] of Object.entries(sources)) app.write(`scripts/${name}.pevs`, source);
  app.write('elsewhere/keep.txt', '');
  app.writeSettings({ scriptFolders: [join(app.folder, 'scripts')] });
  return [app.write('drive.pcapng', readFileSync(samplePath()))];
});
const scripts = scriptsIn(app);
const alert = (name: string) => app.page.getByRole('alertdialog', { name, exact: true });

async function start(name: string) {
  await scripts.select(name);
  await scripts.button('Run Scripts').click();
}

test('MsgBox shows every button set, icon and default button, and returns each button', async () => {
  await start('boxes');
  for (const [number, { buttons, focused, icon, press }] of PRESSES.entries()) {
    const box = alert(`Box ${number}`);
    await expect(box.getByRole('button')).toHaveText(['Stop Script', ...buttons]);
    await expect(box.getByRole('button', { name: focused })).toBeFocused();
    await expect(box.getByRole('img', { name: icon })).toHaveCount(icon ? 1 : 0);
    if (number === 1) {
      await expect(box).toHaveAccessibleDescription('First line Second <b>line</b>');
      await app.expectAccessibleInBothThemes();
    }
    await box.getByRole('button', { name: press }).click();
  }
  await expect(scripts.verdict()).toHaveText('PASSED');
});

test('Escape cancels a MsgBox, and Stop Script ends the run', async () => {
  await start('escape');
  await alert('Check').press('Escape');
  await expect(scripts.verdict()).toHaveText('PASSED');
  await app.page.keyboard.press('F5');
  await alert('Check').getByRole('button', { name: 'Stop Script' }).click();
  await expect(scripts.verdict()).toHaveText('STOPPED');
});

test('InputBox returns a list, a string, or null when cancelled', async () => {
  await start('input');
  const numbers = app.page.getByRole('textbox', { name: 'Numbers to add' });
  await expect(numbers).toHaveValue('1, 2');
  await expect(numbers).toBeFocused();
  await app.page.keyboard.type('7, 0x10\n');
  await app.page.getByRole('textbox', { name: 'Your name' }).fill('Zoë, 3');
  await app.page.getByRole('dialog', { name: 'Name' }).getByRole('button', { name: 'OK' }).click();
  await app.page.getByRole('dialog', { name: 'Last' }).getByRole('button', { name: 'Cancel' }).click();
  await expect(scripts.verdict()).toHaveText('PASSED');
  await expect(scripts.line(/./)).toHaveText(['sum 23', 'name Zoë, 3']);
});

test('Pause waits for Resume, and meanwhile the trace can be used', async () => {
  await start('pauses');
  await expect(alert('Script Paused')).toContainText('at packet 40');
  await alert('Script Paused').getByRole('button', { name: 'Resume' }).click();
  await expect(alert('Script Paused')).toContainText('at packet 657');
  await expect(alert('Script Paused')).toBeInViewport({ ratio: 1 });
  // By its class, since what lies behind a modal has no role.
  const rows = (await app.page.locator('.event-grid').boundingBox())!;
  expect((await alert('Script Paused').boundingBox())!.y).toBeGreaterThan(rows.y + rows.height);
  await alert('Script Paused').getByRole('button', { name: 'Stay Paused' }).click();

  await expect(scripts.selectedEvent()).toContainText(/Pkt\s*657/);
  await expect(scripts.row('pauses')).toContainText('Paused');
  await expect(scripts.line('resumed')).toHaveCount(1);
  await scripts.button('Resume').click();
  await expect(scripts.verdict()).toHaveText('PASSED');
  await expect(scripts.line('resumed')).toHaveCount(2);
});

test('an endless loop holds up neither the window nor other scripts, and Stop ends it', async () => {
  await scripts.run('endless', 'quick');
  await expect(scripts.row('quick')).toContainText('PASSED');
  await expect(scripts.row('endless').getByRole('progressbar')).toBeVisible();
  await scripts.row('endless').click();
  await scripts.line('looping').click();
  await expect(scripts.selectedEvent()).toContainText(/Pkt\s*0/);

  await scripts.button('Stop').click();
  await expect(scripts.verdict()).toHaveText('STOPPED');
  await expect(scripts.line('looping')).toBeVisible();
});

test('a write outside the output folder needs consent', async () => {
  const path = join(app.folder, 'elsewhere', 'dump.txt');
  const consent = alert('Allow the Script to Write Here?');
  await start('writes');
  await expect(consent).toContainText(path);
  await expect(consent.getByRole('button', { name: 'Deny' })).toBeFocused();
  await app.page.keyboard.press('Enter');
  await expect(scripts.line(/(warning|error).*dump\.txt/).first()).toBeVisible();
  expect(existsSync(path)).toBe(false);

  await app.page.keyboard.press('F5');
  await consent.getByRole('button', { name: 'Allow' }).click();
  await expect.poll(() => existsSync(path) && readFileSync(path, 'utf8')).toContain('data');
});

test('a relative path needs none, and ShowInBrowser hands the document to the desktop', async () => {
  const desktopRequests = await app.noteDesktopRequests();
  await scripts.run('shows');
  await expect(scripts.verdict()).toHaveText('PASSED');
  await expect.poll(desktopRequests).toEqual([join(app.folder, 'busproof-output', 'notes.txt')]);
});

test('a script that waits for its trace to load can be stopped, and the trace can be closed', async () => {
  test.skip(process.platform === 'win32', 'A named pipe holds the load open.');
  const { path, pipe } = namedPipe(app, 'live.pcapng');
  await app.open(path);
  await expect(scripts.dialog()).toContainText('on live.pcapng');
  await scripts.run('quick');
  await expect(scripts.verdict()).toHaveText('Queued');
  await scripts.button('Stop').click();
  await expect(scripts.verdict()).toHaveText('STOPPED');

  await app.page.keyboard.press('F5');
  await expect(scripts.verdict()).toHaveText('Queued');
  await app.menu('File', 'Close Trace');
  await expect(scripts.dialog()).toContainText('on drive.pcapng');
  closeSync(pipe);
});

test('closing the trace, and quitting, end scripts that are still running', async () => {
  await scripts.run('endless');
  await expect(scripts.line('looping')).toBeVisible();
  await app.menu('File', 'Close Trace');
  await expect(scripts.button('Stop')).toBeDisabled();
  await app.open(join(app.folder, 'drive.pcapng'));
  await scripts.run('endless');
  await expect(scripts.line('looping')).toBeVisible();
  await app.quit();
});
