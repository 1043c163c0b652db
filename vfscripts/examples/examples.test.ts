import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DRIVE_IN } from '../../engine/synth/devices/flash-drive.ts';
import { Usb3Link } from '../../engine/synth/usb3/link.ts';
import { capturePath, hasCaptures } from '../../engine/testing/captures.ts';
import { hasTshark, tsharkFields } from '../../engine/testing/programs.ts';
import { scratchFile } from '../../engine/testing/scratch.ts';
import { openCapture } from '../../engine/testing/traces.ts';
import type { Trace } from '../../engine/trace/trace.ts';
import { openLink, trainedPort } from '../../engine/usb/usb3/testing/links.ts';
import { resolveScripts, templatePath } from '../../engine/vse/script-library.ts';
import { runFile, type TestOptions } from '../../engine/vse/testing/run.ts';
import { acksAt, hostTrace, mixedTrace, splitTrace } from '../../engine/vse/testing/traces.ts';

const example = (trace: Trace, name: string, options?: TestOptions) =>
  runFile(trace, resolveScripts(`examples/${name}`)[0], { strict: true, ...options });

describe('stalls', () => {
  test('marks the handshake on a wire, and the transfer in a host-side capture', async () => {
    expect(example(await mixedTrace(), 'stalls')).toMatchObject({
      verdict: 'FAILED',
      markers: [{ level: 0, index: 21, text: 'STALL from address 6, endpoint 0' }],
    });
    expect(example(await hostTrace(), 'stalls')).toMatchObject({
      verdict: 'FAILED',
      markers: [{ level: 3, index: 3, text: 'STALL from address 3, endpoint 1' }],
    });
    expect(example(await acksAt(0), 'stalls')).toMatchObject({ verdict: 'PASSED', diagnostics: [] });
  });

  test('marks a USB 3 STALL packet', async () => {
    const link = new Usb3Link();
    trainedPort([DRIVE_IN], link).stall(DRIVE_IN);
    expect(example(await openLink(link), 'stalls')).toMatchObject({
      verdict: 'FAILED',
      markers: [{ level: 0, text: `STALL from address 1, endpoint ${DRIVE_IN.address & 15}` }],
    });
  });

  test.skipIf(!hasCaptures || !hasTshark)('finds the packets that tshark does', async () => {
    const name = 'usb2-wire/emf2022-badge.pcap';
    const frames = tsharkFields(capturePath(name), ['frame.number'], ['-Y', 'usbll.pid == 0x1e']);
    const { markers } = example(await openCapture(name), 'stalls');
    expect(markers.map(({ index }) => index + 1)).toEqual(frames.map((frame) => Number(frame['frame.number'])));
  });
});

test.each(['packets', 'transactions', 'split-transactions', 'transfers'])(
  'list-%s stops at its limit',
  async (name) => {
    const { verdict, output } = example(await splitTrace(), `list-${name}`, { globals: { Limit: 2 } });
    const level = ['packets', 'transactions', 'split-transactions', 'transfers'].indexOf(name);
    expect(verdict).toBe('DONE');
    expect(output.filter((line) => line.includes(`Level: ${level},`))).toHaveLength(2);
  },
);

test('nak-rate counts by endpoint', async () => {
  const rows = example(await mixedTrace(), 'nak-rate').output.map((line) => line.trim().split(/ +/).join(' '));
  expect(rows.slice(1, 4)).toEqual(['5 0 OUT 2 0 0%', '5 0 IN 1 0 0%', '5 1 IN 3 1 33%']);
});

test('slow-requests fails, and writes its page, only above the limit', async () => {
  const trace = await splitTrace();
  expect(example(trace, 'slow-requests')).toMatchObject({ verdict: 'PASSED', files: [] });
  const { verdict, markers, files } = example(trace, 'slow-requests', { globals: { LimitMs: 0 } });
  expect([verdict, markers.length]).toEqual(['FAILED', 2]);
  expect(readFileSync(files[0], 'utf8')).toContain('<td>Request 0x03 to address 4 took');
  expect(example(await acksAt(0), 'slow-requests').verdict).toBe('NOT_APPLICABLE');
});

test('the template runs as it stands', async () => {
  expect(runFile(await mixedTrace(), templatePath(), { strict: true })).toMatchObject({
    verdict: 'FAILED',
    markers: [{ level: 3, index: 1 }],
  });
});

test('the whole scripts in the guide run without a warning', async () => {
  const guide = readFileSync(new URL('../../docs/scripting.md', import.meta.url), 'utf8');
  const scripts = [...guide.matchAll(/```\r?\n(set DecoderDesc[^`]*)```/g)].map((match) => match[1]);
  const trace = await mixedTrace();
  const verdicts = scripts.map((text) => runFile(trace, scratchFile('guide.pevs', text), { strict: true }).verdict);
  expect(verdicts).toEqual(['FAILED', 'DONE']);
});
