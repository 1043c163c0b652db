// `npm run screenshots` retakes the pictures in docs/images from the real app.
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { ROOT } from '../../build/root.mjs';
import { sharedApp } from '../fixtures/app.ts';
import { scriptsIn } from '../fixtures/scripts.ts';

const app = sharedApp((app) => app.writeSettings({ theme: 'light' }));
const scripts = scriptsIn(app);

async function shoot(name: string) {
  await app.page.mouse.move(640, 4);
  await app.page.screenshot({ path: join(ROOT, 'docs', 'images', `${name}.png`), animations: 'disabled' });
}

test('the tour', async () => {
  await expect(app.page.getByRole('region', { name: 'Samples' })).toContainText('Flash drive');
  await shoot('welcome');

  await app.page.getByRole('button', { name: 'Flash drive' }).click();
  await app.page.getByRole('button', { name: 'Run Verification Scripts' }).click();
  await expect(scripts.row('checks')).toBeVisible();
  await scripts.button('Run Scripts').click();
  await expect(scripts.verdict()).toHaveText('FAILED');
  await expect(scripts.button('Stop')).toBeDisabled();
  await scripts.row((await scripts.output().getByRole('tab', { selected: true }).textContent())!).click();
  await scripts
    .line(/(Packet|Transaction|Transfer) \d+$/)
    .first()
    .click();
  await expect(scripts.selectedEvent()).toBeVisible();
  await shoot('main-window');

  await app.menu('View', 'Theme', 'Dark');
  await app.menu('View', 'Command Palette');
  await app.page.getByRole('searchbox', { name: 'Command' }).fill('report');
  await shoot('palette-dark');
  await app.page.getByRole('menuitem', { name: 'Run Verification Scripts' }).click();

  await app.menu('View', 'Theme', 'Light');
  await app.menu('File', 'Settings');
  await expect(app.page.getByRole('dialog', { name: 'Settings' })).toBeVisible();
  await shoot('settings');
});
