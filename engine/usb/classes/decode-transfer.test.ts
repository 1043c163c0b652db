import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openTrace } from '../../load/open-trace.ts';
import { usb3Pcapng } from '../../synth/usb3/dumps.ts';
import { Usb3Link } from '../../synth/usb3/link.ts';
import { driveSession } from '../../synth/usb3/samples.ts';
import { fuzzRuns } from '../../testing/fuzz.ts';
import { scratchFile, scratchFolder } from '../../testing/scratch.ts';
import { openBytes } from '../../testing/traces.ts';
import { summariseContent } from './decode-transfer.ts';
import {
  allFields,
  answer,
  BULK_IN,
  BULK_OUT,
  bytesOf,
  control,
  decodeAll,
  enumeration,
  fieldOf,
  hostCapture,
  hostTrace,
  INTERRUPT_IN,
  problemsOf,
  send,
  type Step,
  wireTrace,
} from './testing/traffic.ts';

type Rows = [Step, string][];

const command = (length: string, flags: string, block: string) =>
  send(
    BULK_OUT,
    `55534243 07000000 ${length} ${flags} 00 ${(block.length / 2).toString(16).padStart(2, '0')} ${block.padEnd(32, '0')}`,
  );
const PASSED = send(BULK_IN, '55534253 07000000 00000000 00');
const ptpString = (text: string) =>
  Buffer.concat([Buffer.of(text.length + 1), Buffer.from(`${text}\0`, 'utf16le')]).toString('hex');
const DEVICE_INFO = `6400 06000000 6400 00 0000 02000000 0110 0210 ${'00000000'.repeat(4)} ${ptpString('Acme')} ${ptpString('Z1')} 00 00`;
const MOUSE =
  '0501 0902 a101 8502 0509 1901 2903 1500 2501 7501 9503 8102 9505 8101 0501 0930 0931 1681f8 26ff07 750c 9502 8106 c0';

const STANDARD: Rows = [
  [control('80 06 0203 0904 ff00', '0a03 4b00 6500 7900 0a00'), "Get string descriptor 2: 'Key\\n'"],
  [control('80 06 0003 0000 ff00', '0403 0904'), 'Get languages: 0x0409 (English, US)'],
  [control('80 00 0000 0000 0200', '0d00'), 'Get status of device: Self-powered, U1 enabled, U2 enabled'],
  [control('02 01 0000 8100 0000'), 'Clear ENDPOINT_HALT on endpoint 1 IN'],
  [control('00 03 0200 0004 0000'), 'Set TEST_MODE: Test_Packet'],
  [control('80 08 0000 0000 0100', '01'), 'Get configuration: 1'],
  [control('81 0a 0000 0200 0100', '03'), 'Get alternate setting of interface 2: 3'],
  [control('01 0b 0100 0200 0000'), 'Set interface 2 to alternate setting 1'],
  [control('82 0c 0000 8300 0200', '0001'), 'Get synchronization frame of endpoint 3 IN: 256'],
  [control('00 30 0000 0000 0600', '01 02 0300 0400'), 'Set exit latencies'],
  [control('00 31 2800 0000 0000'), 'Set isochronous delay 40 ns'],
  [answer(15, '05 0f 1600 02  07 10 02 02000000  0a 10 03 00 0e00 01 0a ff07'), 'Get BOS descriptor: 2 capabilities'],
];

