/** The scripts of vfscripts/checks/usb3, and the USB 3 example. */
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { TS1_IDENTIFIER, TS2_IDENTIFIER } from '../../../engine/capture/usb3/symbols.ts';
import { clearHalt } from '../../../engine/synth/devices/enumeration.ts';
import { DRIVE_IN, DRIVE_OUT } from '../../../engine/synth/devices/flash-drive.ts';
import { keyboardSample } from '../../../engine/synth/usb2/samples.ts';
import { pipeCsv } from '../../../engine/synth/usb3/dumps.ts';
import { type Usb3Fault, Usb3Link } from '../../../engine/synth/usb3/link.ts';
import { headerBytes, headerSymbols, trainingSet } from '../../../engine/synth/usb3/packets.ts';
import type { Usb3Port } from '../../../engine/synth/usb3/port.ts';
import { lostCreditsSample, superSpeedDriveSample } from '../../../engine/synth/usb3/samples.ts';
import { hasCaptures } from '../../../engine/testing/captures.ts';
import { openBytes, openCapture } from '../../../engine/testing/traces.ts';
import { timeNsOf } from '../../../engine/trace/times.ts';
import type { Trace } from '../../../engine/trace/trace.ts';
import { TransferType } from '../../../engine/trace/vocabulary.ts';
import { openLink, pattern, trainedPort } from '../../../engine/usb/usb3/testing/links.ts';
import { stockFolder } from '../../../engine/vse/stock-folder.ts';
import { runFile, type TestOptions } from '../../../engine/vse/testing/run.ts';

const CHECKS = [
  'crc',
  'framing',
  'header-sequence',
  'credits',
  'data-sequence',
  'training',
  'lfps-timing',
  'power-handshake',
];
const ISO_IN = { address: 0x83, type: TransferType.Isochronous, maxPacketSize: 1024, interval: 1 };

function check(trace: Trace, name: string, options?: TestOptions) {
  const result = runFile(trace, join(stockFolder(), 'checks', 'usb3', `usb3-${name}.pevs`), options);
  expect(result.problems).toEqual([]);
  return result;
}

const verdicts = (trace: Trace) => CHECKS.map((name) => check(trace, name).verdict);

/** For each check that fails: the times of the events that it marks. */
function failures(trace: Trace) {
  const failed = CHECKS.map((name) => ({ name, ...check(trace, name) })).filter(({ verdict }) => verdict === 'FAILED');
  return Object.fromEntries(
    failed.map(({ name, markers }) => [name, markers.map(({ level, index }) => timeNsOf(trace, level, index))]),
  );
}

function traffic(port: Usb3Port) {
  port.transfer(DRIVE_IN, pattern(1100), { naks: 1 });
  port.transfer(DRIVE_OUT, pattern(1100), { naks: 1 });
  port.link.sleep('rx', 1, 20_000);
  port.transfer(DRIVE_IN, pattern(9));
}

const TRAINING_FAULTS = ['missingTseq', 'missingTs1', 'missingTs2', 'longPolling', 'slowPolling'];

function linkWith(fault: Usb3Fault) {
  const link = new Usb3Link();
  if (TRAINING_FAULTS.includes(fault)) link.inject(fault);
  const port = trainedPort(undefined, link);
  port.transfer(DRIVE_IN, pattern(1));
  if (!TRAINING_FAULTS.includes(fault)) link.inject(fault);
  traffic(port);
  return link;
}

