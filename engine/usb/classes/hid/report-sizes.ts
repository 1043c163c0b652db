/** What a device's report descriptors promise, for the decoder and for checks. */
import type { Device } from '../../../trace/devices.ts';
import { DescriptorType } from '../../requests.ts';
import { findReport, reportBytes, type ReportKind, type ReportLayout, reportLayoutOf } from './report-layout.ts';

export function layoutOfInterface(device: Device, interfaceNumber: number): ReportLayout | undefined {
  const descriptor = device.descriptors.find(
    ({ type, wIndex }) => type === DescriptorType.HidReport && wIndex === interfaceNumber,
  );
  return descriptor && reportLayoutOf(descriptor.bytes);
}

/**
 * The bytes of a report, its id included. `id` is the report's first byte, and is ignored where the interface uses no
 * ids. Gives 0 for a report that is not defined, and undefined unless the trace holds the whole report descriptor.
 */
export function expectedReportSize(
  device: Device,
  interfaceNumber: number,
  kind: ReportKind,
  id: number,
): number | undefined {
  const layout = layoutOfInterface(device, interfaceNumber);
  if (!layout || layout.endsEarly) return undefined;
  const report = findReport(layout, kind, layout.hasIds ? id : 0);
  return report ? reportBytes(report) : 0;
}