const CLASSES: Record<string, { kind: [number, number, number]; rows: Rows }> = {
  hub: {
    kind: [9, 0, 0],
    rows: [
      [control('a0 06 0029 0000 4700', '09 29 04 e900 32 64 00 ff'), 'Get hub descriptor: 4 ports'],
      [control('23 03 0400 0300 0000'), 'Set PORT_RESET on port 3'],
      [send(INTERRUPT_IN, '09'), 'Status change: hub, port 3'],
      [
        control('a3 00 0000 0300 0400', '0305 1000'),
        'Get status of port 3: connected, enabled, powered, high speed, reset done',
      ],
    ],
  },
  'SuperSpeed hub': {
    kind: [9, 0, 0],
    rows: [
      [control('a0 06 002a 0000 0c00', '0c 2a 02 0900 32 00 04 c800 0000'), 'Get hub descriptor: 2 ports'],
      [control('23 03 0500 0103 0000'), 'Set PORT_LINK_STATE on port 1: U3'],
      [
        control('a3 00 0000 0100 0400', '6302 4000'),
        'Get status of port 1: connected, enabled, powered, link state changed, link U3',
      ],
    ],
  },
  HID: {
    kind: [3, 1, 2],
    rows: [
      [answer(0x22, MOUSE), 'Get HID report descriptor: Mouse, 1 report'],
      [control('21 0a 007d 0000 0000'), 'Set idle rate of all reports: every 500 ms'],
      [send(INTERRUPT_IN, '02 05 fd 2f 01'), 'Input report 2: Button 1, Button 3, X -3, Y 18'],
      [control('a1 01 0201 0000 0500', '02 02 00 00 00'), 'Get input report 2: Button 2'],
    ],
  },
  'mass storage': {
    kind: [8, 6, 0x50],
    rows: [
      [control('a1 fe 0000 0000 0100', '01'), 'Get highest unit number: 1'],
      [command('08000000', '80', '25000000000000000000'), 'Command: READ CAPACITY(10)'],
      [send(BULK_IN, '003fffff 00000200'), 'READ CAPACITY(10) data: 4,194,304 blocks of 512 bytes (2.15 GB)'],
      [PASSED, 'READ CAPACITY(10) status: passed'],
      [command('00040000', '00', '8a000000000100000002000000020000'), 'Command: WRITE(16), 2 blocks at 4294967298'],
      [send(BULK_OUT, 'ab'.repeat(1024)), 'WRITE(16) data, 1024 bytes: AB AB AB AB AB AB AB AB ...'],
      [send(BULK_IN, '55534253 07000000 00020000 01'), 'WRITE(16) status: failed, 512 bytes not moved'],
    ],
  },
  CDC: {
    kind: [2, 2, 1],
    rows: [
      [control('21 20 0000 0000 0700', '00c20100 02 02 07'), 'Set line coding: 115200 baud, 7E2'],
      [control('21 22 0100 0000 0000'), 'Set control line state: DTR on, RTS off'],
      [send(INTERRUPT_IN, 'a1 20 0000 0000 0200 0300'), 'Serial state: DCD, DSR'],
      [send(BULK_OUT, '41540d'), "CDC data OUT, 3 bytes: 'AT\\r'"],
    ],
  },
  PTP: {
    kind: [6, 1, 1],
    rows: [
      [send(BULK_OUT, '10000000 0100 0210 00000000 01000000'), 'Command: OpenSession (0x1)'],
      [send(BULK_IN, '0c000000 0300 0120 00000000'), 'Response: OK'],
      [send(BULK_OUT, '0c000000 0100 0110 01000000'), 'Command: GetDeviceInfo'],
      [send(BULK_IN, `43000000 0200 0110 01000000 ${DEVICE_INFO}`), 'GetDeviceInfo data, 55 bytes: Acme Z1'],
      [send(BULK_IN, '0c000000 0300 1920 01000000'), 'Response: DeviceBusy'],
      [send(INTERRUPT_IN, '10000000 0400 0240 ffffffff 2a000000'), 'Event: ObjectAdded (0x2A)'],
      [control('a1 67 0000 0000 2000', '0400 0120'), 'Get device status: OK'],
    ],
  },
};

async function decodeLast(...steps: Step[]) {
  return decodeAll(await hostTrace(steps)).at(-1)!;
}

describe.each([
  ['host-side', hostTrace],
  ['wire', wireTrace],
])('from a %s capture', (_, record) => {
  async function expectRows(start: Step[], rows: Rows) {
    const decoded = decodeAll(await record([...start, ...rows.map(([step]) => step)])).slice(start.length);
    expect(decoded.map(({ summary }) => summary)).toEqual(rows.map(([, summary]) => summary));
    expect(decoded.flatMap(problemsOf)).toEqual([]);
  }

  test('standard requests', () => expectRows([], STANDARD));
  test.each(Object.entries(CLASSES))('%s', (_name, { kind, rows }) => expectRows(enumeration(kind), rows));
  test.each(Object.entries(CLASSES))('%s without an enumeration', (_name, { rows }) => expectRows([], rows));
});