describe('USB 3 checks', () => {
  it('all pass the healthy sample', async () => {
    expect(verdicts(await openBytes(superSpeedDriveSample()))).toEqual(CHECKS.map(() => 'PASSED'));
  });

  it('none applies to USB 2', async () => {
    expect(verdicts(await openBytes(keyboardSample()))).toEqual(CHECKS.map(() => 'NOT_APPLICABLE'));
  });

  it.skipIf(!hasCaptures)(
    'only LFPS timing applies to real Polling, and passes until its limit is lowered',
    async () => {
      const trace = await openCapture('usb3-link/polling-lfps.vcd');
      expect(verdicts(trace)).toEqual(CHECKS.map((name) => (name === 'lfps-timing' ? 'PASSED' : 'NOT_APPLICABLE')));
      expect(check(trace, 'lfps-timing', { globals: { MaxPollingNs: 990 } }).markers.map(({ index }) => index)).toEqual(
        [5, 7],
      );
    },
  );

  it.each<[Usb3Fault, string, number?]>([
    ['headerCrc', 'crc'],
    ['controlWordCrc', 'crc'],
    ['payloadCrc', 'crc'],
    ['linkCommandCrc', 'crc'],
    ['framing', 'framing'],
    ['dataLength', 'framing'],
    ['headerSequence', 'header-sequence'],
    ['wrongLgood', 'header-sequence'],
    ['missingLgood', 'header-sequence'],
    ['creditOrder', 'credits'],
    ['missingCredits', 'credits'],
    ['extraCredit', 'credits'],
    ['dataSequence', 'data-sequence'],
    ['ackSequence', 'data-sequence'],
    ['missingTseq', 'training', 2],
    ['missingTs1', 'training', 2],
    ['missingTs2', 'training', 2],
    ['longPolling', 'lfps-timing'],
    ['slowPolling', 'lfps-timing', 2],
    ['shortExit', 'lfps-timing'],
    ['unansweredLgo', 'power-handshake'],
    ['missingLpma', 'power-handshake'],
    ['packetAfterLgo', 'power-handshake'],
    ['wakeWithoutTraining', 'power-handshake', 2],
  ])('the fault %s fails usb3-%s alone, at its event', async (fault, name, count = 1) => {
    const link = linkWith(fault);
    const failed = failures(await openLink(link));
    expect(Object.keys(failed)).toEqual([name]);
    expect(failed[name]).toHaveLength(count);
    expect(failed[name][0]).toBe(link.faultTime);
  });

  it.each<[string, string, (link: Usb3Link) => unknown]>([
    [
      'training',
      'gave up training after TS1',
      (link) => [link.wire.orderedSets(trainingSet(TS1_IDENTIFIER), 8), link.train()],
    ],
    ['power-handshake', 'The device sent LGO_U3', (link) => link.sleep('rx', 3, 1000)],
    ['power-handshake', 'LXU for U3', (link) => [link.command('tx', 'LGO_U3'), link.command('rx', 'LXU')]],
    ['power-handshake', 'LXU with no request open', (link) => link.command('rx', 'LXU')],
    ['power-handshake', 'LPMA with no LAU', (link) => link.command('rx', 'LPMA')],
    ['header-sequence', 'no such header is waiting', (link) => link.command('rx', 'LGOOD_2')],
    ['lfps-timing', 'for a warm reset', (link) => link.wire.lfps(['tx', 0, 50e6])],
  ])('usb3-%s finds: %s', async (name, text, act) => {
    const { link } = trainedPort();
    act(link);
    expect(check(await openLink(link), name).markers[0].text).toContain(text);
  });

  it.each<[string, Usb3Fault, Record<string, number>, string]>([
    ['crc', 'payloadCrc', { AllowedErrors: 1 }, 'PASSED_WITH_NOTE'],
    ['header-sequence', 'missingLgood', { MaxLgoodDelayNs: 20_000 }, 'PASSED'],
    ['lfps-timing', 'longPolling', { MaxPollingNs: 2000 }, 'PASSED'],
    ['credits', 'payloadCrc', { MaxCreditDelayNs: 100 }, 'FAILED'],
    ['training', 'payloadCrc', { MaxStepNs: 500 }, 'FAILED'],
  ])('usb3-%s with %s obeys %j', async (name, fault, globals, verdict) => {
    expect(check(await openLink(linkWith(fault)), name, { globals }).verdict).toBe(verdict);
  });

  it.each([[[DRIVE_IN, DRIVE_OUT, ISO_IN]], [undefined]])(
    'none fails what is odd but legal (%#)',
    async (endpoints) => {
      const port = trainedPort(endpoints);
      const { link } = port;
      port.transfer(DRIVE_IN, pattern(9));
      port.stall(DRIVE_IN);
      clearHalt(port, DRIVE_IN);
      for (const length of [2500, 2500, 10, 2500]) port.transfer(ISO_IN, pattern(length));
      link.command('rx', 'LGO_U1');
      link.command('tx', 'LXU');
      link.sleep('tx', 2, 1e6);
      link.retrain();
      link.sleep('tx', 3, 1e9);
      traffic(port);
      link.rest(30_000);
      link.wire.lfps(['tx', 0, 100e6]);
      link.train();
      port.resetToggles();
      traffic(port);
      link.wire.orderedSets(trainingSet(TS1_IDENTIFIER), 8);
      link.wire.orderedSets(trainingSet(TS2_IDENTIFIER, 1), 16);
      port.resetToggles();
      link.retrain();
      traffic(port);
      expect(failures(await openLink(link))).toEqual({});
    },
  );

  it('none fails a dump that starts and ends anywhere, or that has one direction', async () => {
    const port = trainedPort();
    traffic(port);
    const [head, ...rows] = pipeCsv(port.link.wire).trim().split('\n');
    const parts = ['tx', 'rx'].map((side) => rows.filter((row) => row.includes(side)));
    for (let first = 31; first < rows.length - 500; first += 431) parts.push(rows.slice(first, first + 1500));
    for (const part of parts)
      expect([part[0], failures(await openBytes([head, ...part].join('\n')))]).toEqual([part[0], {}]);
  });

  it('says what was seen, what was expected, the rule and the likely cause', async () => {
    expect(check(await openBytes(lostCreditsSample()), 'credits').output.join('\n')).toMatch(
      /host sent a header with no credit left[^]*Expected: a credit[^]*Rule: A port sends[^]*Likely cause: /,
    );
  });

  it('fails a fifth header without LGOOD, before any timer runs out', async () => {
    const { link } = trainedPort();
    const command = link.command.bind(link);
    link.command = (side, name) => (name.startsWith('LGOOD') ? 0 : command(side, name));
    const [first] = Array.from({ length: 5 }, () => link.packet('tx', { Type: 4, SubType: 2 }));
    expect(failures(await openLink(link))).toEqual({ 'header-sequence': [first] });
  });

  it('fails a credit that is still kept back when a silent link ends', async () => {
    const { link } = trainedPort();
    link.inject('missingCredits');
    const header = link.packet('tx', { Type: 4, SubType: 2 });
    link.wire.electricalIdle(6e6);
    expect(failures(await openLink(link))).toEqual({ credits: [header] });
  });

  it('none fails what a port sends before it notices that its partner is retraining', async () => {
    const { link } = trainedPort();
    const header = (Hseq: number) => headerSymbols(headerBytes({ Type: 4, SubType: 2, Hseq }));
    link.wire.send('tx', header(2));
    link.wire.transmitters.tx.push(trainingSet(TS1_IDENTIFIER), true);
    link.command('rx', 'LGOOD_2');
    link.wire.send('rx', header(2));
    link.retrain();
    expect(failures(await openLink(link))).toEqual({});
  });

  it('warns of an LGOOD that only the newer timer allows', async () => {
    const trace = await openBytes(superSpeedDriveSample());
    expect(check(trace, 'header-sequence', { globals: { SafeLgoodDelayNs: 1 } }).verdict).toBe('PASSED_WARNING');
  });

  it('summarises repeats', async () => {
    const { link } = trainedPort();
    for (let count = 0; count < 30; count++) {
      link.inject('linkCommandCrc');
      link.command('tx', 'LDN');
    }
    const { output, markers } = check(await openLink(link), 'crc');
    expect(markers).toHaveLength(30);
    expect(output.length).toBeLessThan(30);
    expect(output.join('\n')).toMatch(/2\d more/);
  });
});

it('the example tells the story of the sample', async () => {
  const trace = await openBytes(superSpeedDriveSample());
  const { verdict, output, problems } = runFile(trace, join(stockFolder(), 'examples', 'usb3-link.pevs'));
  expect([verdict, problems]).toEqual(['DONE', []]);
  expect(output.join('\n')).toMatch(
    /Polling[^]*TSEQ[^]*TS2[^]*Port Capability[^]*device +LGO_U1[^]*U1 Exit[^]*14660 payload bytes/,
  );
});
