/** The rows of USB 3 transactions, and what each does to its transfer when it is settled. */
import type { Pipe } from '../../trace/devices.ts';
import { packetPayloadLength, payloadOf } from '../../trace/payloads.ts';
import { parseSetup, SETUP_BYTES } from '../../trace/setup.ts';
import { ROW_MASK, setRare } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { HEADER_BYTES, LARGEST_PAYLOAD, PayloadFlag } from '../../trace/usb3-fields.ts';
import {
  Level,
  NONE,
  PacketError,
  Pid,
  TransactionError,
  TransactionFlag,
  TransferFlag,
  TransferStatus,
  TransferType,
} from '../../trace/vocabulary.ts';
import { faultExchange } from '../exchange-rows.ts';
import type { TransferBuilder } from '../transfer-builder.ts';

/** What a transaction row can span. */
const LONGEST_DISTANCE = 0xfffe;

export enum Stage {
  /** The host has asked for data, and none has come. */
  Request,
  Setup,
  Data,
  Status,
  /** ERDY, PING, or an answer to nothing that the trace holds. */
  Other,
}

/** A transaction that is under way. */
export interface Exchange {
  transaction: number;
  firstPacket: number;
  pipe: Pipe;
  token: Pid;
  stage: Stage;
  sequence: number;
  dataPacket: number;
  /** Its payload is whole and has a right CRC. */
  isSound: boolean;
}

export class Exchanges {
  constructor(
    private readonly trace: Trace,
    private readonly transfers: TransferBuilder,
  ) {}

  open(pipe: Pipe, packet: number, token: Pid, stage: Stage): Exchange {
    const transaction = this.trace.transactions.append();
    const chunk = this.trace.transactions.chunkOf(transaction);
    const row = transaction & ROW_MASK;
    chunk.pipe[row] = pipe.index;
    chunk.token[row] = token;
    chunk.flags[row] = TransactionFlag.Usb3;
    chunk.firstPacket[row] = packet;
    const exchange = {
      transaction,
      firstPacket: packet,
      pipe,
      token,
      stage,
      sequence: 0,
      dataPacket: NONE,
      isSound: false,
    };
    if (stage !== Stage.Setup && stage !== Stage.Other) this.ensureTransfer(exchange);
    return exchange;
  }

  reaches({ firstPacket }: Exchange, packet: number): boolean {
    return packet - firstPacket <= LONGEST_DISTANCE;
  }

  addData(exchange: Exchange, packet: number, sequence: number): void {
    const { errors, length, pid } = this.trace.packets.chunkOf(packet);
    const at = packet & ROW_MASK;
    const chunk = this.trace.transactions.chunkOf(exchange.transaction);
    const row = exchange.transaction & ROW_MASK;
    chunk.lastDistance[row] = packet - exchange.firstPacket;
    chunk.dataDistancePlusOne[row] = packet - exchange.firstPacket + 1;
    if (errors[at] & PacketError.Usb3Crc32) setRare(chunk, 'error', row, TransactionError.Crc16);
    else if (errors[at] & PacketError.DataLengthField) setRare(chunk, 'error', row, TransactionError.PacketLength);
    exchange.isSound = !chunk.error[row] && length[at] > HEADER_BYTES && !(pid[at] & PayloadFlag.Aborted);
    exchange.dataPacket = packet;
    exchange.sequence = sequence;
  }

  beginControl({ pipe, transaction, dataPacket, isSound }: Exchange, isRetry: boolean): void {
    const bytes = payloadOf(this.trace, Level.Packet, dataPacket);
    const setup = isSound && bytes.length === SETUP_BYTES ? parseSetup(bytes) : undefined;
    this.transfers.beginControl(pipe, transaction, setup, isRetry);
    this.transfers.attach(pipe, transaction);
  }

  /** `Pid.None` as the handshake stands for an ACK that asks for a retry. */
  answer(exchange: Exchange, packet: number, handshake: Pid): void {
    const chunk = this.trace.transactions.chunkOf(exchange.transaction);
    const row = exchange.transaction & ROW_MASK;
    if (this.reaches(exchange, packet)) chunk.lastDistance[row] = packet - exchange.firstPacket;
    chunk.handshake[row] = handshake;
    this.close(exchange, TransactionFlag.Complete);
  }

  close(exchange: Exchange, flags = 0, error = TransactionError.None): void {
    const { transaction, pipe, stage } = exchange;
    const chunk = this.trace.transactions.chunkOf(transaction);
    chunk.flags[transaction & ROW_MASK] |= flags;
    faultExchange(this.trace, transaction, error);
    // In a burst, the packet before it may have ended the transfer that was open when it was sent.
    if (stage === Stage.Data && flags) this.ensureTransfer(exchange);
    this.transfers.attach(pipe, transaction);
  }

  acceptData({ pipe, transaction, dataPacket, isSound }: Exchange): void {
    if (isSound) return this.transfers.acceptData(pipe, transaction);
    // The receiver took it, so the damage is in the recording only.
    this.transfers.flagTransfer(pipe, TransferFlag.DataMissing);
    const isShort = packetPayloadLength(this.trace, dataPacket) < (pipe.maxPacketSize || LARGEST_PAYLOAD);
    if (isShort && pipe.type !== TransferType.Control) this.transfers.end(pipe, TransferStatus.Completed);
  }

  private ensureTransfer({ pipe, transaction }: Exchange): void {
    if (this.transfers.openTransferOf(pipe) !== NONE) return;
    this.transfers.begin(pipe, transaction);
    this.transfers.attach(pipe, transaction);
    if (pipe.type === TransferType.Control) this.transfers.flagTransfer(pipe, TransferFlag.StartMissing);
  }
}
