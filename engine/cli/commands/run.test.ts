import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { capturePath, hasCaptures } from '../../testing/captures.ts';
import { hasTshark, tsharkFields } from '../../testing/programs.ts';
import { standardChecks } from '../../vse/script-library.ts';
import { pollingCapture, Workspace } from '../testing/workspace.ts';

const summaryOf = (runs) => runs.map(({ trace, script, verdict }) => `${trace} ${script} ${verdict}`);

describe('busproof run', () => {
  it('gives the documented JSON, and status 1 for a failure', () => {
    const workspace = new Workspace();
    workspace.script('all', {
      each: 'if (in.Pid == PID_STALL) { SetMarker("first"); SetMarker("second"); ReportText("a\\nb"); }',
      finish: 'NotifyClient(2, [1, "a", \'0AFF\']); ReportText(""); ScriptFailed();',
    });
    expect(workspace.json('run stall.pcap -s all.pevs')).toMatchObject({
      status: 1,
      stderr: '',
      errors: [],
      runs: [
        {
          trace: 'stall.pcap',
          script: 'all',
          verdict: 'FAILED',
          eventsDelivered: 8,
          output: ['a\nb', ''],
          markers: [{ level: 0, index: 5, text: 'second' }],
          notifications: [{ id: 2, params: [1, 'a', { bytes: '0aff' }] }],
          diagnostics: [],
        },
      ],
    });
  });

  it.skipIf(!hasCaptures || !hasTshark)('marks the STALLs that tshark finds in a real capture, piped in', () => {
    const path = capturePath('usb2-wire/emf2022-badge.pcap');
    const frames = tsharkFields(path, ['frame.number'], ['-Y', 'usbll.pid == 0x1e']);
    const { status, runs } = new Workspace().json('run - -s stalls', { input: readFileSync(path) });
    expect(status).toBe(1);
    expect(runs[0].markers.map(({ index }) => index + 1)).toEqual(frames.map((one) => Number(one['frame.number'])));
  });

  it('runs each script over each trace in the order given, and goes on after an unreadable trace', () => {
    const workspace = new Workspace();
    workspace.script('mine/a');
    const args = 'run stall.pcap missing.pcap clean.pcap -s stalls -s mine --jobs 3 --junit out/junit.xml';
    const { status, runs, errors, stderr } = workspace.json(args);
    expect(summaryOf(runs)).toEqual([
      'stall.pcap stalls FAILED',
      'stall.pcap a PASSED',
      'missing.pcap stalls ERROR',
      'missing.pcap a ERROR',
      'clean.pcap stalls PASSED',
      'clean.pcap a PASSED',
    ]);
    expect(status).toBe(2);
    expect(errors).toEqual([{ trace: 'missing.pcap', message: expect.stringContaining('missing.pcap') }]);
    expect(stderr).toBe(`busproof: ${errors[0].message}\n`);
    expect(workspace.read('out/junit.xml')).toContain('<testsuites name="Busproof" tests="5" failures="1" errors="1"');
  });

  it('runs the standard checks when no script is named', () => {
    const { runs } = new Workspace().json('run clean.pcap');
    expect(runs.length).toBeGreaterThan(0);
    expect(runs.map((run) => run.scriptPath)).toEqual(standardChecks());
  });

  it('prints a verdict, the output and unprinted markers for each script, and a tally', () => {
    const workspace = new Workspace();
    workspace.script('good', { top: 'set DecoderDesc = "Likes everything";' });
    workspace.script('bad', {
      each: 'if (in.Index == 5) SetMarker("here");',
      finish: 'ReportText("why"); ScriptFailed();',
    });
    const { status, stdout } = workspace.busproof('run stall.pcap -s good.pevs -s bad.pevs');
    expect(status).toBe(1);
    expect(stdout).toMatch(/^stall\.pcap {2}pcap, USB 2.0 wire, 8 packets/);
    expect(stdout).toContain(
      '  PASSED  good  Likes everything\n\n  FAILED  bad\n      why\n      Marked packet 5: here\n',
    );
    expect(stdout).toMatch(/\n1 failed, 1 passed {2}\([\d.]+ s\)\n$/);
    expect(workspace.busproof('run stall.pcap -s good.pevs -s bad.pevs -q').stdout).not.toContain('why');
  });

  it('reports a run-time error with its place, event and calls, and keeps the output before it', () => {
    const workspace = new Workspace();
    workspace.script('a', { top: 'Deeper() { return Deeper(); }', each: 'ReportText("before"); Deeper();' });
    const { status, stdout } = workspace.busproof('run clean.pcap -s a.pevs');
    expect(status).toBe(2);
    expect(stdout).toMatch(/^before\n.*ERROR {2}a\n +a\.pevs:2:\d+: error: .*while processing packet 0\n +in Deeper/s);
  });

  it.each([
    ['run', /missing required argument/],
    ['run clean.pcap -s nothing', /no script file, folder or library script called "nothing"/],
    ['run clean.pcap -s empty', /holds no \.pevs or \.vse script/],
    ['run clean.pcap --script=', /empty name/],
    ['run clean.pcap -s stalls --shard 2/2', /nothing to run/],
    ['run clean.pcap -s stalls --shard 0/2', /I from 1 to N/],
    ['run clean.pcap -s stalls --jobs 0', /above 0/],
    ['run clean.pcap -s stalls --timeout soon', /number of seconds/],
    ['run clean.pcap -s stalls --set Stals=1', /no chosen script has a global called Stals\. Did you mean Stalls\?/],
    ['run clean.pcap -s stalls --set Stalls=10ms', /"10ms" is not a 32-bit integer/],
    ['run clean.pcap -s stalls -I nowhere', /no folder nowhere/],
    ['run clean.pcap a.pevs', /a\.pevs is a script/],
    ['run - - -s stalls', /only once/],
    ['run empty -s stalls', /folder/],
    ['run no-events.pcap -s stalls --strict', /no-events\.pcap/],
  ])('refuses `%s` with status 2, a plain message and still one JSON document', (args, message) => {
    const workspace = new Workspace();
    mkdirSync(join(workspace.folder, 'empty'));
    workspace.write('no-events.pcap', pollingCapture(0));
    const { status, stderr, errors } = workspace.json(args);
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n +at /);
    expect(errors[0].message).toMatch(message);
  });

  it('warns of a capture with no traffic, and passes nothing on it', () => {
    const workspace = new Workspace();
    workspace.write('no-events.pcap', pollingCapture(0));
    const { status, stdout } = workspace.busproof('run no-events.pcap -s stalls');
    expect(status).toBe(0);
    expect(stdout).toMatch(/NOT_APPLICABLE.*holds no USB traffic/s);
  });

  it('sets a global only in the scripts that have it, and reads values as a script would', () => {
    const workspace = new Workspace();
    workspace.script('a', {
      top: 'set A = 0; set B = ""; set C = []; set D = "";',
      finish: 'NotifyClient(1, [A, B, C, D]);',
    });
    workspace.script('b', { top: 'set E = 0;', finish: 'NotifyClient(1, [E]);' });
    const sets = `--set A=0x10 --set B=x=y --set C=[-1,"a",'0A'] --set D="7" --set E=-3`;
    const { runs } = workspace.json(`run clean.pcap -s a.pevs -s b.pevs ${sets}`);
    expect(runs.map((run) => run.notifications[0].params)).toEqual([
      [16, 'x=y', [-1, 'a', { bytes: '0a' }], '7'],
      [-3],
    ]);
  });

  it('hands out answers in the order of the scripts, anew for each trace, and then notes the default', () => {
    const workspace = new Workspace();
    const ask = 'ReportText(InputBox("Name?", "Title", "default", _IB_STRING));';
    workspace.script('slow', { start: 'for (i = 0; i < 3000000; i++) {}', finish: ask });
    workspace.script('quick', { start: `${ask} ${ask} Pause();` });
    const { runs } = workspace.json('run clean.pcap stall.pcap -s slow.pevs -s quick.pevs -j 4 --answer 1 --answer 2');
    expect(runs.map((run) => run.output)).toEqual([['1'], ['2', 'default'], ['1'], ['2', 'default']]);
    expect(runs[1].diagnostics[0].message).toContain('default');
  });

  it('says when no script applied, which --strict makes an error', () => {
    const workspace = new Workspace();
    const { status, stdout } = workspace.busproof('run clean.pcap -s checks/usb3');
    expect(status).toBe(0);
    expect(stdout).toMatch(/NOT_APPLICABLE +usb3-crc +The trace shows no USB 3.*No script had anything to check/s);
    expect(workspace.json('run clean.pcap -s usb3-crc -s endpoint-throughput --strict')).toMatchObject({
      status: 2,
      errors: [{ trace: 'clean.pcap' }],
    });
  });

  it('finds includes through -I, and makes warnings errors under --strict', () => {
    const workspace = new Workspace();
    workspace.write('lib/mine.inc', 'Mine() { return Unknown(); }');
    workspace.script('a', { top: '%include "mine.inc"', start: 'Mine();' });
    expect(workspace.json('run clean.pcap -s a.pevs -I lib')).toMatchObject({
      status: 0,
      runs: [{ verdict: 'PASSED', diagnostics: [{ severity: 'warning', line: 1 }] }],
    });
    expect(workspace.json('run clean.pcap -s a.pevs -I lib --strict')).toMatchObject({
      status: 2,
      runs: [{ verdict: 'ERROR' }],
    });
  });

  it('writes under --out-dir, elsewhere only with --allow-write, and warns when runs share a file', () => {
    const workspace = new Workspace();
    workspace.script('a', {
      top: 'set Name = "log.txt";',
      finish: 'f = OpenFile(Name); WriteString(f, "x"); CloseFile(f);',
    });
    const { runs } = workspace.json('run clean.pcap stall.pcap -s a.pevs --out-dir out');
    expect(runs[0].files).toEqual([join(workspace.folder, 'out/log.txt')]);
    expect(runs[1].diagnostics.at(-1).message).toContain('also written by a on clean.pcap');

    mkdirSync(join(workspace.folder, 'other'));
    const outside = 'run clean.pcap -s a.pevs --out-dir out --set Name=../other/log.txt';
    workspace.busproof(outside);
    expect(existsSync(join(workspace.folder, 'other/log.txt'))).toBe(false);
    workspace.busproof(`${outside} --allow-write other`);
    expect(workspace.read('other/log.txt')).toContain('x');
  });

  it.skipIf(process.platform === 'win32')('never writes a report over a trace', () => {
    const workspace = new Workspace();
    symlinkSync('clean.pcap', join(workspace.folder, 'link.xml'));
    for (const option of ['--html stall.pcap', '--junit link.xml']) {
      expect(workspace.busproof(`run clean.pcap -s stalls ${option}`).stderr).toContain('Will not write');
    }
    expect(readFileSync(join(workspace.folder, 'clean.pcap'))).toEqual(pollingCapture(4));
    expect(readFileSync(join(workspace.folder, 'stall.pcap'))).toEqual(pollingCapture(4, [2]));
  });
});
