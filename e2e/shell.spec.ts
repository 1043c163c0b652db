import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { sharedApp } from './fixtures/app.ts';
import { samplePath, script, scriptsIn } from './fixtures/scripts.ts';

const app = sharedApp();
const scripts = scriptsIn(app);
const traceTabs = () => app.page.getByRole('tablist', { name: 'Traces' }).getByRole('tab');
const copyOfSample = (name: string) => app.write(name, readFileSync(samplePath('keyboard.pcapng')));

async function drop(...files: string[]) {
  const session = await app.page.context().newCDPSession(app.page);
  const drag = { x: 600, y: 300, data: { items: [], files, dragOperationsMask: 1 } };
  await session.send('Input.dispatchDragEvent', { type: 'dragEnter', ...drag });
  await session.send('Input.dispatchDragEvent', { type: 'dragOver', ...drag });
  await expect(app.page.getByText('Drop to open')).toBeVisible();
  await session.send('Input.dispatchDragEvent', { type: 'drop', ...drag });
}

test('without a trace, the dialog says what is missing', async () => {
  await scripts.select('stalls');
  await expect(scripts.dialog()).toContainText('Open a trace to run scripts on it');
  await expect(scripts.button('Run Scripts')).toBeDisabled();
});

test('the welcome screen opens a sample', async () => {
  const sample = app.page.getByRole('region', { name: 'Samples' }).getByRole('button', { name: 'Serial adapter' });
  await expect(sample).toBeVisible();
  await app.expectAccessibleInBothThemes();
  await sample.click();
  await expect(app.page).toHaveTitle('serial-adapter.pcapng – Busproof');
  await expect(app.page.getByRole('treegrid', { name: 'Events' })).toBeVisible();
});

test('the palette runs a command', async () => {
  await app.page.keyboard.press('ControlOrMeta+Shift+P');
  await expect(app.page.getByRole('menuitem', { name: 'Report: Run Scripts' })).toBeVisible();
  await app.expectAccessibleInBothThemes();
  await app.page.keyboard.type('theme dark');
  await expect(app.page.getByRole('menuitem')).toHaveText(['Theme: Dark']);
  await app.page.keyboard.press('Enter');
  await expect(app.page.locator('html')).toHaveAttribute('data-theme', 'dark');
});

test('dropped traces open, and a dropped folder joins the script list', async () => {
  app.write('dropped/visitor.pevs', script({}));
  await drop(copyOfSample('one.pcapng'), copyOfSample('twö 2.pcapng'), join(app.folder, 'dropped'));
  await expect(traceTabs()).toHaveText(['serial-adapter.pcapng', 'one.pcapng', 'twö 2.pcapng']);
  await expect(scripts.row('visitor')).toBeVisible();
});

test('a closed trace comes back from the recent files', async () => {
  await expect(app.page.getByRole('treegrid', { name: 'Events' }).getByRole('gridcell').first()).toBeVisible();
  await app.menu('File', 'Close Trace');
  await expect(traceTabs()).toHaveCount(2);
  await app.menu('File', 'Open Recent', join(app.folder, 'twö 2.pcapng'));
  await expect(traceTabs()).toHaveCount(3);
});

test('F6 moves between the panes, and Escape closes the dialog', async () => {
  const events = app.page.getByRole('treegrid', { name: 'Events' });
  await expect(events).toBeVisible();
  await scripts.select('visitor');
  await app.page.keyboard.press('F6');
  await expect(events).toBeFocused();
  await app.page.keyboard.press('Shift+F6');
  await expect(scripts.row('visitor')).toBeFocused();
  await app.page.keyboard.press('Escape');
  await expect(scripts.dialog()).toBeHidden();
  await expect(events).toBeFocused();
});

test('a second start hands its trace to the open window', async () => {
  copyOfSample('second.pcapng');
  const { executablePath, args } = app.commandLine(['second.pcapng']);
  spawnSync(executablePath, args, { cwd: app.folder, timeout: 60_000, stdio: 'ignore' });
  await expect(app.page).toHaveTitle('second.pcapng – Busproof');
});

test('the page is sandboxed, and runs no script but its own', async () => {
  expect(await app.page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);
  const preferences = await app.inMain(({ BrowserWindow }) =>
    Reflect.apply(
      Reflect.get(BrowserWindow.getAllWindows()[0].webContents, 'getLastWebPreferences'),
      BrowserWindow.getAllWindows()[0].webContents,
      [],
    ),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });

  const violated = await app.page.evaluate(() => {
    const violation = new Promise((resolve) => {
      document.addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective), {
        once: true,
      });
    });
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'document.title = "ran"' }));
    return violation;
  });
  expect(violated).toBe('script-src-elem');
});

test('the page cannot fetch, navigate or open a window', async () => {
  const server = createServer((_request, response) => response.end());
  let connections = 0;
  server.on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  try {
    expect(await app.page.evaluate((url) => fetch(url).then(String, () => 'refused'), url)).toBe('refused');
    expect(await app.page.evaluate((url) => window.open(url), url)).toBeNull();
    // From the main process, since Playwright would wait for ever for the navigation to end.
    const navigation = await app.inMain(({ BrowserWindow }, url) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      return new Promise((resolve) => {
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented ? 'denied' : 'allowed'));
        void webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
      });
    }, url);
    expect(navigation).toBe('denied');
    expect(connections).toBe(0);
  } finally {
    server.close();
  }
  await app.start();
});

test('the main process refuses unknown requests and invalid arguments', async () => {
  const invalid = { error: expect.stringContaining('Invalid arguments') };
  expect(await app.request('constructor', {})).toEqual({ error: 'There is no request called constructor.' });
  expect(await app.request('shell.openFiles', ['relative.pcap'])).toEqual(invalid);
  expect(await app.request('runs.start', { traceId: '1', scriptPaths: [] })).toEqual(invalid);
  expect(await app.request('settings.update', { unknown: true })).toEqual(invalid);
  expect(await app.request('library.editExternally', [{ file: join(app.folder, 'program.sh') }])).toEqual(invalid);
});

test('the traces, the dialog, its selection and width, the window size and the theme are restored', async () => {
  await expect(traceTabs()).toHaveCount(4);
  await scripts.select('visitor');
  await traceTabs().nth(1).click();
  await app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1100, 700));
  await expect.poll(() => app.page.evaluate('innerWidth')).toBe(1100);
  const widthOfDialog = async () => Math.round((await scripts.dialog().boundingBox())!.width);
  const before = await widthOfDialog();
  await app.page.getByRole('separator', { name: 'Resize scripts and documents' }).press('ArrowRight');
  await expect.poll(widthOfDialog).toBeGreaterThan(before);
  const width = await widthOfDialog();

  await app.start();
  await expect(traceTabs()).toHaveText(['serial-adapter.pcapng', 'one.pcapng', 'twö 2.pcapng', 'second.pcapng']);
  await expect(app.page).toHaveTitle('one.pcapng – Busproof');
  await expect(scripts.row('visitor')).toHaveAttribute('aria-selected', 'true');
  await expect(app.page.locator('html')).toHaveAttribute('data-theme', 'dark');
  expect(await app.page.evaluate('innerWidth')).toBe(1100);
  expect(await widthOfDialog()).toBe(width);
});
