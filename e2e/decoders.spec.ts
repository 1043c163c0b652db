import { dirname } from 'node:path';
import { expect, test } from '@playwright/test';
import { keyboardSample } from '../engine/synth/usb2/samples.ts';
import { sharedApp } from './fixtures/app.ts';
import { traceViewIn } from './fixtures/trace-view.ts';

const DECODER = `
set OutputType = "Keys";
set UsbDecodeType = "Endpoint";
set UsbClassCode = 3;

ProcessData()
{
    GetDataWord();
    code = GetDataByte();
    if (code == 0) return Reject();
    AddPayLoadCell("Scan code", Format("<b>%d</b>", code));
}`;

const app = sharedApp((starting) => {
  starting.writeSettings({ scriptFolders: [dirname(starting.write('scripts/keys.dec', DECODER))] });
  return [starting.write('keyboard.pcapng', keyboardSample())];
});

const rowWith = (text: string) =>
  app.page.getByRole('treegrid', { name: 'Events' }).getByRole('row').filter({ hasText: text }).first();
const details = () => app.page.getByRole('region', { name: 'Details' });

test('a class decode is shown in the row and in the details', async () => {
  await rowWith('Get HID report descriptor: Keyboard').click();
  await expect(details()).toContainText('Generic Desktop');
});

test('a decoder in a script folder adds its fields, as text, to the built-in ones', async () => {
  await rowWith('Keys: Scan code <b>').click();
  await expect(details()).toContainText(/Scan code\s*<b>\d+<\/b>/);
  await expect(details()).toContainText('Left Control');
});

test('a decoder that runs away under a filter is named, and the trace goes on', async () => {
  const view = traceViewIn(app);
  const save = (body: string) =>
    app.write('scripts/mine.dec', `set UsbDecodeType = "Endpoint"; ProcessData() { ${body} }`);
  await view.filter('GetHexScriptField("Mine") == 7');
  save('while (1) x = Array(1000000);');
  await expect(view.warnings()).toContainText(/The filter failed.*mine\.dec:1.*endless loop/, { timeout: 60_000 });
  save('\nwhile (1) kept[sizeof(kept)] = Array(1000000);');
  // On a slow machine its time is up first.
  await expect(view.warnings()).toContainText(/mine\.dec:2.*more than (256 MiB|2 s)/, { timeout: 60_000 });
  save('AddCell("Mine", "7");');
  await expect(view.rows('Intr IN').first()).toBeVisible({ timeout: 60_000 });
  await expect(view.warnings()).toBeHidden();
});
