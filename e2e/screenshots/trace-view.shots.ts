import { join } from 'node:path';
import { test } from '@playwright/test';
import { ROOT } from '../../build/root.mjs';
import { sharedApp } from '../fixtures/app.ts';
import { copyOfSample, traceViewIn } from '../fixtures/trace-view.ts';

const app = sharedApp((app) => {
  app.writeSettings({ theme: 'light' });
  return [copyOfSample(app, 'flash-drive.pcapng')];
});
const view = traceViewIn(app);

test('the trace view', async () => {
  await view.goTo('40');
  await app.press('Shift+ArrowRight');
  await view.mark('Read past the end');
  await view.rows('Bad dCSWTag').click();
  await app.page.getByRole('treeitem', { name: /^dCSWTag/ }).click();
  await app.page.mouse.move(640, 4);
  await app.page.screenshot({ path: join(ROOT, 'docs', 'images', 'trace-view.png'), animations: 'disabled' });
});
