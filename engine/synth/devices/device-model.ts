/** A device to synthesize, and its descriptors (USB 2.0, section 9.6). */
import { hexDigits } from '../../common/number-text.ts';
import { DescriptorType, US_ENGLISH } from '../../usb/requests.ts';
import type { EndpointModel } from '../usb2/port.ts';

export interface InterfaceModel {
  number: number;
  alternate?: number;
  /** Class, subclass and protocol. */
  kind: [number, number, number];
  /** Class descriptors, which stand between the interface and its endpoints. */
  extra?: number[];
  hidReportDescriptor?: number[];
  endpoints: EndpointModel[];
}

export interface DeviceModel {
  productId: number;
  product: string;
  classCode?: number;
  controlPacketSize: number;
  interfaces: InterfaceModel[];
}

/** pid.codes' vendor id; its product ids 0x0001 to 0x0010 are set aside for tests. */
const TEST_VENDOR_ID = 0x1209;

export const word = (value: number): number[] => [value & 0xff, (value >> 8) & 0xff];

export const descriptor = (type: DescriptorType, ...body: number[]): number[] => [body.length + 2, type, ...body];

export function deviceDescriptor({ classCode = 0, controlPacketSize, productId }: DeviceModel): number[] {
  const identity = [...word(TEST_VENDOR_ID), ...word(productId), ...word(0x0100)];
  return descriptor(
    DescriptorType.Device,
    ...word(0x0200),
    classCode,
    0,
    0,
    controlPacketSize,
    ...identity,
    1,
    2,
    3,
    1,
  );
}

export function configurationDescriptor({ interfaces }: DeviceModel): number[] {
  const body = interfaces.flatMap(interfaceDescriptors);
  const count = new Set(interfaces.map(({ number }) => number)).size;
  return [...descriptor(DescriptorType.Configuration, ...word(9 + body.length), count, 1, 0, 0x80, 50), ...body];
}

/** By index: the languages, then manufacturer, product and serial number. */
export function stringDescriptors({ product, productId }: DeviceModel): number[][] {
  const texts = ['Busproof', product, hexDigits(productId, 12)];
  return [word(US_ENGLISH), ...texts.map((text) => [...Buffer.from(text, 'utf16le')])].map((body) =>
    descriptor(DescriptorType.String, ...body),
  );
}

function interfaceDescriptors(model: InterfaceModel): number[] {
  const { number, alternate = 0, kind, extra = [], hidReportDescriptor: report, endpoints } = model;
  return [
    ...descriptor(DescriptorType.Interface, number, alternate, endpoints.length, ...kind, 0),
    ...(report
      ? descriptor(DescriptorType.Hid, ...word(0x0111), 0, 1, DescriptorType.HidReport, ...word(report.length))
      : []),
    ...extra,
    ...endpoints.flatMap(({ address, type, maxPacketSize, interval = 0 }) =>
      descriptor(DescriptorType.Endpoint, address, type, ...word(maxPacketSize), interval),
    ),
  ];
}
