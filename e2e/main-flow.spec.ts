import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { ROOT } from '../build/root.mjs';
import { capturePath, hasCaptures } from '../engine/testing/captures.ts';
import { sharedApp } from './fixtures/app.ts';
import { samplePath, scriptsIn } from './fixtures/scripts.ts';

const app = sharedApp(() => ['--sample']);
const scripts = scriptsIn(app);

function runInTerminal(trace: string) {
  const args = [join(ROOT, 'dist', 'cli.js'), 'run', trace, '-s', 'stalls', '--json'];
  return JSON.parse(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout).runs[0];
}

async function expectFindingsOfTerminal(trace: string) {
  const { verdict, output, markers } = runInTerminal(trace);
  expect(verdict).toBe('FAILED');
  await expect(scripts.verdict()).toHaveText('FAILED');
  await expect(scripts.row('stalls')).toContainText('FAILED');
  await scripts.output().getByRole('button', { name: 'Copy All' }).click();
  await expect.poll(() => app.clipboardText()).toContain(output.join('\n'));

  const { index, text } = markers.at(-1);
  await scripts.line(new RegExp(`Packet ${index}$`)).click();
  await expect(scripts.selectedEvent()).toContainText(new RegExp(`Pkt\\s*${index}.*STALL`));
  await expect(scripts.selectedEvent()).toContainText(text);
}

test('a newcomer only presses Run Scripts, and the failed check comes to the front', async () => {
  await expect(scripts.dialog()).toContainText('The standard checks');
  await scripts.button('Run Scripts').click();
  const results = app.page.getByRole('status', { name: 'Results' });
  await expect(results).toHaveText(/^1 failed \d+ passed/, { timeout: 90_000 });
  await expect(scripts.output().getByRole('tab', { selected: true })).toHaveText('mass-storage');
  await expect(scripts.row('checks')).toContainText('1 problem');
  await scripts.line(/./).first().click();
  await expect(scripts.selectedEvent()).toContainText('Bad dCSWTag');
  await app.menu('Report', 'Clear Results');
  await expect(scripts.output()).toBeHidden();
});

test('on the sample: choose a script, run it, click the finding, and land on the marked packet', async () => {
  await expect(app.page.getByRole('tab', { name: 'flash-drive.pcapng' })).toBeVisible();
  await scripts.row('stalls').click();
  await expect(scripts.dialog().getByRole('region', { name: 'Description' })).toContainText('STALL');
  await scripts.button('Run Scripts').click();
  await expectFindingsOfTerminal(samplePath());
  await app.expectAccessibleInBothThemes();
});

test('the HTML report holds the verdict and the finding', async () => {
  const path = join(app.folder, 'report.html');
  const desktopRequests = await app.noteDesktopRequests();
  await app.answerSaveDialog(path);
  await app.menu('Report', 'Save HTML Report');
  await app.page.getByRole('region', { name: 'Notifications' }).getByRole('button', { name: 'Open' }).click();
  expect(readFileSync(path, 'utf8')).toMatch(/FAILED.*stalls.*STALL from address/s);
  await expect.poll(desktopRequests).toEqual([path]);
});

test('a report is never saved over an open trace', async () => {
  const trace = join(app.userData, 'samples', 'flash-drive.pcapng');
  await app.answerSaveDialog(trace);
  await app.menu('Report', 'Save HTML Report');
  await expect(app.page.getByRole('alert')).toContainText('is an open trace');
  await app.page.getByRole('alert').getByRole('button', { name: 'Dismiss' }).click();
  expect(statSync(trace).size).toBe(statSync(samplePath()).size);
});

test('damage to the trace is stated beside every verdict', async () => {
  // The cut comes before the STALL, so the bare verdict would mislead.
  await app.open(app.write('cut.pcapng', readFileSync(samplePath()).subarray(0, 5001)));
  await expect(app.page.getByRole('tab', { name: 'cut.pcapng', selected: true })).toBeVisible();
  await expect(scripts.row('stalls')).not.toContainText('FAILED');
  await scripts.run('stalls');
  await expect(scripts.verdict()).toContainText('PASSED');

  const damage = /(offset|byte) [\d,]+/;
  await expect(scripts.output().getByRole('note', { name: 'Cautions' })).toContainText(damage);
  await expect(scripts.row('stalls').getByRole('img', { name: damage })).toBeVisible();
  await expect(app.page.getByRole('status', { name: 'Results' }).getByRole('img', { name: damage })).toBeVisible();
});

test('each trace keeps its own results', async () => {
  await app.page.getByRole('tab', { name: 'flash-drive.pcapng' }).click();
  await expect(scripts.verdict()).toHaveText('FAILED');
  await expect(scripts.output().getByRole('note')).toBeHidden();
});

test('on a real capture, by the menu and the keyboard', async () => {
  test.skip(!hasCaptures, 'The real captures are not beside the repository.');
  // A copy, because markers are saved beside the trace.
  const trace = app.write('emf2022-badge.pcap', readFileSync(capturePath('usb2-wire/emf2022-badge.pcap')));
  await app.open(trace);
  await expect(app.page.getByRole('tab', { name: 'emf2022-badge.pcap', selected: true })).toBeVisible();
  await scripts.button('Close').click();
  await app.menu('Report', 'Run Verification Scripts');
  await expect(scripts.dialog().getByRole('searchbox')).toBeFocused();
  await app.page.keyboard.type('examples stalls');
  await app.page.keyboard.press('ArrowDown');
  await app.page.keyboard.press('ArrowDown');
  await expect(scripts.row('stalls')).toBeFocused();
  await app.page.keyboard.press('Enter');
  await expectFindingsOfTerminal(trace);
});
