import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { sharedApp } from './fixtures/app.ts';
import { script, scriptsIn } from './fixtures/scripts.ts';
import { copyOfSample, traceViewIn } from './fixtures/trace-view.ts';

const app = sharedApp((app) => {
  const event = 'if (in.Pid == PID_NAK && ++Naks == 1) { SetMarker("First NAK"); GotoEvent(); }';
  app.write('scripts/naks.pevs', `set Naks = 0;\n${script({ event })}`);
  app.writeSettings({ scriptFolders: [join(app.folder, 'scripts')] });
  return [copyOfSample(app, 'flash-drive.pcapng')];
});
const view = traceViewIn(app);
const fields = () => app.page.getByRole('tree', { name: 'Fields' });
const devices = () => app.page.getByRole('tree', { name: 'Devices' });
const markers = () => app.page.getByRole('listbox', { name: 'Markers' }).getByRole('option');
const markerFile = () => JSON.parse(readFileSync(join(app.folder, 'flash-drive.pcapng.markers.json'), 'utf8'));

test('a trace opens on its transfers, in plain words', async () => {
  await expect(view.rows("Get string descriptor 2: 'Sample flash drive'")).toBeVisible();
  await expect(view.level('Transfers')).toBeChecked();
  await expect(view.level('Splits')).toBeDisabled();
  await expect(view.status()).toContainText(/52 rows.*51 transfers/);
  await expect(view.status().getByRole('progressbar')).toHaveCount(0);
  await expect(view.grid()).toBeFocused();
});

test('a row expands by keyboard, and the selection survives a change of level', async () => {
  await app.press('ArrowDown', 'ArrowDown', 'ArrowRight');
  await expect(view.selected()).toHaveAttribute('aria-expanded', 'true');
  await app.press('ArrowRight', 'ArrowRight', 'ArrowDown', 'ArrowDown');
  await expect(view.selected()).toContainText(/DATA0.*Set address 5/);
  await expect(view.selected()).toHaveAttribute('aria-level', '3');
  const packet = (await view.selected().getByRole('gridcell').first().getAttribute('title'))!;

  await app.press('Mod+2');
  await expect(view.selected()).toContainText(/SETUP.*Set address 5/);
  await app.page.getByRole('radiogroup', { name: 'Level' }).getByText('Packets').click();
  await view.expectSelected(packet);
  await app.press('Mod+4');
  await view.expectSelected(packet);
  await view.grid().press('ArrowLeft');
  await app.press('ArrowLeft', 'ArrowLeft', 'ArrowLeft');
  await view.expectSelected('Transfer 1');
  await expect(view.selected()).toHaveAttribute('aria-expanded', 'false');
});

test('one click shows or hides each kind of noise', async () => {
  await app.press('Mod+1');
  for (const [name, filter, text] of [
    ['Hide SOF', 'in.Pid == PID_SOF', /SOF.*Frame/],
    ['Hide NAK Polling', 'in.Pid == PID_NAK', /NAK.*Not ready/],
    ['Hide Link Noise', 'in.Index < 9', /Chirp K/],
  ] as const) {
    await view.filter(filter);
    await expect(view.button(name)).toHaveAttribute('aria-pressed', 'true');
    await expect(view.rows(text)).toHaveCount(0);
    await view.button(name).click();
    await expect(view.rows(text).first()).toBeVisible();
    await view.button(name).click();
    await expect(view.rows(text)).toHaveCount(0);
  }
});

test('the filter box explains a mistake and an empty result', async () => {
  await app.press('Mod+4');
  await view.filter('in.Adr == 5');
  await expect(view.filterBox()).toHaveAccessibleDescription(/Addr/);
  await view.filter('in.Pid == PID_STALL');
  await expect(app.page.getByText('No transfer that is not hidden matches the filter.')).toBeVisible();
  await view.button('Show Packets').click();
  await expect(view.rows()).toHaveText([/STALL/]);
  await view.button('Clear Filter').click();
  await app.press('Mod+4');
  await view.expectSelected('Transfer 1');
});

