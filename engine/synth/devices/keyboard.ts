import { TransferType } from '../../trace/vocabulary.ts';
import { ClassCode } from '../../usb/classes/class-names.ts';
import type { EndpointModel, Port } from '../usb2/port.ts';
import type { DeviceModel } from './device-model.ts';

export const KEYBOARD_IN: EndpointModel = {
  address: 0x81,
  type: TransferType.Interrupt,
  maxPacketSize: 8,
  interval: 8,
};

/** Eight modifier bits, a reserved byte and six key codes. */
const REPORT_DESCRIPTOR = [
  [0x05, 0x01, 0x09, 0x06, 0xa1, 0x01],
  [0x05, 0x07, 0x19, 0xe0, 0x29, 0xe7, 0x15, 0x00, 0x25, 0x01, 0x75, 0x01, 0x95, 0x08, 0x81, 0x02],
  [0x75, 0x08, 0x95, 0x01, 0x81, 0x01],
  [0x19, 0x00, 0x29, 0x65, 0x25, 0x65, 0x95, 0x06, 0x81, 0x00],
  [0xc0],
].flat();

/** Fit for low and full speed. */
export const KEYBOARD: DeviceModel = {
  productId: 0x0001,
  product: 'Sample keyboard',
  controlPacketSize: 8,
  interfaces: [
    { number: 0, kind: [ClassCode.Hid, 1, 1], hidReportDescriptor: REPORT_DESCRIPTOR, endpoints: [KEYBOARD_IN] },
  ],
};

const KEY_A = 4;

/** `letters` are a to z. */
export function typeLetters(port: Port, letters: string): void {
  for (const letter of letters) {
    port.poll(KEYBOARD_IN, 3);
    port.transfer(KEYBOARD_IN, [0, 0, KEY_A + letter.charCodeAt(0) - 'a'.charCodeAt(0), 0, 0, 0, 0, 0]);
    port.poll(KEYBOARD_IN, 2);
    port.transfer(KEYBOARD_IN, new Uint8Array(8));
  }
}
