import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { DIST } from '../build/root.mjs';
import { sharedApp } from './fixtures/app.ts';

const app = sharedApp();

test('the HTML report shows a finding in context, and is accessible', async () => {
  const report = join(app.folder, 'report.html');
  const traces = ['flash-drive.pcapng', 'superspeed-credits.csv'];
  const args = [join(DIST, 'cli.js'), 'run', ...traces, '-s', 'checks', '-s', 'stalls', '--html', report];
  expect(spawnSync(process.execPath, [...args, '--out-dir', app.folder], { cwd: join(DIST, 'samples') }).status).toBe(
    1,
  );

  // A window of its own stands in for the user's browser.
  const opened = app.electron.waitForEvent('window');
  await app.inMain(({ BrowserWindow }, path) => {
    void new BrowserWindow({ width: 1200, height: 900, webPreferences: { partition: 'report' } }).loadFile(path);
  }, report);
  app.page = await opened;

  const stalls = app.page.locator('#trace-0 .run', { has: app.page.getByText('stalls', { exact: true }) });
  await expect(stalls.locator('tr.marked')).toContainText('STALL');
  await expect(stalls.locator('tr.marked')).toBeVisible();
  await expect(app.page.getByRole('img', { name: 'stalls over time' })).toBeVisible();
  await app.page.screenshot({ path: test.info().outputPath('report.png'), fullPage: true });
  for (const colorScheme of ['light', 'dark'] as const) {
    await app.page.emulateMedia({ colorScheme });
    await app.expectAccessible();
  }
});
