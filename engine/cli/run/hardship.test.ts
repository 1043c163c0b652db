/** `busproof run` with damaged traces, runaway scripts and outputs that fail. */
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { captureOfDevice } from '../../testing/named-device.ts';
import { pollingCapture, Workspace } from '../testing/workspace.ts';

const FULL_DISK = '/dev/full';
const ENDLESS = 'while (1) {}';

it('shows the damage warning beside every verdict, in every form', () => {
  const workspace = new Workspace();
  workspace.write('cut.pcap', pollingCapture(4).subarray(0, 24 + 36 * 2 + 5));
  workspace.script('a');
  const args = 'run cut.pcap -s stalls -s a.pevs';
  const warning = /damaged at offset 96/g;
  const { status, stdout } = workspace.busproof(`${args} --junit j.xml --html h.html`);
  expect(status).toBe(0);
  expect(stdout.match(/PASSED.*\n +warning: The file is damaged at offset 96/g)).toHaveLength(2);
  expect(
    workspace
      .read('j.xml')
      .split('<testcase')
      .map((one) => one.match(warning)?.length),
  ).toEqual([undefined, 1, 1]);
  expect(workspace.read('h.html').match(/PASSED((?!<\/summary>).)*damaged at offset 96/gs)).toHaveLength(2);
  const overview = workspace.busproof('run cut.pcap -s checks/usb2').stdout;
  expect(overview.match(/(PASSED\w*|NOT_APPLICABLE) .*\[file damaged at offset 96\]/g)).toHaveLength(13);
  const strict = workspace.json(`${args} --strict`);
  expect(strict.status).toBe(2);
  expect(strict.runs.map((run) => JSON.stringify(run.diagnostics).match(warning)?.length)).toEqual([1, 1]);
});

it('keeps escape codes and markup as text', () => {
  const workspace = new Workspace();
  const attack = 'FormatEx("%c[2J%c%c<script>&]]>", 27, 7, 13)';
  workspace.script('a', { each: `ReportText(${attack}); SetMarker(${attack});`, finish: 'ScriptFailed();' });
  for (const traces of ['clean.pcap', 'clean.pcap stall.pcap']) {
    const { stdout } = workspace.busproof(`run ${traces} -s a.pevs --junit j.xml --html h.html`);
    expect(stdout).toContain('\\x1b[2J\\x07\\x0d<script>&]]>');
    for (const document of [stdout, workspace.read('j.xml'), workspace.read('h.html')]) {
      expect(document).not.toMatch(/[^\P{Cc}\n]/u);
    }
  }
  for (const document of [workspace.read('j.xml'), workspace.read('h.html')]) {
    expect(document).toContain('\\x1b[2J\\x07\\x0d&lt;script&gt;&amp;]]&gt;');
    expect(document).not.toContain('<script');
  }
});

it("keeps a device's strings as text", () => {
  const workspace = new Workspace();
  workspace.write('named.pcapng', captureOfDevice('<img src=x>\x1b[2J'));
  workspace.script('a', { start: 'SendLevelOnly(_XFER);', each: 'SetMarker("here");' });
  const shown = [
    'info named.pcapng',
    'export named.pcapng -o - --format csv --level transfer',
    'run named.pcapng -s enumeration-summary -s a.pevs --junit j.xml --html h.html',
  ].map((args) => workspace.busproof(args).stdout);
  const pages = [workspace.read('j.xml'), workspace.read('h.html')];
  for (const text of shown) expect(text).toContain('<img src=x>');
  for (const page of pages) expect([page.includes('&lt;img src=x&gt;'), page.includes('<img')]).toEqual([true, false]);
  expect([...shown, ...pages].join()).not.toContain('\x1b');
});

it('ends an endless loop at the time-out', () => {
  const workspace = new Workspace();
  workspace.script('loop', { start: ENDLESS });
  expect(workspace.json('run clean.pcap -s loop.pevs --timeout 0.2')).toMatchObject({
    status: 2,
    runs: [
      {
        verdict: 'ERROR',
        diagnostics: expect.arrayContaining([
          expect.objectContaining({ message: expect.stringContaining('time-out of 0.2 s') }),
        ]),
      },
    ],
  });
});