test('a USB 3 link trace gives the same kind of decode', async () => {
  const decoded = decodeAll(await openBytes(usb3Pcapng(driveSession(new Usb3Link()).wire)));
  const summaries = decoded.map(({ summary }) => summary).join('\n');
  expect(summaries).toMatch(/^Get BOS descriptor: \d capabilities$/m);
  expect(summaries).toMatch(/^Command: READ\(10\), .*\nREAD\(10\) data, .*\nREAD\(10\) status: passed$/m);
  expect(decoded.flatMap(problemsOf)).toEqual([]);
});

test('vendor data is not mistaken for a class', async () => {
  const trace = await hostTrace([
    ...enumeration([0xff, 0, 0]),
    send(BULK_OUT, '01'.repeat(31)),
    send(BULK_IN, '0c000000 0300 0100 00000000'),
  ]);
  expect([summariseContent(trace, 3), summariseContent(trace, 4)]).toEqual([undefined, undefined]);
});

test('a PTP object that the host reads in pieces is not read as containers', async () => {
  const decoded = decodeAll(
    await hostTrace([
      ...enumeration([0xff, 0xff, 0]),
      send(BULK_OUT, '10000000 0100 0910 05000000 01000000'),
      send(BULK_IN, `10020000 0200 0910 05000000 ${'00'.repeat(500)}`),
      send(BULK_IN, '10000000 0100 0210 00000000 01000000'),
      send(BULK_IN, '0c000000 0300 0120 05000000'),
    ]),
  );
  expect(decoded.slice(4).map((one) => fieldOf(one, 'Code')?.text)).toEqual(['GetObject', undefined, 'OK']);
  expect(decoded[5].summary).toMatch(/^GetObject data continued, 16 bytes/);
});

test('UAS units are decoded on the pipes that the descriptors name', async () => {
  const configuration =
    '0902 2800 01 01 00 80 32  0904 00 00 02 08 06 62 00  0705 02 02 0002 00 0424 01 00  0705 81 02 0002 00 0424 02 00';
  const decoded = decodeAll(
    await hostTrace([
      answer(2, configuration),
      send(BULK_OUT, `01 00 0003 ${'00'.repeat(12)} 28 00 00000800 00 0008 00 000000000000`),
      send(BULK_IN, `03 00 0003 0000 02 ${'00'.repeat(7)} 0012 70 00 02 00000000 0a 00000000 3a00 00000000`),
    ]),
  );
  expect(decoded.slice(1).map(({ summary }) => summary)).toEqual([
    'Command, tag 3: READ(10), 8 blocks at 2048',
    'Status, tag 3: Check condition, Not ready, medium not present',
  ]);
});

test('SET_PROTOCOL switches a mouse to the boot layout, which is otherwise not assumed', async () => {
  const report = send(INTERRUPT_IN, '01 02 fe');
  const boot = await decodeLast(...enumeration([3, 1, 2], MOUSE), control('21 0b 0000 0000 0000'), report);
  expect(boot.summary).toBe('Input report: Button 1, X 2, Y -2');
  expect((await decodeLast(...enumeration([3, 1, 2]), report)).summary).toBe('Input report: 01 02 FE');
});

const INTERFACE = '09 04 00 00 00 ff 00 00 00';
const DRIVE = enumeration([8, 6, 0x50]);
const TEST_UNIT_READY = command('00000000', '00', '000000000000');

