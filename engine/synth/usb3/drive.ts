/** A SuperSpeed flash drive: its descriptors (USB 3.2, section 9.6) and its enumeration. */
import { LARGEST_PAYLOAD } from '../../trace/usb3-fields.ts';
import { DescriptorType, StandardRequest, US_ENGLISH } from '../../usb/requests.ts';
import { descriptor, deviceDescriptor, type DeviceModel, stringDescriptors, word } from '../devices/device-model.ts';
import { getDescriptor, request } from '../devices/enumeration.ts';
import { FLASH_DRIVE } from '../devices/flash-drive.ts';
import { MICROSECOND } from '../units.ts';
import type { EndpointModel } from '../usb2/port.ts';
import { BURST_PACKETS, CONTROL_PACKET_SIZE, type Usb3Port } from './port.ts';

const U1_ENABLE = 48;

const MODEL: DeviceModel = {
  ...FLASH_DRIVE,
  productId: 0x0004,
  product: 'Sample SuperSpeed drive',
  controlPacketSize: Math.log2(CONTROL_PACKET_SIZE),
};

const USB2_EXTENSION = descriptor(DescriptorType.DeviceCapability, 2, 0x02, 0, 0, 0);
/** Full, high and super speed; exit from U1 within 10 µs and from U2 within 512 µs. */
const SUPERSPEED_CAPABILITY = descriptor(DescriptorType.DeviceCapability, 3, 0, ...word(0x000e), 1, 10, ...word(512));
const BOS = [...descriptor(DescriptorType.Bos, ...word(22), 2), ...USB2_EXTENSION, ...SUPERSPEED_CAPABILITY];

function configurationOf(endpoints: readonly EndpointModel[]): number[] {
  const bytesPerInterval = (interval: number): number[] => word(interval ? BURST_PACKETS * LARGEST_PAYLOAD : 0);
  const body = [
    descriptor(DescriptorType.Interface, 0, 0, endpoints.length, ...MODEL.interfaces[0].kind, 0),
    ...endpoints.flatMap(({ address, type, interval = 0 }) => [
      descriptor(DescriptorType.Endpoint, address, type, ...word(LARGEST_PAYLOAD), interval),
      descriptor(DescriptorType.SuperSpeedCompanion, BURST_PACKETS - 1, 0, ...bytesPerInterval(interval)),
    ]),
  ].flat();
  return [...descriptor(DescriptorType.Configuration, ...word(9 + body.length), 1, 1, 0, 0x80, 50), ...body];
}

export function enumerateDrive(port: Usb3Port, address: number, endpoints = MODEL.interfaces[0].endpoints): void {
  const read = (type: DescriptorType, bytes: number[], wLength: number, index = 0, wIndex = 0): void => {
    port.control(getDescriptor(type, wLength, index, wIndex), bytes.slice(0, wLength));
  };
  const device = deviceDescriptor(MODEL);
  device.splice(2, 2, ...word(0x0320));
  const configuration = configurationOf(endpoints);
  port.address = 0;
  port.control(request(0, StandardRequest.SetAddress, address));
  port.address = address;
  port.link.rest(12 * MICROSECOND);
  read(DescriptorType.Device, device, 8);
  read(DescriptorType.Device, device, device.length);
  read(DescriptorType.Bos, BOS, 5);
  read(DescriptorType.Bos, BOS, BOS.length);
  read(DescriptorType.Configuration, configuration, 9);
  read(DescriptorType.Configuration, configuration, configuration.length);
  stringDescriptors(MODEL).forEach((bytes, index) =>
    read(DescriptorType.String, bytes, 255, index, index ? US_ENGLISH : 0),
  );
  port.control(request(0, StandardRequest.SetIsochDelay, 40));
  port.control(request(0, StandardRequest.SetConfiguration, 1));
  port.resetToggles();
  port.control(request(0, StandardRequest.SetSel, 0, 0, 6), [12, 10, ...word(514), ...word(512)]);
  port.control(request(0, StandardRequest.SetFeature, U1_ENABLE));
}
