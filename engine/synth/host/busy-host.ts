/** A long host-side capture for benchmarks: a flash drive being read while a mouse moves. */
import { Errno } from '../../capture/host/usbmon-layout.ts';
import { TransferType } from '../../trace/vocabulary.ts';
import { ClassCode } from '../../usb/classes/class-names.ts';
import { DescriptorType, StandardRequest } from '../../usb/requests.ts';
import { configurationDescriptor, deviceDescriptor, type DeviceModel } from '../devices/device-model.ts';
import { getDescriptor, QUALIFIER_BYTES, request } from '../devices/enumeration.ts';
import {
  BLOCK_BYTES,
  blockCommand,
  commandWrapper,
  DRIVE_IN,
  DRIVE_OUT,
  FLASH_DRIVE,
  READ_10,
  statusWrapper,
} from '../devices/flash-drive.ts';
import type { UsbmonSynth } from './usbmon-synth.ts';

const DRIVE = 2;
const MOUSE = 3;
const TRANSFERS_PER_ROUND = 4;
const ROUNDS_PER_STALL = 1000;

const MOUSE_IN = { address: 0x81, type: TransferType.Interrupt, maxPacketSize: 4, interval: 10 };
const BOOT_MOUSE: DeviceModel = {
  productId: 0x0005,
  product: 'Sample mouse',
  controlPacketSize: 8,
  interfaces: [{ number: 0, kind: [ClassCode.Hid, 1, 2], endpoints: [MOUSE_IN] }],
};

/** Writes at least `transferCount` transfers, of two records and about 330 bytes each, and returns how many. */
export function recordBusyHost(synth: UsbmonSynth, transferCount: number): number {
  let written = configure(synth, DRIVE, FLASH_DRIVE) + configure(synth, MOUSE, BOOT_MOUSE);

  const block = Buffer.alloc(BLOCK_BYTES);
  const bulk = (endpointAddress: number, data: Uint8Array): void =>
    synth.transfer({ address: DRIVE, endpointAddress, type: TransferType.Bulk, data });
  for (let round = 1; written < transferCount; round++, written += TRANSFERS_PER_ROUND) {
    const data = Uint8Array.of(0, round, round >> 8, 0);
    const poll = synth.submit({ address: MOUSE, endpointAddress: MOUSE_IN.address, type: MOUSE_IN.type, data });
    bulk(DRIVE_OUT.address, commandWrapper(round, blockCommand(READ_10, round, 1), DRIVE_IN, BLOCK_BYTES));
    bulk(DRIVE_IN.address, block.fill(round & 0xff));
    bulk(DRIVE_IN.address, statusWrapper(round));
    synth.complete(poll);
    if (round % ROUNDS_PER_STALL !== 0) continue;
    synth.control(MOUSE, getDescriptor(DescriptorType.DeviceQualifier, QUALIFIER_BYTES), undefined, Errno.Stall);
    written++;
  }
  return written;
}

/** Returns the number of transfers. */
function configure(synth: UsbmonSynth, address: number, model: DeviceModel): number {
  const read = (type: DescriptorType, bytes: number[]): void =>
    synth.control(address, getDescriptor(type, bytes.length), Uint8Array.from(bytes));
  read(DescriptorType.Device, deviceDescriptor(model));
  read(DescriptorType.Configuration, configurationDescriptor(model));
  synth.control(address, request(0, StandardRequest.SetConfiguration, 1));
  return 3;
}
