import type { MemberReader } from '../../csl/embedding.ts';
import { Raw, type Value } from '../../csl/values/value.ts';
import type { InterfaceSetting, Pipe } from '../../trace/devices.ts';
import { Level, TransferType } from '../../trace/vocabulary.ts';
import { ReportKind } from '../../usb/classes/hid/report-layout.ts';
import { expectedReportSize } from '../../usb/classes/hid/report-sizes.ts';
import { isInBootProtocol } from '../../usb/classes/request-history.ts';
import { Transfer } from '../../usb/classes/transfer.ts';
import { refuse } from '../builtins/arguments.ts';
import { implement } from '../builtins/implementation.ts';
import { ENDPOINTS } from '../catalogue/evidence.ts';

const STRING_DESCRIPTOR = 3;

export const endpoints = implement(ENDPOINTS, (context) => {
  const { trace, event } = context;
  const ofPipe =
    (read: (pipe: Pipe) => number | undefined): MemberReader =>
    () =>
      event.level > Level.Packet ? (read(event.pipe) ?? null) : null;

  const settingOf = (pipe: Pipe): InterfaceSetting | undefined =>
    event.level === Level.Transfer && pipe.type === TransferType.Control
      ? new Transfer(trace, event.index).setting
      : pipe.declaration?.setting;

  function storedDescriptor(type: number, index: Value): Uint8Array | undefined {
    const device = event.level > Level.Packet ? event.pipe.device : undefined;
    if (device === undefined) return undefined;
    return trace.devices[device].descriptors.find((one) => one.type === type && one.index === index)?.bytes;
  }

  return {
    functions: {
      GetStoredDescriptor(type, index) {
        if (typeof type !== 'number') return refuse(context, 'GetStoredDescriptor', 'a descriptor type', type);
        const bytes = storedDescriptor(type, index ?? 0);
        return bytes ? new Raw(bytes) : null;
      },
      GetStoredString(index) {
        // String 0 is the list of languages.
        const bytes = index ? storedDescriptor(STRING_DESCRIPTOR, index) : undefined;
        if (!bytes) return null;
        const [text] = Buffer.from(bytes.subarray(2, bytes[0])).toString('utf16le').split('\0');
        return text.replace(/\p{Cc}/gu, '?');
      },
      GetHidReportSize(type, id) {
        if (typeof type !== 'number' || !(type in ReportKind)) {
          return refuse(context, 'GetHidReportSize', 'a report type from 1 to 3', type);
        }
        if (typeof id !== 'number') return refuse(context, 'GetHidReportSize', 'a report ID', id);
        if (event.level !== Level.Transfer) return null;
        const transfer = new Transfer(trace, event.index);
        const number = transfer.setting?.number;
        if (number === undefined || isInBootProtocol(transfer, number)) return null;
        return expectedReportSize(transfer.device, number, type, id) ?? null;
      },
    },
    members: {
      DeviceIndex: ofPipe(({ device }) => device),
      PipeIndex: ofPipe(({ index }) => index),
      MaxPacketSize: ofPipe(({ declaration, maxPacketSize }) =>
        declaration || maxPacketSize > 0 ? maxPacketSize : undefined,
      ),
      EndpointInterval: ofPipe(({ declaration }) => declaration?.endpoint.interval),
      Undeclared: ofPipe(({ isUndeclared }) => Number(isUndeclared)),
      InterfaceNumber: ofPipe((pipe) => settingOf(pipe)?.number),
      InterfaceClass: ofPipe((pipe) => settingOf(pipe)?.classCode),
      InterfaceProtocol: ofPipe((pipe) => settingOf(pipe)?.protocol),
    },
  };
});
