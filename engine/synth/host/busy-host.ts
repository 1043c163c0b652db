/** A long host-side capture for benchmarks: a flash drive being read while a mouse moves. */
import { Errno } from '../../capture/host/usbmon-layout.ts';
import { TransferType } from '../../trace/vocabulary.ts';
import { DescriptorType, ENDPOINT_IN, StandardRequest } from '../../usb/requests.ts';
import type { UsbmonSynth } from './usbmon-synth.ts';

const DRIVE = 2;
const MOUSE = 3;
const BLOCK_BYTES = 512;
const TRANSFERS_PER_ROUND = 4;
const ROUNDS_PER_STALL = 1000;

const fromHex = (text: string): Buffer => Buffer.from(text.replaceAll(' ', ''), 'hex');

const DRIVE_DEVICE = fromHex('12 01 0002 00 00 00 40 0912 0100 0001 00 00 00 01');
const DRIVE_CONFIGURATION = fromHex(
  '09 02 2000 01 01 00 80 32  09 04 00 00 02 08 06 50 00  07 05 81 02 0002 00  07 05 02 02 0002 00',
);
const MOUSE_DEVICE = fromHex('12 01 0002 00 00 00 08 0912 0200 0001 00 00 00 01');
const MOUSE_CONFIGURATION = fromHex(
  '09 02 2200 01 01 00 a0 32  09 04 00 00 01 03 01 02 00  09 21 1101 00 01 22 3200  07 05 81 03 0400 0a',
);
const READ_ONE_BLOCK = '55534243 00000000 00020000 80 00 0a  28 00 00000000 00 0001 00 000000000000';
const COMMAND_PASSED = '55534253 00000000 00000000 00';

/** Writes at least `transferCount` transfers, of two records and about 330 bytes each, and returns how many. */
export function recordBusyHost(synth: UsbmonSynth, transferCount: number): number {
  let written = enumerate(synth, DRIVE, DRIVE_DEVICE, DRIVE_CONFIGURATION);
  written += enumerate(synth, MOUSE, MOUSE_DEVICE, MOUSE_CONFIGURATION);
  const command = fromHex(READ_ONE_BLOCK);
  const status = fromHex(COMMAND_PASSED);
  const block = Buffer.alloc(BLOCK_BYTES);
  const bulk = (endpointAddress: number, data: Uint8Array): void =>
    synth.transfer({ address: DRIVE, endpointAddress, type: TransferType.Bulk, data });
  for (let round = 1; written < transferCount; round++, written += TRANSFERS_PER_ROUND) {
    const data = Uint8Array.of(0, round, round >> 8, 0);
    const poll = synth.submit({ address: MOUSE, endpointAddress: 0x81, type: TransferType.Interrupt, data });
    command.writeUInt32LE(round, 4);
    command.writeUInt32BE(round, 17);
    status.writeUInt32LE(round, 4);
    bulk(0x02, command);
    bulk(0x81, block.fill(round & 0xff));
    bulk(0x81, status);
    synth.complete(poll);
    if (round % ROUNDS_PER_STALL !== 0) continue;
    getDescriptor(synth, MOUSE, DescriptorType.DeviceQualifier, undefined);
    written++;
  }
  return written;
}

function enumerate(synth: UsbmonSynth, address: number, device: Uint8Array, configuration: Uint8Array): number {
  getDescriptor(synth, address, DescriptorType.Device, device);
  getDescriptor(synth, address, DescriptorType.Configuration, configuration);
  synth.control(address, {
    bmRequestType: 0,
    bRequest: StandardRequest.SetConfiguration,
    wValue: 1,
    wIndex: 0,
    wLength: 0,
  });
  return 3;
}

/** Without an answer, the device stalls. */
function getDescriptor(
  synth: UsbmonSynth,
  address: number,
  type: DescriptorType,
  answer: Uint8Array | undefined,
): void {
  const request = { bmRequestType: ENDPOINT_IN, bRequest: StandardRequest.GetDescriptor, wValue: type << 8, wIndex: 0 };
  synth.control(address, { ...request, wLength: answer?.length ?? 10 }, answer, answer ? 0 : Errno.Stall);
}
