import { TransferType } from '../../trace/vocabulary.ts';
import { ClassCode } from '../../usb/classes/class-names.ts';
import { DescriptorType } from '../../usb/requests.ts';
import type { EndpointModel, Port } from '../usb2/port.ts';
import { type DeviceModel, word } from './device-model.ts';
import { request } from './enumeration.ts';

const SERIAL_NOTIFY: EndpointModel = {
  address: 0x83,
  type: TransferType.Interrupt,
  maxPacketSize: 16,
  interval: 16,
};
export const SERIAL_IN: EndpointModel = { address: 0x82, type: TransferType.Bulk, maxPacketSize: 64 };
export const SERIAL_OUT: EndpointModel = { address: 0x02, type: TransferType.Bulk, maxPacketSize: 64 };

const CLASS_REQUEST_TO_INTERFACE = 0x21;
const SET_LINE_CODING = 0x20;

/** Header, call management, abstract control and union. */
const FUNCTIONS = [
  [0x00, ...word(0x0110)],
  [0x01, 0, 1],
  [0x02, 0x02],
  [0x06, 0, 1],
].flatMap((body) => [body.length + 2, DescriptorType.ClassInterface, ...body]);

/** A full-speed CDC-ACM device. */
export const SERIAL_ADAPTER: DeviceModel = {
  productId: 0x0002,
  product: 'Sample serial adapter',
  classCode: ClassCode.Communications,
  controlPacketSize: 64,
  interfaces: [
    { number: 0, kind: [ClassCode.Communications, 2, 1], extra: FUNCTIONS, endpoints: [SERIAL_NOTIFY] },
    { number: 1, kind: [ClassCode.CdcData, 0, 0], endpoints: [SERIAL_OUT, SERIAL_IN] },
  ],
};

/** `format` is bCharFormat, bParityType and bDataBits. */
export function setLineCoding(port: Port, baud: number, format: number[] = [0, 0, 8]): number {
  const coding = [...word(baud), ...word(baud >>> 16), ...format];
  return port.control(request(CLASS_REQUEST_TO_INTERFACE, SET_LINE_CODING, 0, 0, coding.length), coding);
}
