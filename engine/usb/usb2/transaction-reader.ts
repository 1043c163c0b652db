import type { PacketChunk } from '../../trace/columns.ts';
import { ROW_MASK, type Table } from '../../trace/table.ts';
import { splitEndpointType, splitIsComplete } from '../../trace/usb2-fields.ts';
import {
  BusCondition,
  NONE,
  PacketError,
  PacketKind,
  PacketNote,
  Pid,
  TransactionError,
  TransferType,
} from '../../trace/vocabulary.ts';

/** The farthest that a packet may lie from the start of its transaction, with other buses' packets between. */
export const LOOK_AHEAD = 4096;

/** Which packet may come next (USB 2.0, sections 8.5 and 11.17 to 11.21). */
enum Expect {
  Start,
  Token,
  HostData,
  DeviceDataOrHandshake,
  Lpm,
  Handshake,
  HostAck,
  Nothing,
}

/**
 * Gathers the packets of one transaction: PRE or SPLIT, token, data, handshake. The object holds the result until
 * the next `read`. A packet that cannot come next ends the transaction and is no part of it.
 */
export class TransactionReader {
  first: number = NONE;
  last: number = NONE;
  /** The SPLIT packet's fields, or `NONE`. */
  split: number = NONE;
  token: Pid = Pid.None;
  tokenFields = 0;
  tokenPacket: number = NONE;
  /** The token or its SPLIT is damaged, so the address cannot be trusted. */
  isAddressDamaged = false;
  data: number = NONE;
  isDataDamaged = false;
  handshake: Pid = Pid.None;
  /** The first fault in its packets. */
  error: TransactionError = TransactionError.None;
  /** The recording ends or has a gap here, so a missing answer may have been there. */
  isCutOff = false;

  constructor(private readonly packets: Table<PacketChunk>) {}

  /** False when no token follows the PRE or SPLIT at `first`. */
  read(first: number, bus: number): boolean {
    const { packets } = this;
    this.first = first;
    this.split = this.data = NONE;
    this.token = this.handshake = Pid.None;
    this.error = TransactionError.None;
    this.isAddressDamaged = this.isDataDamaged = this.isCutOff = false;
    const end = Math.min(packets.count, first + LOOK_AHEAD);
    let expect = Expect.Start;
    for (let packet = first; expect !== Expect.Nothing; packet++) {
      if (packet === end) return this.cutOff();
      const chunk = packets.chunkOf(packet);
      const row = packet & ROW_MASK;
      if (chunk.bus[row] !== bus) continue;
      if (packet !== first && chunk.notes[row] & PacketNote.LostBefore) return this.cutOff();
      const kind: PacketKind = chunk.kind[row];
      const pid: Pid = chunk.pid[row];

      if (kind === PacketKind.Token && expect <= Expect.Token) {
        this.token = pid;
        this.tokenFields = chunk.fields[row];
        this.tokenPacket = packet;
        expect = this.afterToken();
      } else if (
        kind === PacketKind.Handshake &&
        expect > Expect.Token &&
        (expect !== Expect.HostAck || pid === Pid.Ack)
      ) {
        this.handshake = pid;
        expect = Expect.Nothing;
      } else if (kind === PacketKind.Data && (expect === Expect.HostData || expect === Expect.DeviceDataOrHandshake)) {
        this.data = packet;
        expect = this.afterData();
      } else if (kind === PacketKind.Split && expect === Expect.Start) {
        this.split = chunk.fields[row];
        expect = Expect.Token;
      } else if (kind === PacketKind.Lpm && expect === Expect.Lpm) {
        expect = Expect.Handshake;
      } else if (kind === PacketKind.Pre) {
        // It belongs to the packet after it, whichever transaction that is in.
        if (expect === Expect.Start) expect = Expect.Token;
        continue;
      } else if (kind === PacketKind.BusCondition) {
        if (chunk.fields[row] === BusCondition.Reset) return this.cutOff();
        continue;
      } else break;

      this.last = packet;
      if (chunk.errors[row] !== 0) this.noteDamage(kind, chunk.errors[row]);
    }
    return this.token !== Pid.None;
  }

  get isCompleteSplit(): boolean {
    return this.split !== NONE && splitIsComplete(this.split) === 1;
  }

  /** A hub does not answer the start-split of an interrupt or isochronous transaction. */
  get isUnansweredStartSplit(): boolean {
    if (this.split === NONE || this.isCompleteSplit) return false;
    const type: TransferType = splitEndpointType(this.split);
    return type === TransferType.Interrupt || type === TransferType.Isochronous;
  }

  private afterToken(): Expect {
    switch (this.token) {
      case Pid.In:
        if (this.split === NONE || this.isCompleteSplit) return Expect.DeviceDataOrHandshake;
        return this.isUnansweredStartSplit ? Expect.Nothing : Expect.Handshake;
      case Pid.Ping:
        return Expect.Handshake;
      case Pid.Ext:
        return Expect.Lpm;
      default:
        return this.isCompleteSplit ? Expect.Handshake : Expect.HostData;
    }
  }

  private afterData(): Expect {
    if (this.token === Pid.In) return this.split === NONE ? Expect.HostAck : Expect.Nothing;
    return this.isUnansweredStartSplit ? Expect.Nothing : Expect.Handshake;
  }

  private cutOff(): boolean {
    this.isCutOff = true;
    return this.token !== Pid.None;
  }

  private noteDamage(kind: PacketKind, errors: number): void {
    let error: TransactionError;
    if (errors & PacketError.Crc5) error = TransactionError.Crc5;
    else if (errors & PacketError.Crc16) error = TransactionError.Crc16;
    else if (errors & PacketError.Length) error = TransactionError.PacketLength;
    else return;
    this.error ||= error;
    if (kind === PacketKind.Data) this.isDataDamaged = true;
    if (kind === PacketKind.Token || kind === PacketKind.Split) this.isAddressDamaged = true;
  }
}
