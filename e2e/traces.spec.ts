import { closeSync, constants, readdirSync, readFileSync, readSync, renameSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { orUndefined } from '../engine/common/errors.ts';
import { attach } from '../engine/synth/usb2/samples.ts';
import { driveSession } from '../engine/synth/usb3/samples.ts';
import { pipeVcd } from '../engine/synth/usb3/dumps.ts';
import { Usb3Link } from '../engine/synth/usb3/link.ts';
import { capturePath, hasCaptures } from '../engine/testing/captures.ts';
import { Speed } from '../engine/trace/vocabulary.ts';
import { sharedApp } from './fixtures/app.ts';
import { namedPipe } from './fixtures/named-pipe.ts';
import { samplePath } from './fixtures/scripts.ts';
import { copyOfSample, traceViewIn } from './fixtures/trace-view.ts';

const app = sharedApp();
const view = traceViewIn(app);
const tabs = () => app.page.getByRole('tablist', { name: 'Traces' }).getByRole('tab');

async function resize(width: number) {
  await app.inMain(({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setSize(to, 800), width);
  await expect.poll(() => app.page.evaluate('innerWidth')).toBe(width);
}

test('each open trace keeps its own place', async () => {
  const keyboard = copyOfSample(app, 'keyboard.pcapng');
  await app.open(keyboard);
  await view.goTo('5');
  await app.open(copyOfSample(app, 'serial-adapter.pcapng'));
  await expect(view.rows('Wrong data toggle')).toBeVisible();
  await app.open(keyboard);
  await view.expectSelected('Transfer 5');
  await expect(tabs()).toHaveText(['keyboard.pcapng', 'serial-adapter.pcapng']);
  await app.press('Mod+W');
  await expect(tabs()).toHaveText(['serial-adapter.pcapng']);
});

test('in a narrow window the side pane gives way to the rows, until it is asked for', async () => {
  const side = app.page.getByRole('tablist', { name: 'Side pane' });
  await resize(800);
  await app.menu('Report', 'Run Verification Scripts');
  await expect(side).toBeHidden();
  await app.press('Mod+Shift+M');
  await expect(side.getByRole('tab', { name: 'Markers', selected: true })).toBeVisible();
  await resize(1280);
});

test('a file that is no capture says so, and one that is cut short shows a warning', async () => {
  await app.open(app.write('notes.pcap', 'These are notes.'));
  await expect(app.page.getByRole('heading', { name: 'notes.pcap cannot be opened' })).toBeVisible();
  await app.expectAccessible();
  app.write('notes.pcap', readFileSync(samplePath()).subarray(0, 30_001));
  await view.button('Try Again').click();
  await expect(view.warnings()).toContainText(/damaged at offset \d+/);
  await expect(view.rows('Set address 5')).toBeVisible();
  await view.button('Hide Warnings').click();
  await view.button('1 warning').click();
  await expect(view.warnings()).toBeVisible();
});

test("markers go to the app's own folder when the trace's takes no file", async () => {
  test.skip(process.platform === 'win32', 'The folder of an open file cannot be moved.');
  await app.open(app.write('card/drive.pcapng', readFileSync(samplePath())));
  await expect(view.status()).toContainText('51 transfers');
  await view.rows('Set address 5').click();
  // Permissions would not stop root, so a file takes the folder's place.
  renameSync(join(app.folder, 'card'), join(app.folder, 'ejected'));
  app.write('card', '');
  await view.mark('kept');
  await expect(view.warnings()).toContainText(`Markers are saved in ${join(app.userData, 'markers')}`);
  const [name] = readdirSync(join(app.userData, 'markers'));
  expect(readFileSync(join(app.userData, 'markers', name), 'utf8')).toContain('kept');
});

test("the user chooses a VCD file's signals where their names do not tell", async () => {
  const vcd = pipeVcd(driveSession(new Usb3Link()).wire)
    .replace(' TxData ', ' lane_a ')
    .replace(' RxData ', ' lane_b ');
  await app.open(app.write('link.vcd', vcd));
  await app.page.getByRole('combobox', { name: /^tx_data / }).selectOption('phy.lane_a');
  await app.page.getByRole('combobox', { name: /^rx_data / }).selectOption('phy.lane_b');
  await view.button('Open with These Signals').click();
  await app.menu('File', 'Choose VCD Signals');
  await expect(app.page.getByRole('combobox', { name: /^tx_data / })).toHaveValue('phy.lane_a');
  await view.button('Open with These Signals').click();
  await expect(view.rows('Get BOS descriptor').first()).toBeVisible();

  await app.press('Mod+1');
  await view.rows('→ DP').first().click();
  await expect(app.page.getByRole('tree', { name: 'Fields' })).toContainText('SeqN');
  await view.goTo('0');
  await view.button('Hide Idle').click();
  await expect(view.rows('Electrical idle').nth(5)).toBeVisible();
  await view.button('Hide Idle').click();
});

test('a scrambled USB 3 symbol dump shows the fields of a header by the names that scripts use', async () => {
  await app.open(copyOfSample(app, 'superspeed-credits.csv'));
  await expect(view.status()).toContainText('PIPE CSV');
  await expect(view.rows("Get string descriptor 2: 'Sample SuperSpeed drive'")).toBeVisible();
  await app.press('Mod+1');
  await view.filter('in.TraceEvent == _USB3_TP_PKT && GetHexPktField("NumP") == 1');
  await view
    .rows(/ACK.*NumP 1/)
    .first()
    .click();
  await expect(app.page.getByRole('tree', { name: 'Fields' })).toContainText(/SubType\s*ACK.*NumP\s*1.*Hseq/);
});

test('the tab in front stays in view when the window gets narrower', async () => {
  await resize(800);
  await expect(tabs().first()).not.toBeInViewport();
  await expect(tabs().last()).toBeInViewport({ ratio: 0.9 });
  await resize(1280);
});

test('a real split capture expands down to its packets', async () => {
  test.skip(!hasCaptures, 'The real captures are absent.');
  await app.open(capturePath('usb2-wire/split-enum.pcap'));
  await view.rows('Set address 14').click();
  await app.press('Mod+3');
  await expect(view.selected()).toContainText('Set address 14, via hub 12 port 2');
  await app.press('Shift+ArrowRight');
  await expect(view.rows('SSPLIT')).toContainText('Start split via hub 12 port 2');
});

test('a real host-side capture has transfers only, and tells the time of day', async () => {
  test.skip(!hasCaptures, 'The real captures are absent.');
  await app.open(capturePath('usbmon/keyboard.pcapng'));
  await expect(view.status()).toContainText('usbmon');
  await expect(view.level('Packets')).toBeDisabled();
  await expect(view.rows('Intr IN').first()).toBeVisible();
  await app.menu('View', 'Time', 'Absolute Time');
  // As tshark gives the first record's time in UTC.
  await expect(view.selected()).toContainText('23:01:14.037 327');
});

test('rows show while a load goes on, and it can be cancelled', async () => {
  test.skip(process.platform === 'win32', 'A named pipe holds the load open.');
  const { path, pipe } = namedPipe(app, 'live.pcapng');
  await app.open(path);
  await expect(tabs().last()).toHaveText('live.pcapng');
  const port = attach({ speed: Speed.High });
  port.wire.skipFrames(70_000);
  writeSync(pipe, port.wire.finish());
  await expect(view.rows('Bus reset')).toBeVisible();
  await expect(view.status().getByRole('progressbar', { name: 'Loading' })).toBeVisible();
  await view.button('Cancel Loading').click();
  await expect(tabs().filter({ hasText: 'live.pcapng' })).toHaveCount(0);
  closeSync(pipe);
});

test("scrolling reaches every row of a list that is beyond the browser's height limit", async () => {
  const port = attach({ speed: Speed.High });
  port.wire.skipFrames(1_600_000);
  const last = port.wire.nextIndex - 1;
  await app.open(app.write('frames.pcapng', port.wire.finish()));
  await expect(view.status()).toContainText(`${(last + 1).toLocaleString('en')} packets`);
  await view.button('Hide SOF').click();
  await expect(view.status()).toContainText(/1,600,\d+ rows/);

  const track = (await app.page.getByRole('scrollbar', { name: 'Scroll Events' }).boundingBox())!;
  await app.page.mouse.click(track.x + 5, track.y + track.height - 2);
  await expect(view.rows().last()).toContainText(`Pkt ${last}`);
  await view.goTo('packet 1555555');
  const firstRow = async () => Number(await view.rows().first().getAttribute('aria-rowindex'));
  const before = await firstRow();
  await view.selected().hover();
  await app.page.mouse.wheel(0, 22);
  await expect.poll(firstRow).toBe(before + 1);
  await app.press('End', 'ArrowUp');
  await view.expectSelected(`Packet ${last - 1}`);
});

test('a search can be cancelled, and its answer then moves nothing', async () => {
  // The trace's worker gets the search only together with its cancelling.
  await app.inMain(() => {
    const threads = process.getBuiltinModule?.('worker_threads') ?? process.mainModule!.require('worker_threads');
    const { prototype } = threads.Worker;
    const post = prototype.postMessage;
    let held: unknown;
    prototype.postMessage = function (message, ...rest) {
      if (message.name === 'trace.find') return void (held = message);
      if (message.name === 'trace.cancelFind') {
        prototype.postMessage = post;
        if (held) post.call(this, held);
      }
      post.call(this, message, ...rest);
    };
  });
  await view.goTo('packet 1000');
  await app.press('Mod+F');
  await app.page.getByRole('textbox', { name: 'Find', exact: true }).fill('SOF');
  await app.press('Enter');
  await view.button('Cancel Searching').click();
  await expect(view.status().getByRole('progressbar')).toBeHidden();
  await view.grid().press('ArrowUp');
  await view.expectSelected('Packet 999');
  await app.press('F3');
  await view.expectSelected('Packet 1000');
});

test('an export can be cancelled', async () => {
  test.skip(process.platform === 'win32', 'A named pipe holds the export back.');
  const { path, pipe } = namedPipe(app, 'frames.csv', constants.O_NONBLOCK);
  // At a pipeful for each look, the 1.6 million rows would outlast any time limit here.
  const isExporting = () => {
    orUndefined(() => readSync(pipe, Buffer.alloc(1 << 16)));
    return view.status().getByRole('progressbar', { name: 'Exporting' }).isVisible();
  };
  await app.answerSaveDialog(path);
  await app.menu('File', 'Export');
  await app.page.getByRole('radio', { name: 'CSV' }).check();
  await view.button('Export…').click();
  await expect.poll(isExporting, { intervals: [50] }).toBe(true);
  await view.button('Cancel Exporting').click();
  await expect.poll(isExporting, { intervals: [50] }).toBe(false);
  closeSync(pipe);
  await expect(app.page.getByText(/Exported|frames\.csv/)).toHaveCount(0);
  await app.menu('File', 'Export');
  await expect(app.page.getByRole('dialog', { name: 'Export' })).toBeVisible();
});
