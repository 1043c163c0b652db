/** The HID class (HID 1.11, sections 6.2.1 and 7.2). */
import { littleEndian } from '../../../common/bits.ts';
import { TransferType } from '../../../trace/vocabulary.ts';
import { DescriptorType, Recipient, requestRecipient } from '../../requests.ts';
import type { ClassDecoder, Decoding, RequestDecoding } from '../class-decoder.ts';
import { ClassCode } from '../class-names.ts';
import type { DescriptorKind } from '../descriptor.ts';
import { oneOf, readRepeated, readWithRest, uint } from '../layout.ts';
import { isInBootProtocol } from '../request-history.ts';
import { bcd, byteCount, detailed } from '../text.ts';
import { type ControlTransfer, mayBeInterrupt, type Transfer } from '../transfer.ts';
import { BOOT_KEYBOARD, BOOT_MOUSE } from './boot-layouts.ts';
import { ReportKind, type ReportLayout } from './report-layout.ts';
import { layoutOfInterface } from './report-sizes.ts';
import { decodeReport, type ReportDecoding, reportName } from './reports.ts';

enum HidRequest {
  GetReport = 1,
  GetIdle = 2,
  GetProtocol = 3,
  SetReport = 9,
  SetIdle = 10,
  SetProtocol = 11,
}

const BOOT_SUBCLASS = 1;
/** By bInterfaceProtocol. */
const BOOT_LAYOUTS: Readonly<Record<number, ReportLayout | undefined>> = { 1: BOOT_KEYBOARD, 2: BOOT_MOUSE };

const protocolName = oneOf(['boot', 'report'], String);
const idleRate = (steps: number): string => (steps === 0 ? 'only on change' : `every ${steps * 4} ms`);

const HID_DESCRIPTOR: DescriptorKind = {
  name: 'HID',
  layout: [uint('bcdHID', 2, bcd), uint('bCountryCode', 1), uint('bNumDescriptors', 1)],
  tail: (bytes, start) =>
    readRepeated(
      bytes,
      [
        uint('bDescriptorType', 1, oneOf({ 0x22: '0x22 (Report)', 0x23: '0x23 (Physical)' })),
        uint('wDescriptorLength', 2),
      ],
      start,
    ),
  expectedLength: (bytes) => 6 + 3 * bytes[5],
  gist: (bytes) =>
    `version ${bcd(littleEndian(bytes, 2, 2))}, report descriptor of ${byteCount(littleEndian(bytes, 7, 2))}`,
};

export const HID: ClassDecoder = {
  classCodes: [ClassCode.Hid],
  recognises: (transfer) => {
    if (transfer.setup) return looksLikeRequest(transfer as ControlTransfer);
    return !transfer.setting && mayBeInterrupt(transfer.pipe.type) && interfaceOf(transfer) !== undefined;
  },
  claimsPipe: mayBeInterrupt,
  request: decodeRequest,
  payload: decodeInterruptReport,
  descriptor: (bytes) => (bytes[1] === DescriptorType.Hid ? HID_DESCRIPTOR : undefined),
};

/** Audio and video use the same request numbers, but with a unit in the high byte of wIndex. */
function looksLikeRequest({ setup, isIn }: ControlTransfer): boolean {
  const { bmRequestType, bRequest, wValue, wIndex, wLength } = setup;
  if (requestRecipient(bmRequestType) !== Recipient.Interface || wIndex > 0xff) return false;
  if (!(bRequest in HidRequest) || isIn !== bRequest < HidRequest.SetReport) return false;
  if (bRequest === HidRequest.GetReport || bRequest === HidRequest.SetReport)
    return wValue >> 8 in ReportKind && wLength > 0;
  return wLength === (isIn ? 1 : 0);
}

/** Where no configuration was read, a device's only report descriptor is taken to describe its interrupt pipes. */
function interfaceOf({ setup, setting, device }: Transfer): number | undefined {
  if (setup) return setup.wIndex & 0xff;
  if (setting) return setting.number;
  if (device.configurations.some(({ isWhole }) => isWhole)) return undefined;
  const descriptors = device.descriptors.filter(({ type }) => type === DescriptorType.HidReport);
  return descriptors.length === 1 ? descriptors[0].wIndex : undefined;
}

function readReport(transfer: Transfer, kind: ReportKind): ReportDecoding {
  const { setting, device, data } = transfer;
  const number = interfaceOf(transfer);
  if (number === undefined) return decodeReport(data, kind, undefined);
  const boot = setting?.subclass === BOOT_SUBCLASS ? BOOT_LAYOUTS[setting.protocol] : undefined;
  const layout = boot && isInBootProtocol(transfer, number) ? boot : layoutOfInterface(device, number);
  // Nearly all keyboards keep to the boot layout. Mice do not, so theirs is never assumed.
  const isAssumed =
    !layout && boot === BOOT_KEYBOARD && kind === ReportKind.Input && data.length === 8 && data[1] === 0;
  const report = decodeReport(data, kind, isAssumed ? boot : layout);
  return isAssumed ? { ...report, gist: `${report.gist} (boot layout assumed)` } : report;
}

function decodeInterruptReport(transfer: Transfer): Decoding | undefined {
  if (transfer.pipe.type === TransferType.Isochronous || transfer.data.length === 0) return undefined;
  const kind = transfer.isIn ? ReportKind.Input : ReportKind.Output;
  const { id, gist, fields } = readReport(transfer, kind);
  return { summary: detailed(reportName(kind, id), gist), fields };
}

function decodeRequest(transfer: ControlTransfer): RequestDecoding | undefined {
  const { setup, data } = transfer;
  const [high, id] = [setup.wValue >> 8, setup.wValue & 0xff];
  const reports = id > 0 ? `report ${id}` : 'all reports';
  switch (setup.bRequest) {
    case HidRequest.GetReport:
      return decodeReportRequest('GET_REPORT', 'Get', transfer);
    case HidRequest.SetReport:
      return decodeReportRequest('SET_REPORT', 'Set', transfer);
    case HidRequest.GetIdle:
      return {
        name: 'GET_IDLE',
        summary: detailed(`Get idle rate of ${reports}`, data.length > 0 && idleRate(data[0])),
        data: () => readWithRest(data, [uint('Idle rate', 1, idleRate)]),
      };
    case HidRequest.SetIdle:
      return {
        name: 'SET_IDLE',
        summary: `Set idle rate of ${reports}: ${idleRate(high)}`,
        value: `Send ${reports} ${idleRate(high)}`,
      };
    case HidRequest.GetProtocol:
      return {
        name: 'GET_PROTOCOL',
        summary: detailed('Get protocol', data.length > 0 && protocolName(data[0])),
        data: () => readWithRest(data, [uint('Protocol', 1, protocolName)]),
      };
    case HidRequest.SetProtocol:
      return {
        name: 'SET_PROTOCOL',
        summary: `Set protocol: ${protocolName(setup.wValue)}`,
        value: protocolName(setup.wValue),
      };
    default:
      return undefined;
  }
}

function decodeReportRequest(name: string, verb: string, transfer: ControlTransfer): RequestDecoding {
  const { setup, data } = transfer;
  const value = reportName(setup.wValue >> 8, setup.wValue & 0xff);
  const report = data.length > 0 ? readReport(transfer, setup.wValue >> 8) : undefined;
  return { name, summary: detailed(`${verb} ${value.toLowerCase()}`, report?.gist), value, data: report?.fields };
}
