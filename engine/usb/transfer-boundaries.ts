import type { Pipe } from '../trace/devices.ts';
import { payloadOf } from '../trace/payloads.ts';
import { ROW_MASK } from '../trace/table.ts';
import type { Trace } from '../trace/trace.ts';
import { Direction, Level, Speed, TransferType } from '../trace/vocabulary.ts';
import { ClassCode } from './classes/class-names.ts';
import { ReportKind } from './classes/hid/report-layout.ts';
import { expectedReportSize } from './classes/hid/report-sizes.ts';
import { COMMAND_WRAPPER } from './classes/storage/wrappers.ts';

/** A stream that never sends a short packet is cut into transfers of this size, so that a payload fits in memory. */
const LONGEST_UNBOUNDED_TRANSFER = 16 * 1024 * 1024;

const NOTIFICATION_HEADER_BYTES = 8;
const BULK_PACKET_SIZES: Readonly<Record<Speed, readonly number[]>> = {
  [Speed.Unknown]: [8, 16, 32, 64, 512],
  [Speed.Low]: [],
  [Speed.Full]: [8, 16, 32, 64],
  [Speed.High]: [512],
  [Speed.Super]: [1024],
};

/**
 * Decides where a transfer ends. The wire shows only a short packet (USB 2.0, 5.8.3); the length that the host asked
 * for is known only where a class protocol states it.
 */
export class TransferBoundaries {
  private readonly largestPacket = new Map<Pipe, number>();
  /** By device: the data phase that its last mass storage command announced. */
  private readonly announced = new Map<number | undefined, { direction: Direction; length: number }>();

  constructor(private readonly trace: Trace) {}

  endsTransfer(pipe: Pipe, transfer: number, packetLength: number): boolean {
    if (pipe.type === TransferType.Control) return false;
    if (pipe.type === TransferType.Isochronous || this.isShort(pipe, packetLength)) return true;
    const length = this.trace.transfers.chunkOf(transfer).length[transfer & ROW_MASK];
    if (pipe.type === TransferType.Interrupt) return length >= this.interruptLength(pipe, transfer);
    const announced = this.announced.get(pipe.device);
    return length >= (announced?.direction === pipe.direction ? announced.length : LONGEST_UNBOUNDED_TRANSFER);
  }

  transferEnded(pipe: Pipe, transfer: number): void {
    if (pipe.type !== TransferType.Bulk && pipe.type !== TransferType.Unknown) return;
    if (this.announced.get(pipe.device)?.direction === pipe.direction) this.announced.delete(pipe.device);
    const length = this.trace.transfers.chunkOf(transfer).length[transfer & ROW_MASK];
    if (pipe.direction !== Direction.Out || length !== COMMAND_WRAPPER.bytes) return;
    const block = Buffer.from(payloadOf(this.trace, Level.Transfer, transfer));
    if (block.length < COMMAND_WRAPPER.bytes || block.readUInt32LE(0) !== COMMAND_WRAPPER.signature) return;
    pipe.type = TransferType.Bulk;
    const direction = block[12] & 0x80 ? Direction.In : Direction.Out;
    if (block.readUInt32LE(8) > 0) this.announced.set(pipe.device, { direction, length: block.readUInt32LE(8) });
  }

  forget(pipe: Pipe): void {
    this.largestPacket.delete(pipe);
    if (pipe.type === TransferType.Bulk) this.announced.delete(pipe.device);
  }

  private isShort(pipe: Pipe, packetLength: number): boolean {
    if (pipe.maxPacketSize > 0) return packetLength < pipe.maxPacketSize;
    const largest = Math.max(packetLength, this.largestPacket.get(pipe) ?? 0);
    this.largestPacket.set(pipe, largest);
    const speed = pipe.device === undefined ? Speed.Unknown : this.trace.devices[pipe.device].speed;
    return packetLength < largest || !BULK_PACKET_SIZES[speed].includes(packetLength);
  }

  /** Most interrupt messages are one packet, also when they fill it; 0 stands for that. */
  private interruptLength(pipe: Pipe, transfer: number): number {
    const setting = pipe.declaration?.setting;
    if (setting?.classCode !== ClassCode.Communications && setting?.classCode !== ClassCode.Hid) return 0;
    const header = payloadOf(this.trace, Level.Transfer, transfer, NOTIFICATION_HEADER_BYTES);
    if (setting.classCode === ClassCode.Communications)
      return NOTIFICATION_HEADER_BYTES + (header[6] | (header[7] << 8));
    const kind = pipe.direction === Direction.In ? ReportKind.Input : ReportKind.Output;
    return expectedReportSize(this.trace.devices[pipe.device as number], setting.number, kind, header[0]) ?? 0;
  }
}
