/** The whole library over real recordings, as they are and altered. The expected findings are model-labelled. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { PcapRecord } from '../../engine/capture/pcap/testing/files.ts';
import { exportTrace } from '../../engine/export/export-trace.ts';
import { SAMPLES } from '../../engine/synth/samples.ts';
import { dataPacket, sofPacket } from '../../engine/synth/usb2/packets.ts';
import { keyboardSample } from '../../engine/synth/usb2/samples.ts';
import { capturesIn, hasCaptures } from '../../engine/testing/captures.ts';
import { scratchFile } from '../../engine/testing/scratch.ts';
import { openBytes, openCapture } from '../../engine/testing/traces.ts';
import { Level, Pid } from '../../engine/trace/vocabulary.ts';
import { timeNsOf } from '../../engine/trace/times.ts';
import { runFile } from '../../engine/vse/testing/run.ts';
import { altered, type Note, withNotes } from './testing/altered-captures.ts';
import { check, CHECKS, failures } from './testing/checks.ts';

/** By capture and check: how many events are marked, and the first (a packet, or on the host's side a transfer). */
const TRUE_FINDINGS: Record<string, Record<string, [number, number]>> = {
  // Two IN tokens and a SOF have a wrong CRC-5; the capture was published for that.
  'usb2-wire/bad-crcs.pcap': { 'pid-and-crc': [3, 3] },
  // The first packet is the single byte FF.
  'usb2-wire/mouse.pcap': { 'pid-and-crc': [1, 0] },
  'usb2-wire/usb_hs_flash_drive.pcapng': {
    // A packet that starts with EF, while the plug's contacts still bounce.
    'pid-and-crc': [1, 15],
    // MODE SENSE asks for 192 bytes and gets 12, yet the residue is 0.
    'mass-storage': [6, 2354],
  },
  // The host reads each hub's descriptor about 90 µs after SET_ADDRESS.
  'totalphase/hub.tdc': { 'set-address-recovery': [2, 8336] },
  'usbpcap/audio-midi-2013.pcap': {
    // Two strings end in a one-byte NUL, which makes their bLength 45 and 43.
    'descriptor-strings': [14, 88],
  },
};

const CAPTURES = ['usb2-wire', 'usbmon', 'usbpcap', 'darwin', 'totalphase', 'lecroy-text'].flatMap((folder) =>
  capturesIn(folder, /(?<!reference)\.(pcap|pcapng|gz|csv|tdc|txt)$/),
);

it.each([
  ['flash-drive.pcapng', ['mass-storage']],
  ['serial-adapter.pcapng', ['data-toggle']],
  ['keyboard.pcapng', []],
  ['superspeed-drive.pcapng', []],
  ['superspeed-credits.csv', []],
])('the sample %s fails %j', async (name, expected) => {
  const trace = await openBytes(SAMPLES.find(({ fileName }) => fileName === name)!.build());
  expect(Object.keys(failures(trace))).toEqual(expected);
});

describe.skipIf(!hasCaptures)('as recorded', () => {
  it.each(CAPTURES)('%s', async (name) => {
    const found = Object.entries(failures(await openCapture(name))).map(([key, marked]) => [
      key,
      [marked.length, marked[0]],
    ]);
    expect(Object.fromEntries(found)).toEqual(TRUE_FINDINGS[name] ?? {});
  });

  it('a Windows capture that is exported as usbmon keeps its findings', async () => {
    const original = await openCapture('usbpcap/audio-midi-2013.pcap');
    const copy = scratchFile('copy.pcapng', '');
    await exportTrace(original, copy, {});
    expect(failures(await openBytes(readFileSync(copy)))).toEqual(failures(original));
  });

  it('no check passes a capture without traffic', async () => {
    const trace = await openCapture('usbpcap/abort-pipe.pcapng');
    expect(CHECKS.filter((name) => check(trace, name).verdict !== 'NOT_APPLICABLE')).toEqual([]);
  });
});

const AUDIO = 'usb2-wire/ksolti-core-enum.pcap';
const DFU = 'usb2-wire/hackrf-dfu-enum.pcap';
const SPLITS = 'usb2-wire/split-enum.pcap';
const BADGE = 'usb2-wire/emf2022-badge.pcap';

type Alteration = (packets: PcapRecord[]) => unknown;

const drop =
  (at: number, count = 1): Alteration =>
  (packets) =>
    packets.splice(at, count);
const repeat =
  (at: number): Alteration =>
  (packets) =>
    packets.splice(at, 0, packets[at]);
const damage =
  (at: number): Alteration =>
  (packets) =>
    (packets[at].bytes[packets[at].bytes.length - 1] ^= 0x10);
const replace =
  (at: number, bytes: Uint8Array): Alteration =>
  (packets) =>
    (packets[at].bytes = bytes);