test('devices show their descriptors, and can be hidden by endpoint or whole', async () => {
  await devices()
    .getByRole('treeitem', { name: /^Endpoint 0/ })
    .click();
  await app.press('Space');
  await expect(devices().getByRole('treeitem', { name: /^Endpoint 0/ })).not.toBeChecked();
  await expect(view.rows('Control')).toHaveCount(0);
  await app.press('Space', 'Home', 'Space');
  await expect(view.rows()).toHaveText([/Bus reset/]);
  await app.press('Space');

  await devices()
    .getByRole('treeitem', { name: /^Device descriptor/ })
    .click();
  await app.press('ArrowRight', 'ArrowDown');
  await expect(devices().getByRole('treeitem', { selected: true })).toHaveText('bLength 18');
  await app.press('Enter');
  await view.expectSelected('Transfer 2');

  await view.rows('Command: INQUIRY').click({ button: 'right' });
  await app.page.getByRole('menuitem', { name: 'Show Only This Endpoint' }).click();
  await expect(view.rows(/Control|Bulk IN/)).toHaveCount(0);
  await view.selected().click({ button: 'right' });
  await app.page.getByRole('menuitem', { name: 'Show Only This Device' }).click();
  await expect(view.rows('Bulk IN').first()).toBeVisible();
});

test('fields and bytes point at each other', async () => {
  await view.goTo('2');
  const bytes = app.page.getByRole('table', { name: 'Bytes' });
  await fields()
    .getByRole('treeitem', { name: /^wLength/ })
    .click();
  await expect(bytes.getByRole('cell').getByRole('mark')).toHaveText(['12', '00', '·', '·']);
  await bytes.getByRole('row').nth(2).getByText('09', { exact: true }).click();
  await expect(fields().getByRole('treeitem', { selected: true })).toContainText(/idVendor.*1209/);
  await view.selected().click();
  await app.press('Mod+C');
  await expect.poll(() => app.clipboardText()).toMatch(/^Transfer 2\t[\d.]+\t5\.0\tControl\tGet device descriptor/);
});

test('find, go to, next error, back and forward', async () => {
  const box = app.page.getByRole('textbox', { name: 'Find', exact: true });
  await app.press('Mod+F');
  await box.fill('read capacity');
  await app.press('Enter');
  await view.expectSelected('Transfer 15');
  await app.press('F3');
  await view.expectSelected('Transfer 16');
  await app.page.getByRole('radio', { name: 'Hex bytes' }).check();
  await box.fill('42 6c 6f 63 6b 20 36 34');
  await box.press('Enter');
  await view.expectSelected('Transfer 37');
  await box.fill('de ad be ef');
  await box.press('Enter');
  await expect(app.page.getByRole('search', { name: 'Find in trace' })).toContainText('Not found');
  await app.press('Escape', 'F4');
  await expect(view.selected()).toContainText('STALL');

  await view.goTo('0 ms');
  await view.expectSelected('Packet 0');
  await app.press('Alt+ArrowLeft');
  await view.expectSelected('Transfer 40');
  await view.button('Back').click();
  await view.expectSelected('Transfer 37');
  await view.button('Forward').click();
  await view.expectSelected('Transfer 40');

  await app.press('Mod+G');
  await app.page.getByRole('textbox', { name: 'Index or time' }).fill('999');
  await app.press('Enter');
  await expect(app.page.getByRole('dialog', { name: 'Go To' })).toContainText('The last transfer is 50.');
  await app.press('Escape');
});

test('times are relative, delta or from a reference', async () => {
  const time = () => view.selected().getByRole('gridcell').nth(1);
  await expect(time()).toHaveText(/^0\.0[1-9]\d \d{3} \d{3}$/);
  await view.grid().getByRole('button', { name: 'Time (s)' }).click();
  await app.page.getByRole('menuitemcheckbox', { name: 'Delta Time' }).click();
  await expect(time()).toHaveText(/^\+0\.000 /);
  await app.menu('View', 'Time', 'Count Time from This Event');
  await expect(time()).toHaveText('0.000 000 000');
  await app.menu('View', 'Time', 'Count Time from the Start');
});

test('the timeline zooms, and a click on an error goes there', async () => {
  const timeline = app.page.getByRole('region', { name: 'Timeline' });
  const lane = timeline.getByRole('img', { name: /^5\.1 IN.* 1 error$/ });
  await view.goTo('0');
  const error = (await lane.locator('.errors').boundingBox())!;
  await app.page.mouse.click(error.x + error.width / 2, error.y + error.height / 2);
  await expect(view.selected()).toContainText(/IN.*STALL/);

  const whole = (await timeline.getByRole('group').getAttribute('aria-label'))!;
  await app.page.mouse.wheel(0, -450);
  await expect(timeline.getByRole('group')).not.toHaveAccessibleName(whole);
  await expect(timeline.getByRole('img', { name: /^Bus.*: 0 events/ })).toBeVisible();
  await expect(lane).toBeVisible();
  await view.button('Show Whole Trace').click();
  await expect(timeline.getByRole('group')).toHaveAccessibleName(whole);
});