it('ends a memory hog and an endless printer alone', () => {
  const workspace = new Workspace();
  const fill = 'row = []; for (j = 0; j < 50000; j++) row[j] = i + j;';
  workspace.script('hog', { start: `all = []; for (i = 0; 1; i++) { ${fill} all[i] = row; }` });
  workspace.script('printer', { start: 'while (1) ReportText("again");' });
  const { status, runs } = workspace.json(
    'run clean.pcap -s hog.pevs -s printer.pevs -s stalls -j 1 --max-memory 32 --max-output 1',
  );
  expect(status).toBe(2);
  expect(runs.map((run) => run.verdict)).toEqual(['ERROR', 'ERROR', 'PASSED']);
  expect(runs[0].diagnostics[0].message).toContain('more than 32 MiB of memory');
  expect(runs[1].diagnostics[0].message).toContain('limit of 1 MiB');
});

it('drops nothing of a script that prints and marks on every event, in a heap smaller than its output', () => {
  const workspace = new Workspace();
  workspace.write('long.pcap', pollingCapture(50_000));
  workspace.script('a', { each: 'text = FormatEx("%-250d", in.Index); ReportText(text); SetMarker(text);' });
  const env = { NODE_OPTIONS: '--max-old-space-size=32' };
  const { status, runs } = workspace.json('run long.pcap -s a.pevs --html h.html', { env });
  expect(status).toBe(0);
  expect([runs[0].output.length, runs[0].markers.length]).toEqual([100_000, 100_000]);
  expect(runs[0].output.findIndex((line, index) => Number(line) !== index)).toBe(-1);
  expect(runs[0].markers.findIndex((marker, index) => marker.index !== index)).toBe(-1);
  expect(workspace.read('h.html')).toMatch(/99,975 more markers.*98,800 lines left out/s);
});

it('makes output that cannot be kept an error', () => {
  const workspace = new Workspace();
  workspace.script('a', { start: 'for (i = 0; i < 50000; i++) ReportText("a line of output");' });
  const missing = join(workspace.folder, 'missing');
  const { status, runs } = workspace.json('run clean.pcap -s a.pevs', { env: { TMPDIR: missing, TEMP: missing } });
  expect([status, runs[0].verdict]).toEqual([2, 'ERROR']);
  expect(runs[0].diagnostics[0].message).toContain('cannot write a temporary file');
});

it.skipIf(!existsSync(FULL_DISK))('makes a full disk an error, for reports and for standard output', () => {
  const workspace = new Workspace();
  expect(workspace.busproof(`run clean.pcap -s stalls --junit ${FULL_DISK}`)).toMatchObject({
    status: 2,
    stderr: `busproof: Cannot write the report ${FULL_DISK}: the disk is full.\n`,
  });
  const full = openSync(FULL_DISK, 'w');
  for (const args of ['run clean.pcap -s stalls --json', 'run clean.pcap -s stalls', 'list']) {
    expect(workspace.busproof(args, { stdio: ['ignore', full, 'pipe'] })).toMatchObject({
      status: 2,
      stderr: 'busproof: Cannot write to standard output: the disk is full.\n',
    });
  }
  closeSync(full);
});

it('ends quietly, and not as a pass, when the reader of its output goes away', async () => {
  const workspace = new Workspace();
  workspace.script('a', { start: 'while (1) ReportText("again");' });
  const { child, status } = workspace.spawn('run clean.pcap -s a.pevs');
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await text(child.stderr)).toBe('');
  expect(await status).toBe(2);
});

it.skipIf(process.platform === 'win32')('stops on Ctrl-C, and still writes its reports', async () => {
  const workspace = new Workspace();
  workspace.script('a', { start: `ReportText("began"); ${ENDLESS}` });
  const { child, status } = workspace.spawn('run clean.pcap -s a.pevs --junit j.xml');
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await text(child.stdout)).toContain('STOPPED  a');
  expect(await status).toBe(2);
  expect(workspace.read('j.xml')).toMatch(/<error type="STOPPED".*<system-out>began/s);
});
