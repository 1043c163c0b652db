/** What a device's stored descriptors say about it. */
import { hexDigits } from '../../common/number-text.ts';
import type { Descriptor, Device } from '../../trace/devices.ts';
import { Speed } from '../../trace/vocabulary.ts';
import { DescriptorType, US_ENGLISH } from '../requests.ts';
import type { InterfaceClass } from './class-decoder.ts';
import { classAt, ClassCode, className } from './class-names.ts';
import { printable, utf16 } from './text.ts';

const PRODUCT_STRING_AT = 15;

function deviceDescriptor(device: Device): Uint8Array | undefined {
  return device.descriptors.find(({ type }) => type === DescriptorType.Device)?.bytes;
}

export function deviceClass(device: Device): InterfaceClass | undefined {
  const bytes = deviceDescriptor(device);
  return bytes && bytes.length >= 7 ? classAt(bytes, 4) : undefined;
}

/** A USB 3 device states bcdUSB 3.x only while it runs at SuperSpeed. */
export function isSuperSpeed(device: Device): boolean {
  return device.speed === Speed.Super || (deviceDescriptor(device)?.[3] ?? 0) >= 3;
}

export function stringContent(bytes: Uint8Array): string {
  return utf16(bytes.subarray(2, bytes[0]));
}

/** In English where the host read several languages. */
export function deviceString(device: Device, stringIndex: number): string | undefined {
  const isWanted = ({ type, index }: Descriptor): boolean => type === DescriptorType.String && index === stringIndex;
  const reads = stringIndex === 0 ? [] : device.descriptors.filter(isWanted);
  const read = reads.find(({ wIndex }) => wIndex === US_ENGLISH) ?? reads.at(0);
  return read && stringContent(read.bytes);
}

/** Its product string, else its classes and ids, such as `Hub 05E3:0608`, else `Unknown device`. */
export function deviceName(device: Device): string {
  const product = deviceString(device, deviceDescriptor(device)?.[PRODUCT_STRING_AT] ?? 0);
  const name = printable(product?.replaceAll('\0', ' ').trim() ?? '');
  if (name) return name;
  const { vendorId, productId = 0 } = device;
  const classes = mainClasses(device).map(className).join(' + ');
  if (vendorId === undefined) return classes || 'Unknown device';
  return `${classes || 'Device'} ${hexDigits(vendorId, 4)}:${hexDigits(productId, 4)}`;
}

const UNTELLING_CLASSES = new Set([
  ClassCode.PerInterface,
  ClassCode.CdcData,
  ClassCode.Miscellaneous,
  ClassCode.ApplicationSpecific,
  ClassCode.VendorSpecific,
]);

function mainClasses(device: Device): number[] {
  const owners = [deviceClass(device) ?? [], device.configurations.at(0)?.interfaces ?? []].flat();
  return [...new Set(owners.map(({ classCode }) => classCode))].filter((code) => !UNTELLING_CLASSES.has(code));
}
