import { expect, test } from '@playwright/test';
import { sharedApp } from './fixtures/app.ts';
import { copyOfSample, traceViewIn } from './fixtures/trace-view.ts';

const app = sharedApp((starting) => [copyOfSample(starting, 'superspeed-credits.csv')]);
const view = traceViewIn(app);

test('a scrambled symbol dump opens on its transfers', async () => {
  await expect(view.rows("Get string descriptor 2: 'Sample SuperSpeed drive'")).toBeVisible();
  await expect(view.status()).toContainText('PIPE CSV');
});

test('a header packet shows its fields by the names that scripts use', async () => {
  await view.press('Mod+1');
  await view.filter('in.TraceEvent == _USB3_TP_PKT && GetHexPktField("NumP") == 1');
  await view
    .rows(/ACK.*NumP 1/)
    .first()
    .click();
  await expect(app.page.getByRole('tree', { name: 'Fields' })).toContainText(/SubType\s*ACK.*NumP\s*1.*Hseq/);
});
