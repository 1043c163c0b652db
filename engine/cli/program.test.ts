import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../build/root.mjs';
import { capturePath, hasCaptures } from '../testing/captures.ts';
import { hasTshark, tsharkFields } from '../testing/programs.ts';
import { parseEndpoint } from './option-values.ts';
import { Workspace } from './testing/workspace.ts';

describe('busproof', () => {
  it('shows its usage without a command, as an error', () => {
    expect(new Workspace().busproof('')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Usage: busproof'),
    });
  });

  it('has every option in its manual', () => {
    const workspace = new Workspace();
    const help = ['run', 'check', 'info', 'list', 'export'].map((name) => workspace.busproof([name, '--help']));
    expect(help.map(({ status }) => status)).toEqual([0, 0, 0, 0, 0]);
    const manual = readFileSync(join(ROOT, 'docs/command-line.md'), 'utf8');
    const options = help.flatMap(({ stdout }) => stdout.match(/--[a-z-]+/g));
    expect(options.filter((option) => !manual.includes(option))).toEqual([]);
  });
});

describe('busproof check', () => {
  it('prints file:line:column: severity: message, and fails only on errors', () => {
    const workspace = new Workspace();
    workspace.script('broken', { top: 'set A = ;' });
    workspace.script('odd', { start: 'ReportTxet("a");' });
    const broken = workspace.busproof('check broken.pevs stalls');
    expect(broken.status).toBe(2);
    expect(broken.stdout).toMatch(
      /^broken\.pevs:2:9: error: .+\n {4}set A = ;\n {12}\^\nChecked 2 scripts: 1 error\.\n$/,
    );
    expect(workspace.busproof('check odd.pevs')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^odd\.pevs:3:\d+: warning: .*ReportText/),
    });
    expect(workspace.json('check odd.pevs --strict')).toMatchObject({
      status: 2,
      scripts: [{ script: 'odd', diagnostics: [{ severity: 'error', line: 3 }] }],
    });
  });
});

describe('busproof info', () => {
  it.skipIf(!hasCaptures || !hasTshark)('agrees with tshark on a real capture', () => {
    const path = capturePath('usb2-wire/mouse.pcap');
    const frames = tsharkFields(path, ['usb.idVendor', 'usb.idProduct']);
    const ids = frames.find((frame) => frame['usb.idVendor']);
    expect(new Workspace().json('info -', { input: readFileSync(path) })).toMatchObject({
      status: 0,
      format: 'pcap',
      counts: { packet: frames.length, splitTransaction: 0 },
      devices: [{ address: 4, vendorId: Number(ids['usb.idVendor']), productId: Number(ids['usb.idProduct']) }],
    });
  });

  it('gives an empty file a plain message', () => {
    const workspace = new Workspace();
    workspace.write('empty.pcap', '');
    expect(workspace.busproof('info empty.pcap')).toEqual({
      status: 2,
      stdout: '',
      stderr: 'busproof: empty.pcap is empty.\n',
    });
  });
});

describe('busproof list', () => {
  it("shows the user's scripts and the shipped ones, with descriptions", () => {
    const workspace = new Workspace();
    workspace.script('mine/a', { top: 'set DecoderDesc = "My own";' });
    expect(workspace.busproof('list mine').stdout).toMatch(/^mine\n {2}a +My own\n.*\nexamples\n.* {2}stalls +Marks/s);
  });
});

