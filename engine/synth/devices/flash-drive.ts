import { TransferType } from '../../trace/vocabulary.ts';
import { ClassCode } from '../../usb/classes/class-names.ts';
import { ENDPOINT_IN } from '../../usb/requests.ts';
import type { EndpointModel, Port, TransferOptions } from '../usb2/port.ts';
import type { DeviceModel } from './device-model.ts';
import { clearHalt } from './enumeration.ts';

export const DRIVE_IN: EndpointModel = { address: 0x81, type: TransferType.Bulk, maxPacketSize: 512 };
export const DRIVE_OUT: EndpointModel = { address: 0x02, type: TransferType.Bulk, maxPacketSize: 512 };

/** A high-speed bulk-only SCSI drive. */
export const FLASH_DRIVE: DeviceModel = {
  productId: 0x0003,
  product: 'Sample flash drive',
  controlPacketSize: 64,
  interfaces: [{ number: 0, kind: [ClassCode.MassStorage, 6, 0x50], endpoints: [DRIVE_IN, DRIVE_OUT] }],
};

export const BLOCK_BYTES = 512;
const BLOCK_COUNT = 0x8000;
export const READ_10 = 0x28;
const WRITE_10 = 0x2a;

interface CommandOptions extends TransferOptions {
  /** The device stalls the data phase, and after the host has cleared the halt it reports failure. */
  isStalled?: boolean;
  /** Changes the 31-byte command wrapper or the 13-byte status wrapper in place. */
  alterCommand?(wrapper: Buffer): void;
  alterStatus?(wrapper: Buffer): void;
}

/** SCSI over the bulk-only transport. Methods return the first packet of the status wrapper's transfer. */
export class DriveHost {
  private tag = 0;

  constructor(private readonly port: Pick<Port, 'transfer' | 'stall' | 'poll' | 'control' | 'resetToggles'>) {}

  inquire(options?: CommandOptions): number {
    const names = Buffer.from('BusproofSample drive    1.00');
    return this.command([0x12, 0, 0, 0, 36, 0], DRIVE_IN, Uint8Array.of(0, 0x80, 4, 2, 31, 0, 0, 0, ...names), options);
  }

  testUnitReady(options?: CommandOptions): number {
    return this.command([0, 0, 0, 0, 0, 0], DRIVE_OUT, new Uint8Array(0), options);
  }

  readCapacity(options?: CommandOptions): number {
    const answer = Uint8Array.of(...bigEndian(BLOCK_COUNT - 1, 4), ...bigEndian(BLOCK_BYTES, 4));
    return this.command([0x25, 0, 0, 0, 0, 0, 0, 0, 0, 0], DRIVE_IN, answer, options);
  }

  read(block: number, count: number, options?: CommandOptions): number {
    return this.command(blockCommand(READ_10, block, count), DRIVE_IN, blockContent(block, count), options);
  }

  write(block: number, count: number, options?: CommandOptions): number {
    return this.command(blockCommand(WRITE_10, block, count), DRIVE_OUT, blockContent(block, count), options);
  }

  private command(block: number[], endpoint: EndpointModel, data: Uint8Array, options: CommandOptions = {}): number {
    const { port } = this;
    const command = commandWrapper(++this.tag, block, endpoint, data.length);
    options.alterCommand?.(command);
    port.transfer(DRIVE_OUT, command);

    if (options.isStalled) {
      port.stall(endpoint);
      clearHalt(port, endpoint);
    } else if (data.length > 0) port.transfer(endpoint, data, options);

    const status = statusWrapper(this.tag, options.isStalled ? data.length : undefined);
    options.alterStatus?.(status);
    port.poll(DRIVE_IN, 2);
    return port.transfer(DRIVE_IN, status);
  }
}

export function commandWrapper(tag: number, block: number[], endpoint: EndpointModel, dataLength: number): Buffer {
  const wrapper = Buffer.alloc(31);
  wrapper.write('USBC');
  wrapper.writeUInt32LE(tag, 4);
  wrapper.writeUInt32LE(dataLength, 8);
  wrapper.set([endpoint.address & ENDPOINT_IN, 0, block.length, ...block], 12);
  return wrapper;
}

/** With `failedBytes`, which it gives as the residue, it reports failure. */
export function statusWrapper(tag: number, failedBytes?: number): Buffer {
  const wrapper = Buffer.alloc(13);
  wrapper.write('USBS');
  wrapper.writeUInt32LE(tag, 4);
  wrapper.writeUInt32LE(failedBytes ?? 0, 8);
  wrapper[12] = failedBytes === undefined ? 0 : 1;
  return wrapper;
}

function bigEndian(value: number, length: number): number[] {
  return Array.from({ length }, (_, at) => (value >>> (8 * (length - 1 - at))) & 0xff);
}

export function blockCommand(opcode: number, block: number, count: number): number[] {
  return [opcode, 0, ...bigEndian(block, 4), 0, ...bigEndian(count, 2), 0];
}

function blockContent(first: number, count: number): Uint8Array {
  const content = Buffer.alloc(count * BLOCK_BYTES);
  for (let block = 0; block < count; block++) {
    content.fill(`Block ${first + block} of the sample drive. `, block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES);
  }
  return content;
}
