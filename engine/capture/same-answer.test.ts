import { expect, test } from 'vitest';
import { usbmonCapture } from '../synth/host/usbmon-synth.ts';
import { fromHex } from '../testing/bytes.ts';
import { hasCaptures } from '../testing/captures.ts';
import { openBytes, openCapture } from '../testing/traces.ts';
import { parseSetup } from '../trace/setup.ts';
import type { Trace } from '../trace/trace.ts';
import { collect } from '../vse/testing/run.ts';
import { pcapngOf } from './host/testing/pcapng-of.ts';
import { Errno } from './host/usbmon-layout.ts';
import { DEVICE_DESCRIPTOR, lecroyText, PACKETS, saleaeCsv, tdcFile, totalPhaseCsv } from './vendor/testing/exports.ts';

const GET = '80 06 0001 0000 4000';
const SET = '00 05 0400 0000 0000';

const usbpcap = (status: string, isEnd: string, endpoint: string, stage: string, data: string) =>
  fromHex(
    `1c00 0100000000000000 ${status} 0800 ${isEnd} 0100 0000 ${endpoint} 02 ${data ? '08' : '00'}000000 ${stage} ${data}`,
  );
const darwin = (isEnd: string, length: string, status: string, endpoint: string, data: string) =>
  fromHex(`0001 20 ${isEnd} ${length}000000 ${status} 00000000 0100000000000000 00001014 01 00 ${endpoint} 00 ${data}`);

const SOURCES = {
  'a wire capture': pcapngOf(
    294,
    PACKETS.map(({ bytes }) => bytes),
  ),
  'Total Phase CSV': totalPhaseCsv(),
  'Total Phase .tdc': tdcFile(),
  Saleae: saleaeCsv(),
  'LeCroy text': lecroyText(),
  usbmon: usbmonCapture((synth) => {
    synth.control(0, parseSetup(fromHex(GET)), fromHex(DEVICE_DESCRIPTOR));
    synth.control(0, parseSetup(fromHex(SET)), undefined, Errno.Stall);
  }),
  USBPcap: pcapngOf(249, [
    usbpcap('00000000', '00', '80', '00', GET),
    usbpcap('00000000', '01', '80', '03', DEVICE_DESCRIPTOR),
    usbpcap('00000000', '00', '00', '00', SET),
    usbpcap('040000c0', '01', '00', '03', ''),
  ]),
  macOS: pcapngOf(266, [
    darwin('00', '40', '00000000', '80', GET),
    darwin('01', '08', '00000000', '80', DEVICE_DESCRIPTOR),
    darwin('00', '00', '00000000', '00', SET),
    darwin('01', '00', '005000e0', '00', ''),
  ]),
};

const MEMBERS =
  'in.XferType, in.Addr, in.Endp, in.Completed, in.Halted, in.Error, in.bRequest, in.wValue, in.PayloadLength, in.Payload';
const answerOf = (trace: Trace) => collect(trace, 'SendLevelOnly(_XFER);', `[${MEMBERS}]`) as unknown[][];

test.each(Object.entries(SOURCES))('one script gives the same answer from %s', async (_, content) => {
  const answer = answerOf(await openBytes(content));
  expect(answer.map((members) => members.slice(6, 9))).toEqual([
    [6, 0x100, 16],
    [5, 4, 8],
  ]);
  expect(answer.map((members) => members[4])).toEqual([0, 1]);
  expect(answer).toEqual(answerOf(await openBytes(SOURCES['a wire capture'])));
});

test.skipIf(!hasCaptures)('and from the two files of a real recording', async () => {
  const answer = answerOf(await openCapture('totalphase/logic-analyzer.tdc'));
  expect(answer.length).toBeGreaterThan(38);
  expect(answerOf(await openCapture('totalphase/logic-analyzer.csv'))).toEqual(answer);
});