describe('busproof export', () => {
  it('keeps the events that the filter matches', () => {
    const workspace = new Workspace();
    const { stdout } = workspace.busproof('export stall.pcap -o - --format jsonl --filter in.Pid==PID_STALL');
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).index),
    ).toEqual([5]);
    const written = workspace.busproof('export stall.pcap -o a.pcapng --level transaction --filter in.Index<2');
    expect(written.stdout).toMatch(/^Wrote a\.pcapng \(pcapng, 4 events/);
    expect(workspace.json('info a.pcapng').counts.packet).toBe(4);
  });

  it('shows a warning that the filter raises while it matches', () => {
    const { stderr } = new Workspace().busproof('export stall.pcap -o a.csv --filter 1/in.Index');
    expect(stderr).toMatch(/--filter.*warning: .*zero/i);
  });

  it.skipIf(!hasCaptures || !hasTshark)("writes an endpoint's payload as tshark sees it", () => {
    const workspace = new Workspace();
    const path = capturePath('usbmon/fx2-programmer.pcap');
    const filter = 'usb.transfer_type == 3 && usb.capdata';
    const frames = tsharkFields(path, ['usb.endpoint_address', 'usb.capdata'], ['-Y', filter]);
    const endpoint = frames[0]['usb.endpoint_address'];
    expect(workspace.busproof(['export', path, '-o', 'a.bin', '--endpoint', endpoint]).status).toBe(0);
    const expected = frames.filter((one) => one['usb.endpoint_address'] === endpoint).map((one) => one['usb.capdata']);
    expect(readFileSync(join(workspace.folder, 'a.bin'), 'hex')).toBe(expected.join(''));
  });

  it.each([
    ['-o a.csv --filter in.Pdi==1', /--filter:1:\d+: error: .*Pid/],
    ['-o a.csv --address 4', /go with --endpoint/],
    ['-o a.csv --format csv --endpoint 1in', /raw payload/],
    ['-o a.xyz', /does not tell the format/],
    ['-o stall.pcap --format pcapng', /stall\.pcap/],
  ])('refuses %s', (options, message) => {
    const { status, stderr } = new Workspace().busproof(`export stall.pcap ${options}`);
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
  });

  it('reads an endpoint in either notation', () => {
    expect(['0x81', '1in', '1 IN', '2out', '2', '129'].map(parseEndpoint)).toEqual([0x81, 0x81, 0x81, 2, 2, 0x81]);
    for (const text of ['16', '0x81out', '0x181', '385', 'in'])
      expect(() => parseEndpoint(text)).toThrow('an endpoint');
  });
});

describe('--decoder', () => {
  const DECODER = `set UsbDecodeType = "Request"; set UsbReqType = "Standard"; set OutputType = "Mine";
    ProcessData() { AddCell("Answer", "42", null); return Complete(); }`;
  const KEYBOARD = join(ROOT, 'dist/samples/keyboard.pcapng');

  it('adds its fields to scripts, to exported rows and to filters', () => {
    const workspace = new Workspace();
    workspace.write('decoders/mine.dec', DECODER);
    workspace.write('a.pcapng', readFileSync(KEYBOARD));
    workspace.script('a', {
      start: 'SendLevelOnly(_XFER);',
      each: 'if (in.Index == 0) NotifyClient(1, [GetHexScriptField("Answer")]);',
    });
    expect(workspace.json('run a.pcapng -s a.pevs --decoder decoders').runs[0].notifications[0].params).toEqual([42]);
    const rows = 'export a.pcapng -o - --format jsonl --level transfer --filter GetHexScriptField("Answer")==42';
    expect(workspace.busproof(`${rows} --decoder decoders/mine.dec`).stdout).toMatch(
      /^\{.*"index":0,.*"summary":"Mine/,
    );
  });

  it('is an error when it does not compile, as `check` on its folder shows', () => {
    const workspace = new Workspace();
    workspace.write('decoders/bad.dec', 'set A = ;');
    for (const args of [
      'check decoders',
      'run clean.pcap -s stalls --decoder decoders/bad.dec',
      'export clean.pcap -o a.csv --decoder decoders',
    ]) {
      const { status, stdout, stderr } = workspace.busproof(args);
      expect([status, stdout + stderr], args).toEqual([2, expect.stringContaining('bad.dec:1:9')]);
    }
  });
});

it.skipIf(!hasCaptures)('passes --signal on to the VCD reader', () => {
  const input = readFileSync(capturePath('usb3-link/polling-lfps.vcd'));
  const { status, stderr } = new Workspace().busproof('run - -s stalls --signal rx_elecidle=nowhere', { input });
  expect([status, stderr]).toEqual([2, expect.stringContaining('nowhere')]);
});
