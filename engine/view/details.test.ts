import { describe, expect, test } from 'vitest';
import { capturePath, capturesIn, hasCaptures } from '../testing/captures.ts';
import { hasTshark, tsharkFields } from '../testing/programs.ts';
import { openCapture } from '../testing/traces.ts';
import type { Trace } from '../trace/trace.ts';
import { Level, LEVELS } from '../trace/vocabulary.ts';
import { allFields } from '../usb/classes/testing/traffic.ts';
import { describeEvent } from './describe-event.ts';
import { descriptorNodes, deviceNodes } from './device-tree.ts';
import { openSample, packet, QUIET, rowsOf, transfer, viewOf } from './testing/views.ts';

const UNSOUND = /undefined|NaN|null|\[object/;

async function expectSoundText(trace: Trace) {
  const view = await viewOf(trace);
  const faults: string[] = [];
  for (const level of LEVELS) {
    for (let index = 0, count = trace.count(level); index < count; index += Math.ceil(count / 50)) {
      const { fields, bytes, text } = view.details({ level, index });
      const words = JSON.stringify([text, allFields(fields).map((field) => [field.name, field.text])]);
      if (UNSOUND.test(words)) faults.push(words);
      const outside = allFields(fields).filter(({ bitOffset = 0 }) => bytes.length > 0 && bitOffset > bytes.length * 8);
      faults.push(...outside.map(({ name }) => `${name} lies outside ${level}:${index}`));
    }
  }
  const devices = deviceNodes(trace);
  const descriptors = allFields(
    devices.flatMap(({ index }) => descriptorNodes(trace, index).map(({ field }) => field)),
  );
  const texts = [
    ...devices.map(({ name, facts }) => name + facts),
    ...descriptors.map(({ name, text }) => name + text),
  ];
  faults.push(...texts.filter((text) => UNSOUND.test(text)));
  expect(faults).toEqual([]);
}

test.skipIf(!hasCaptures).each(['usb2-wire', 'usbmon', 'usbpcap', 'darwin'].flatMap((folder) => capturesIn(folder)))(
  'the events of %s have sound text and fields',
  async (name) => expectSoundText(await openCapture(name)),
);

describe.skipIf(!hasCaptures)('real captures', () => {
  test.skipIf(!hasTshark)('a bad CRC is flagged where tshark flags it, with the wire value', async () => {
    const name = 'usb2-wire/bad-crcs.pcap';
    const view = await viewOf(await openCapture(name));
    const frames = tsharkFields(capturePath(name), ['usbll.crc5', 'usbll.crc5.status']);
    const ours = frames.map((_, index) => view.details(packet(index)).fields.find((field) => field.name === 'CRC-5'));
    expect(ours.map((field) => field && [field.value, field.problem === undefined])).toEqual(
      frames.map((frame) =>
        frame['usbll.crc5'] ? [Number(frame['usbll.crc5']), frame['usbll.crc5.status'] === '1'] : undefined,
      ),
    );
  });

  test('rows are in plain words', async () => {
    const badge = await openCapture('usb2-wire/emf2022-badge.pcap');
    expect(describeEvent(badge, transfer(3))).toBe('Control 1.0: Get device qualifier descriptor (STALL)');
    expect(describeEvent(badge, transfer(30))).toBe("Control 2.0: Get string descriptor 3: '123456' (OK)");
    const splits = await openCapture('usb2-wire/split-enum.pcap');
    expect(describeEvent(splits, { level: Level.Split, index: 4 })).toBe(
      'OUT 0.0: Status stage, via hub 12 port 2 (ACK)',
    );
  });
});

test('SuperSpeed packets are named by their type and direction', async () => {
  const trace = await openSample('superspeed-drive.pcapng');
  await expectSoundText(trace);
  const quiet = rowsOf(await viewOf(trace, Level.Packet, QUIET)).map(({ kind }) => kind.text);
  const transactions = rowsOf(await viewOf(trace, Level.Transaction)).map(({ kind, outcome }) =>
    [kind.text, outcome?.text].join(' ').trim(),
  );
  expect(transactions).toEqual(expect.arrayContaining(['STATUS ACK', 'IN NRDY', 'ERDY']));
  expect(quiet.filter((kind) => /RDY/.test(kind))).toEqual([]);
  expect(quiet.slice(4, 8)).toEqual(['→ DP', '← ACK', '→ STATUS', '← ACK']);
  expect(rowsOf(await viewOf(trace, Level.Packet)).find(({ kind }) => kind.text === '← LCRD_A')?.summary).toBe(
    'Header buffer is free',
  );
});

test('the fields of a transaction lie over its packets in a row', async () => {
  const { fields, bytes } = (await viewOf(await openSample('keyboard.pcapng'))).details({
    level: Level.Transaction,
    index: 0,
  });
  expect(fields.map(({ name }) => name)).toEqual(['SETUP', 'DATA0', 'ACK', 'Context']);
  expect(
    allFields(fields)
      .filter(({ name }) => name === 'PID')
      .map(({ bitOffset }) => bytes[bitOffset! / 8]),
  ).toEqual([0x2d, 0xc3, 0xd2]);
});

test('a row names the error or the flagged field inside it, and both count as errors', async () => {
  const problemsOf = async (sample: string) => {
    const view = await viewOf(await openSample(sample), Level.Transfer, QUIET);
    const last = await view.find({ kind: 'problem' }, undefined, -1);
    return rowsOf(view).find(({ event }) => event.level === last?.level && event.index === last.index)?.problems;
  };
  expect(await problemsOf('serial-adapter.pcapng')).toEqual(['Wrong data toggle']);
  expect(await problemsOf('flash-drive.pcapng')).toEqual(['Bad dCSWTag']);
});