/** Changes a byte in each data packet that starts as given, and mends its CRC. */
const rewrite =
  (start: number[], at: number, value: number): Alteration =>
  (packets) => {
    for (const packet of packets.filter(
      ({ bytes }) => bytes.length > at + 3 && start.every((byte, place) => bytes[1 + place] === byte),
    )) {
      packet.bytes = dataPacket(
        packet.bytes[0],
        packet.bytes.subarray(1, -2).map((byte, place) => (place === at ? value : byte)),
      );
    }
  };

describe.skipIf(!hasCaptures)('altered', () => {
  it.each<[string, string, string, Alteration, number[]]>([
    ['pid-and-crc', 'a damaged SETUP', AUDIO, damage(43), [43]],
    ['pid-and-crc', 'a damaged descriptor', AUDIO, damage(48), [48]],
    ['pid-and-crc', 'a damaged descriptor behind a hub', SPLITS, damage(40), [40]],
    ['packet-sequence', 'a dropped request', DFU, drop(9), [9]],
    ['packet-sequence', 'a dropped token', DFU, drop(13), [13]],
    ['packet-sequence', 'a repeated ACK', AUDIO, repeat(49), [50]],
    ['missing-handshakes', 'a dropped ACK', AUDIO, drop(49), [47]],
    ['missing-handshakes', "a dropped hub's ACK", SPLITS, drop(6), [3]],
    ['data-toggle', 'a status stage with DATA0', AUDIO, replace(51, dataPacket(Pid.Data0, [])), [50]],
    ['sof-numbering', 'another frame number', AUDIO, replace(2, sofPacket(7)), [2]],
    ['sof-numbering', 'a repeated SOF', AUDIO, repeat(2), [3]],
    ['sof-period', 'a SOF 20 µs late', AUDIO, (packets) => (packets[2].fraction += 20_000), [2]],
    ['split-order', 'a dropped start-split', SPLITS, drop(27, 3), [35]],
    ['ping-protocol', 'a dropped PING', DFU, drop(19, 2), [19]],
    ['control-stages', 'a dropped status stage', AUDIO, drop(50, 3), [42]],
    [
      'babble',
      'a smaller bMaxPacketSize0',
      AUDIO,
      rewrite([18, 1], 7, 32),
      [128, 150, 153, 156, 159, 163, 166, 169, 201],
    ],
    ['descriptor-lengths', 'another bLength', DFU, rewrite([18, 1], 0, 16), [8]],
    ['descriptor-totals', 'another bNumInterfaces', DFU, rewrite([9, 2], 4, 2), [42]],
    [
      'descriptor-totals',
      'a total that grows between reads',
      DFU,
      rewrite([9, 2, 27, 0, 1, 1, 0, 192, 50, 9], 2, 30),
      [42],
    ],
    ['descriptor-totals', 'a total beyond the last interface', DFU, rewrite([9, 2], 2, 30), [42]],
    ['descriptor-packet-sizes', 'a bMaxPacketSize0 of 128', DFU, rewrite([18, 1], 7, 128), [8]],
    ['descriptor-intervals', 'a bInterval of 0', BADGE, rewrite([9, 2, 98], 51, 0), [151]],
    ['descriptor-strings', 'another type', DFU, rewrite([4, 3], 1, 2), [60]],
  ])('only %s fails for %s', async (name, _, capture, alter, marked) => {
    expect(failures(await altered(capture, alter))).toEqual({ [name]: marked });
  });

  it.each([10_000, 100_000, 1_000_000])('timestamps rounded to %d ns fail nothing', async (step) => {
    const trace = await altered(AUDIO, (packets) =>
      packets.map((packet) => (packet.fraction -= packet.fraction % step)),
    );
    expect(failures(trace)).toEqual({});
    expect(check(trace, 'sof-period').verdict).toBe(step < 1_000_000 ? 'PASSED' : 'NOT_APPLICABLE');
  });

  it.each([
    [BADGE, 1],
    [SPLITS, 1],
    ['usb2-wire/address-reuse.pcap', 3],
  ])('%s fails nothing when one SOF in %d is dropped', async (capture, step) => {
    const dropSofs: Alteration = (packets) =>
      packets.splice(0, packets.length, ...packets.filter(({ bytes }, at) => bytes[0] !== Pid.Sof || at % step > 0));
    expect(failures(await altered(capture, dropSofs))).toEqual({});
  });

  it('a sniffer that loses time over each packet fails nothing when its idle polls are filtered out', async () => {
    const dropIdlePolls: Alteration = (packets) => {
      const isPoll = (at: number) => packets[at]?.bytes[0] === Pid.In && packets[at + 1]?.bytes[0] === Pid.Nak;
      packets.splice(0, packets.length, ...packets.filter((_, at) => !isPoll(at) && !isPoll(at - 1)));
    };
    const trace = await altered('usb2-wire/address-reuse.pcap', dropIdlePolls);
    expect(failures(trace)).toEqual({});
    expect(check(trace, 'sof-period').verdict).toBe('PASSED_WARNING');
  });

  it.each([
    ['just after its only SPLIT', SPLITS, 50, 54],
    ['just after the SPLIT of a complete-split with data', SPLITS, 85, 685],
    ['just after the SPLIT of a SETUP to a low-speed device', SPLITS, 1283, 1924],
    ['long before a complete-split, with squeezed times', 'usb2-wire/hub.pcap', 30_294, 30_895],
  ])('a capture that starts %s fails nothing', async (_, capture, first, end) => {
    const cut: Alteration = (packets) => [packets.splice(end), packets.splice(0, first)];
    expect(failures(await altered(capture, cut))).toEqual({});
  });

  it('polling-interval counts frames where the timestamps are not real', async () => {
    let polls = 0;
    const dropMostPolls: Alteration = (packets) => {
      for (let at = packets.length - 2; at > packets.length - 1000; at--) {
        if (packets[at].bytes[0] === Pid.In && packets[at + 1].bytes[0] === Pid.Nak && polls++ % 4 > 0)
          packets.splice(at, 2);
      }
    };
    expect(Object.keys(failures(await altered(BADGE, dropMostPolls)))).toEqual(['polling-interval']);
  });

  it('only nak-storm fails for a status stage that is refused 10,001 times', async () => {
    const refuse: Alteration = (packets) => {
      const refusal = [packets[50], packets[51], { ...packets[51], bytes: Uint8Array.of(Pid.Nak) }];
      packets.splice(50, 0, ...Array.from({ length: 10_001 }, () => refusal).flat());
    };
    expect(failures(await altered(AUDIO, refuse))).toEqual({ 'nak-storm': [50] });
  });

  // The recording has its second reset from 3590.75 to 3645.49 ms, and a SETUP at 7383.39 ms after an idle second.
  const shortenReset = (notes: Note[]) => {
    const end = notes.findLastIndex(({ text }) => text.startsWith('Line state: J'));
    notes[end].ns = notes[end + 1].ns = notes[0].ns + 3595.75e6;
  };
  const suspendWithResumeOf = (ms: number) => (notes: Note[]) =>
    notes.push(
      { ns: notes[0].ns + 7000e6, text: 'Line state: J' },
      { ns: notes[0].ns + 7300e6, text: ms < 10 ? `Line state: K (${ms}.00 ms)` : 'Line state: K' },
      { ns: notes[0].ns + (7300 + ms) * 1e6, text: 'Line state: SE0 (1.33 us)' },
    );

  it.each<[string, (notes: Note[]) => unknown, Record<string, number[]>]>([
    ['a reset of 5 ms', shortenReset, { 'reset-timing': [3591] }],
    ['a resume of 5 ms', suspendWithResumeOf(5), { 'suspend-timing': [7300] }],
    ['a resume of 15 ms', suspendWithResumeOf(15), { 'suspend-timing': [7300] }],
    ['a resume of 21 ms', suspendWithResumeOf(21), {}],
  ])('%s among the line states of a sniffer', async (_, alter, millisecondsMarked) => {
    const trace = await withNotes('usb2-wire/usb_fs_vcp.pcapng', alter);
    const timeOf = (packet: number) => Math.round(timeNsOf(trace, Level.Packet, packet) / 1e6);
    const found = Object.entries(failures(trace)).map(([name, marked]) => [name, marked.map(timeOf)]);
    expect(Object.fromEntries(found)).toEqual(millisecondsMarked);
  });

  it.each([
    ['reset-timing', 'totalphase/ft230x.csv', { MinResetUs: 11_500 }, [4, 14]],
    ['nak-storm', 'usb2-wire/address-reuse.pcap', { MaxNaks: 300 }, [2037]],
  ])('%s fails %s under a tighter limit', async (name, capture, globals, marked) => {
    expect(check(await openCapture(capture), name, { globals }).marked).toEqual(marked);
  });
});

it('the check in docs/checks.md works as written', async () => {
  const page = readFileSync(new URL('../../docs/checks.md', import.meta.url), 'utf8');
  const script = scratchFile('power.pevs', /```\n(set DecoderDesc.*?)```/s.exec(page)![1]);
  const trace = await openBytes(keyboardSample());
  expect([100, 99].map((MaxMilliamps) => runFile(trace, script, { globals: { MaxMilliamps } }).verdict)).toEqual([
    'PASSED',
    'FAILED',
  ]);
  expect(CHECKS.filter((name) => !page.includes(`| \`${name}\` `))).toEqual([]);
});
