import type { Setup } from '../../trace/setup.ts';
import { DescriptorType, ENDPOINT_IN, Recipient, StandardRequest, US_ENGLISH } from '../../usb/requests.ts';
import { MILLISECOND } from '../units.ts';
import type { EndpointModel, Port } from '../usb2/port.ts';
import { configurationDescriptor, deviceDescriptor, type DeviceModel, stringDescriptors } from './device-model.ts';

export const QUALIFIER_BYTES = 10;

export function request(bmRequestType: number, bRequest: number, wValue = 0, wIndex = 0, wLength = 0): Setup {
  return { bmRequestType, bRequest, wValue, wIndex, wLength };
}

export function getDescriptor(type: DescriptorType, wLength: number, index = 0, wIndex = 0): Setup {
  const recipient = type === DescriptorType.HidReport ? Recipient.Interface : Recipient.Device;
  return request(ENDPOINT_IN | recipient, StandardRequest.GetDescriptor, (type << 8) | index, wIndex, wLength);
}

export interface EnumerationOptions {
  /** Returns what the device answers in place of a sound descriptor. */
  alter?(type: DescriptorType, bytes: number[], index: number): number[];
  /** How long the host waits after SET_ADDRESS. */
  addressRecoveryNs?: number;
  /** The host asks for a device qualifier, and the device rightly stalls, as one without high speed must. */
  stallsQualifier?: boolean;
}

/** What a host does between the reset of a device and its first use. */
export function enumerate(port: Port, model: DeviceModel, address: number, options: EnumerationOptions = {}): void {
  const read = (type: DescriptorType, sound: number[], wLength: number, index = 0, wIndex = 0): void => {
    const bytes = options.alter?.(type, [...sound], index) ?? sound;
    port.control(getDescriptor(type, wLength, index, wIndex), bytes.slice(0, wLength), { naks: 1 });
  };
  const configuration = configurationDescriptor(model);
  port.address = 0;
  port.controlPacketSize = model.controlPacketSize;
  read(DescriptorType.Device, deviceDescriptor(model), 8);
  port.control(request(0, StandardRequest.SetAddress, address));
  port.address = address;
  port.wire.idle(options.addressRecoveryNs ?? 5 * MILLISECOND);
  read(DescriptorType.Device, deviceDescriptor(model), 18);
  if (options.stallsQualifier) {
    port.control(getDescriptor(DescriptorType.DeviceQualifier, QUALIFIER_BYTES), [], { isStalled: true });
  }
  read(DescriptorType.Configuration, configuration, 9);
  read(DescriptorType.Configuration, configuration, configuration.length);
  stringDescriptors(model).forEach((bytes, index) =>
    read(DescriptorType.String, bytes, 255, index, index ? US_ENGLISH : 0),
  );
  port.control(request(0, StandardRequest.SetConfiguration, 1));
  port.resetToggles();
  for (const { number, hidReportDescriptor: report } of model.interfaces) {
    if (report) read(DescriptorType.HidReport, report, report.length, 0, number);
  }
}

export function clearHalt(port: Pick<Port, 'control' | 'resetToggles'>, endpoint: EndpointModel): number {
  port.resetToggles(endpoint);
  return port.control(request(Recipient.Endpoint, StandardRequest.ClearFeature, 0, endpoint.address));
}