test.each<[string, Step[], RegExp]>([
  ['a zero length', [answer(2, `09 02 1400 01 01 00 80 32 0004 ${INTERFACE}`)], /bLength is 0/],
  [
    'a short length',
    [answer(2, '09 02 0e00 01 01 00 80 32  05 04 00 00 00')],
    /bLength is 5, but this descriptor needs 9/,
  ],
  [
    'a length past the end',
    [answer(2, '09 02 1200 01 01 00 80 32  20 04 00 00 00 ff 00 00 00')],
    /room for only 9 bytes/,
  ],
  [
    'an overlong device descriptor',
    [answer(1, '14 01 0002 00 00 00 40 0912 0100 0001 00 00 00 01 0000')],
    /has 18 bytes/,
  ],
  ['a wrong total', [answer(2, `09 02 2000 01 01 00 80 32 ${INTERFACE}`)], /wTotalLength is 32, but 18 bytes/],
  ['a zero-length capability', [answer(15, '05 0f 0c00 01  00 10 02 02000000')], /bLength is 0/],
  ['an open collection', [answer(0x22, '0501 0902 a101')], /ends inside/],
  ['an undefined report', [...enumeration([3, 0, 0], MOUSE), send(INTERRUPT_IN, '09 00')], /no input report 9/],
  ['a wrong tag', [TEST_UNIT_READY, send(BULK_IN, '55534253 08000000 00000000 00')], /tag was 0x00000007/],
  ['a short status', [...DRIVE, TEST_UNIT_READY, send(BULK_IN, '55534253 07000000 00000000')], /12 bytes, not 13/],
  ['a wrong signature', [...DRIVE, TEST_UNIT_READY, send(BULK_IN, '55534254 07000000 00000000 00')], /signature/],
  [
    'a wrong container length',
    [...enumeration([6, 1, 1]), send(BULK_OUT, '10000000 0100 0110 01000000')],
    /has 12 bytes/,
  ],
])('%s is flagged', async (_, steps, problem) => {
  expect(problemsOf(await decodeLast(...steps))).toEqual([expect.stringMatching(problem)]);
});

test('a descriptor that the host cut short is not flagged', async () => {
  expect(problemsOf(await decodeLast(control('80 06 0002 0000 0c00', '09 02 1200 01 01 00 80 32 09 04 00')))).toEqual(
    [],
  );
});

describe('whatever the bytes', () => {
  async function decodeOnce(steps: Step[], folder: string) {
    const trace = await openTrace(scratchFile('capture', hostCapture(steps), folder));
    try {
      return decodeAll(trace).map(({ summary, fields, bytes }) => ({ summary, fields, size: bytes.length }));
    } finally {
      trace.close();
    }
  }

  test('any wrong bLength in a configuration is flagged', async () => {
    const sound = bytesOf(
      '0902 2700 01 01 00 80 32  080b 00 01 ff 00 00 00  0904 00 00 01 ff 00 00 00  0705 81 02 0004 00  0630 0f 00 0000',
    );
    const folder = scratchFolder();
    const change = fc
      .tuple(fc.constantFrom(0, 9, 17, 26, 33), fc.oneof(fc.nat(12), fc.nat(255)))
      .filter(([at, length]) => sound[at] !== length);
    await fc.assert(
      fc.asyncProperty(fc.array(change, { minLength: 20 }), async (changes) => {
        const steps = changes.map(([at, length]) =>
          answer(
            2,
            sound.map((byte, position) => (position === at ? length : byte)),
          ),
        );
        for (const decoded of await decodeOnce(steps, folder)) expect(problemsOf(decoded).join()).toMatch(/bLength/);
      }),
      fuzzRuns(15),
    );
  });

  test('decoding ends, and gives one line of text and fields inside the transfer', async () => {
    const folder = scratchFolder();
    const damage = fc.record({
      cut: fc.option(fc.nat(40)),
      edits: fc.array(fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 1, 255), fc.nat(255))), { maxLength: 4 }),
    });
    const scenario = fc
      .constantFrom(...Object.values(CLASSES))
      .map(({ kind, rows }) => [...enumeration(kind), ...[...STANDARD, ...rows].map(([step]) => step)]);
    await fc.assert(
      fc.asyncProperty(
        scenario,
        fc.array(fc.option(damage, { freq: 2 }), { minLength: 25 }),
        async (steps, damages) => {
          const damaged = steps.map((step, at) => {
            const data = step.data.slice(0, damages[at]?.cut ?? undefined);
            for (const [position, byte] of damages[at]?.edits ?? []) data[position % data.length] = byte;
            return { ...step, data };
          });
          for (const { summary, fields, size } of await decodeOnce(damaged, folder)) {
            const all = allFields(fields);
            expect([summary, ...all.map(({ name, text }) => name + text)].join()).not.toMatch(/\p{Cc}|undefined|NaN/u);
            expect(all.filter(({ bitOffset = 0, bitLength = 0 }) => bitOffset + bitLength > size * 8)).toEqual([]);
          }
        },
      ),
      fuzzRuns(200),
    );
  });
});
