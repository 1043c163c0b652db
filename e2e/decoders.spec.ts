import { dirname } from 'node:path';
import { expect, test } from '@playwright/test';
import { keyboardSample } from '../engine/synth/usb2/samples.ts';
import { sharedApp } from './fixtures/app.ts';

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
