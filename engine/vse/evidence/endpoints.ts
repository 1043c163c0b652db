import type { MemberReader } from '../../csl/embedding.ts';
import { Raw } from '../../csl/values/value.ts';
import type { Device, InterfaceSetting, Pipe } from '../../trace/devices.ts';
import { Level, TransferType } from '../../trace/vocabulary.ts';
import { deviceString } from '../../usb/classes/device-facts.ts';
import { ReportKind } from '../../usb/classes/hid/report-layout.ts';
import { expectedReportSize } from '../../usb/classes/hid/report-sizes.ts';
import { isInBootProtocol } from '../../usb/classes/request-history.ts';
import { Transfer } from '../../usb/classes/transfer.ts';
import { refuse } from '../builtins/arguments.ts';
import { implement } from '../builtins/implementation.ts';
import { ENDPOINTS } from '../catalogue/evidence.ts';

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

  function currentDevice(): Device | undefined {
    const device = event.level > Level.Packet ? event.pipe.device : undefined;
    return device === undefined ? undefined : trace.devices[device];
  }

  return {
    functions: {
      GetStoredDescriptor(type, index) {
        if (typeof type !== 'number') return refuse(context, 'GetStoredDescriptor', 'a descriptor type', type);
        const found = currentDevice()?.descriptors.find((one) => one.type === type && one.index === (index ?? 0));
        return found ? new Raw(found.bytes) : null;
      },
      GetStoredString(index) {
        const device = currentDevice();
        const text = device && typeof index === 'number' ? deviceString(device, index) : undefined;
        return text?.split('\0')[0].replace(/\p{Cc}/gu, '?') ?? null;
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