test('a drag pans the timeline with the pointer, and selects nothing', async () => {
  const timeline = app.page.getByRole('region', { name: 'Timeline' });
  const error = timeline.getByRole('img', { name: /^5\.1 IN.* 1 error$/ }).locator('.errors');
  const whole = (await timeline.getByRole('group').getAttribute('aria-label'))!;
  await view.button('Zoom In on Timeline').click();
  await expect(timeline.getByRole('group')).not.toHaveAccessibleName(whole);
  const cursorX = async () => (await timeline.locator('.cursor').boundingBox())!.x;
  const [x, { y }] = [await cursorX(), (await error.boundingBox())!];

  await app.page.mouse.move(x - 100, y + 2);
  await app.page.mouse.down();
  await app.page.mouse.move(x - 70, y + 2, { steps: 3 });
  await app.page.mouse.up();
  // With the button up, the timeline stays where it is.
  await app.page.mouse.move(x, y + 2);
  await expect.poll(cursorX).toBeCloseTo(x + 30, 0);
  await view.button('Show Whole Trace').click();
  await expect(timeline.getByRole('group')).toHaveAccessibleName(whole);
  await expect(view.selected()).toContainText(/IN.*STALL/);
});

test("the user's markers are listed, stepped through and saved", async () => {
  for (const [transfer, note] of [
    ['30', '<b>late</b>'],
    ['4', 'early'],
  ]) {
    await view.goTo(transfer);
    await view.mark(note);
  }
  await app.page.getByRole('tab', { name: 'Markers (2)' }).click();
  await expect(markers()).toHaveText([/early/, /<b>late<\/b>/]);
  await app.press('F2');
  await view.expectSelected('Transfer 30');
  await app.press('Shift+F2');
  await view.expectSelected('Transfer 4');
  await app.expectAccessibleInBothThemes();

  await markers().last().click();
  await expect(markers().last()).toHaveAttribute('aria-selected', 'true');
  await app.press('Delete');
  await expect(markers()).toHaveText([/early/]);
  expect(markerFile().groups).toEqual([{ omitted: 0, markers: [{ level: 3, index: 4, text: 'early' }] }]);
});

async function exportAs(format: string, name: string) {
  await app.answerSaveDialog(join(app.folder, name));
  await app.menu('File', 'Export');
  await app.page.getByRole('radio', { name: format }).check();
  await view.button('Export…').click();
  const notice = app.page.getByRole('region', { name: 'Notifications' }).getByText(`to ${name}.`);
  return { notice: await notice.textContent(), bytes: readFileSync(join(app.folder, name)) };
}

test('every kind of export honours the filter', async () => {
  await view.filter('in.PayloadLength == 31');
  await expect(view.status()).toContainText('14 rows');
  await view.rows('Command: INQUIRY').click();
  const csv = await exportAs('CSV', 'commands.csv');
  expect(csv.notice).toContain('Exported 14 events');
  expect(String(csv.bytes).match(/Command: /g)).toHaveLength(14);
  expect(String((await exportAs('JSON lines', 'commands.jsonl')).bytes).match(/^\{.*Command: /gm)).toHaveLength(14);
  expect((await exportAs('Endpoint payload', 'commands.bin')).bytes.toString('latin1')).toMatch(/^(USBC.{27}){14}$/s);

  await exportAs('pcapng', 'commands.pcapng');
  await app.open(join(app.folder, 'commands.pcapng'));
  await expect(view.status()).toContainText('14 transactions');
  await app.menu('File', 'Close Trace');
});

test("GotoEvent reveals a hidden packet, and a rerun replaces the script's markers", async () => {
  const scripts = scriptsIn(app);
  await scripts.run('naks');
  await expect(view.selected()).toContainText(/NAK.*First NAK/);
  await expect(view.grid().getByRole('img', { name: 'Hidden by the filter' }).first()).toBeVisible();
  await expect(view.level('Transfers')).toBeChecked();

  // The last row on screen stays there when the output opens.
  await app.menu('View', 'Show Everything');
  await app.press('Mod+J');
  await expect(scripts.output()).toBeHidden();
  await view.goTo('packet 805');
  await view.expectSelected('Packet 805');
  await app.press('Mod+J');
  await expect(scripts.output()).toBeVisible();
  await expect(view.selected()).toBeInViewport({ ratio: 0.9 });

  app.write('scripts/naks.pevs', script({ event: 'if (in.Pid == PID_STALL) SetMarker("The STALL");' }));
  await scripts.run('naks');
  await expect(markers()).toHaveText([/early/, /The STALL.*naks\.pevs/]);

  await app.start([join(app.folder, 'flash-drive.pcapng')]);
  await expect(markers()).toHaveText([/early/, /The STALL/]);
});
