import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { capturePath, capturesIn, hasCaptures } from '../../../testing/captures.ts';
import { fuzzRuns } from '../../../testing/fuzz.ts';
import { allFields, bytesOf, enumeration, hostTrace } from '../testing/traffic.ts';
import { decodeReportDescriptor } from './descriptor-fields.ts';
import { type Control, reportBytes, ReportKind, reportLayoutOf, usageAt } from './report-layout.ts';
import { expectedReportSize } from './report-sizes.ts';
import { decodeReport } from './reports.ts';
import { usageName } from './usages.ts';

/** Packetry's way to say where some bits lie. */
function place(first: number, size: number) {
  const last = first + size - 1;
  const [firstByte, lastByte] = [first >> 3, last >> 3];
  if (first % 8 === 0 && size % 8 === 0) return size === 8 ? `byte ${firstByte}` : `bytes ${firstByte}-${lastByte}`;
  if (firstByte !== lastByte) return `byte ${firstByte} bit ${first & 7} — byte ${lastByte} bit ${last & 7}`;
  return `byte ${firstByte} ${size === 1 ? `bit ${first & 7}` : `bits ${first & 7}-${last & 7}`}`;
}

function controlLines(control: Control) {
  const { bitOffset, size, count, minimum, maximum, usages } = control;
  if (control.isPadding) return [`Padding: ${place(bitOffset, size * count)}`];
  if (control.isArray) {
    return [
      `Array of ${count} buttons: ${place(bitOffset, size * count)} [${usageName(usages[0].first)} — ${usageName(usages[0].last)}]`,
    ];
  }
  const range = size === 1 || (minimum === 0 && maximum === 2 ** size - 1) ? '' : ` (values ${minimum} to ${maximum})`;
  return Array.from(
    { length: count },
    (_, at) =>
      `${usageName(usageAt(control, at) ?? usages.at(-1)!.last)}: ${place(bitOffset + at * size, size)}${range}`,
  );
}

const comparable = (line: string) => line.replace(/[○├└─]|Keyboard(\/Keypad)?|\s/g, '').toLowerCase();

test.skipIf(!hasCaptures).each(capturesIn('hid-descriptors', /\.bin$/))(
  '%s agrees with its reference decode',
  (name) => {
    const layout = reportLayoutOf(readFileSync(capturePath(name)));
    // The reference leaves out feature reports.
    const reports = layout.reports
      .filter(({ kind }) => kind !== ReportKind.Feature)
      .sort((left, right) => left.kind - right.kind);
    const lines = reports.flatMap((report) => [
      `${ReportKind[report.kind]} report${report.id ? ` #${report.id}` : ''} (${reportBytes(report)} byte${reportBytes(report) > 1 ? 's' : ''}):`,
      ...report.controls.flatMap(controlLines),
    ]);
    const reference = readFileSync(capturePath(name.replace('.bin', '.reference.txt')), 'utf8').split('\n');
    expect(lines.map(comparable)).toEqual(reference.map(comparable).filter(Boolean));
    expect([layout.endsEarly, layout.problems.size]).toEqual([false, 0]);
  },
);

test('report sizes count the id, and follow Push and Pop', async () => {
  const descriptor = 'a101 8501 7508 9503 a4 9507 8102 b4 9102 8502 7501 b102 c0';
  const [device] = (await hostTrace(enumeration([3, 0, 0], descriptor))).devices;
  const size = (kind: ReportKind, id: number) => expectedReportSize(device, 0, kind, id);
  expect([
    size(ReportKind.Input, 1),
    size(ReportKind.Output, 1),
    size(ReportKind.Feature, 2),
    size(ReportKind.Input, 2),
  ]).toEqual([8, 4, 2, 0]);
  expect(expectedReportSize(device, 1, ReportKind.Input, 1)).toBeUndefined();
});

test.each([
  ['a101 7508 9504 8102 c0', 4],
  ['a101 7508 9504 8102', undefined],
])('without ids, %s gives the size %s for any first byte', async (descriptor, size) => {
  const [device] = (await hostTrace(enumeration([3, 0, 0], descriptor))).devices;
  expect(expectedReportSize(device, 0, ReportKind.Input, 0x55)).toBe(size);
});

test('no descriptor, however absurd its counts, makes more fields than its bytes allow', () => {
  const item = fc.oneof(
    fc
      .constantFrom(
        '8102',
        '8100',
        'a101',
        'c0',
        'a4',
        'b4',
        '7500',
        '7501',
        '7508',
        '7521',
        '9540',
        '97ffffffff',
        '1900',
        '2bffffffff',
        '1580',
        'fe',
      )
      .map(bytesOf),
    fc.uint8Array({ maxLength: 3 }),
  );
  fc.assert(
    fc.property(
      fc.array(item, { maxLength: 60, size: 'max' }),
      fc.uint8Array({ minLength: 1, maxLength: 16 }),
      (items, report) => {
        const descriptor = Buffer.concat(items);
        expect(allFields(decodeReportDescriptor(descriptor, false).fields()).length).toBeLessThanOrEqual(
          descriptor.length * 3,
        );
        const fields = decodeReport(report, ReportKind.Input, reportLayoutOf(descriptor)).fields();
        expect(fields.length).toBeLessThanOrEqual(report.length * 8 + 2);
      },
    ),
    fuzzRuns(500),
  );
});
