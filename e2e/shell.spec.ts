import { expect, test } from '@playwright/test';
import { sharedApp } from './fixtures/app.ts';

const app = sharedApp();

test('the palette finds a command', async () => {
  await app.menu('View', 'Command Palette');
  await app.page.getByRole('searchbox', { name: 'Command' }).fill('open');
  await expect(app.page.getByRole('menuitem', { name: 'File: Open' })).toBeVisible();
  await app.expectAccessible();
});
