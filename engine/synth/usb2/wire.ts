import { PcapngWriter } from '../../capture/pcap/pcapng-writer.ts';
import type { Timestamp } from '../../capture/records.ts';
import { timeOfNs } from '../../trace/trace-time.ts';
import { BusCondition, NONE, type PacketNote, Speed } from '../../trace/vocabulary.ts';
import { MICROSECOND, MILLISECOND } from '../units.ts';
import { sofPacket } from './packets.ts';

const CHIRP_PAIRS = 3;

/** Per speed: a bit's time, and the bits of SYNC, EOP and the pause that go with each packet. */
const TIMING = {
  [Speed.Low]: { bitNs: 1000 / 1.5, overheadBits: 15, frameNs: MILLISECOND },
  [Speed.Full]: { bitNs: 1000 / 12, overheadBits: 15, frameNs: MILLISECOND },
  [Speed.High]: { bitNs: 1000 / 480, overheadBits: 140, frameNs: 125 * MICROSECOND },
};

export type WireSpeed = keyof typeof TIMING;

export interface WireOptions {
  speed: WireSpeed;
  /** Writes link type 288, which leaves the speed to be inferred. */
  hidesSpeed?: boolean;
  /** The sniffer leaves out the packets for which this is true. */
  drops?(packet: Uint8Array): boolean;
  timeResolutionNs?: number;
  /** Takes the pcapng file piece by piece; without it, `finish` returns the file. */
  output?(bytes: Uint8Array): void;
}

/** A USB 2 link with a sniffer on it. It keeps the clock and sends the SOFs, or at low speed the keep-alives. */
export class Wire {
  readonly speed: WireSpeed;
  /** Nanoseconds since the start. */
  now = 0;
  /** The number of the next SOF, in microframes at high speed. Change it, or `nextFrameAt`, for a fault. */
  frameCount = 0;
  /** `Infinity` stops the SOFs. */
  nextFrameAt = 0;
  /** The packet-level index that the next event will have in the trace. */
  nextIndex = 0;

  private readonly writer: PcapngWriter;
  private readonly pieces: Uint8Array[] = [];

  constructor(private readonly options: WireOptions) {
    this.speed = options.speed;
    const keep = (bytes: Uint8Array): void => void this.pieces.push(Uint8Array.from(bytes));
    this.writer = new PcapngWriter(options.output ?? keep, options.timeResolutionNs);
    this.writer.usb2Interface(0, this.statedSpeed);
  }

  get frameNs(): number {
    return TIMING[this.speed].frameNs;
  }

  /** Sends packets back to back, in a frame that has room for them all. Returns the first one's index. */
  send(...packets: Uint8Array[]): number {
    const duration = packets.reduce((sum, packet) => sum + this.durationOf(packet), 0);
    while (this.now + duration > this.nextFrameAt) this.startFrame();
    const first = this.nextIndex;
    for (const packet of packets) this.record(packet);
    return this.nextIndex > first ? first : NONE;
  }

  /** Lets time pass with nothing but SOFs. */
  idle(ns: number): void {
    const end = this.now + ns;
    while (this.nextFrameAt <= end) this.startFrame();
    this.now = Math.max(this.now, end);
  }

  /** Goes on to just after the `count`th SOF from now. */
  skipFrames(count: number): void {
    for (let frame = 0; frame < count; frame++) this.startFrame();
  }

  /** Holds the bus in a state, without SOFs. Returns the event's index. */
  condition(condition: BusCondition, durationNs: number): number {
    this.writer.busCondition(0, this.timestamp, condition, durationNs);
    this.now += durationNs;
    while (this.nextFrameAt < this.now) {
      this.nextFrameAt += this.frameNs;
      this.frameCount++;
    }
    return this.nextIndex++;
  }

  /** At high speed with the chirp handshake inside it (USB 2.0, 7.1.7.5). Returns the reset's index. */
  reset(durationNs: number = 15 * MILLISECOND): number {
    if (this.speed !== Speed.High) return this.condition(BusCondition.Reset, durationNs);
    const start = this.now;
    this.writer.busCondition(0, this.timestamp, BusCondition.Reset, durationNs);
    const index = this.nextIndex++;
    this.now += 20 * MICROSECOND;
    this.condition(BusCondition.ChirpK, 1.5 * MILLISECOND);
    for (let pair = 0; pair < CHIRP_PAIRS; pair++) {
      this.condition(BusCondition.ChirpK, 50 * MICROSECOND);
      this.condition(BusCondition.ChirpJ, 50 * MICROSECOND);
    }
    this.condition(BusCondition.Se0, Math.max(0, start + durationNs - this.now));
    return index;
  }

  /** Notes that the sniffer left out traffic before the next packet. */
  gap(note: PacketNote.FoldedBefore | PacketNote.LostBefore): void {
    this.writer.gaps(0, this.timestamp, note);
  }

  finish(): Uint8Array {
    this.writer.flush();
    return Buffer.concat(this.pieces);
  }

  private get statedSpeed(): Speed {
    return this.options.hidesSpeed ? Speed.Unknown : this.speed;
  }

  private get timestamp(): Timestamp {
    return timeOfNs(this.now);
  }

  private startFrame(): void {
    this.now = Math.max(this.now, this.nextFrameAt);
    this.nextFrameAt += this.frameNs;
    const frame = this.speed === Speed.High ? this.frameCount >>> 3 : this.frameCount;
    this.frameCount++;
    if (this.speed === Speed.Low) this.condition(BusCondition.KeepAlive, 1333);
    else this.record(sofPacket(frame));
  }

  private record(packet: Uint8Array): void {
    if (!this.options.drops?.(packet)) {
      this.writer.usb2Packet(0, this.statedSpeed, this.timestamp, packet);
      this.nextIndex++;
    }
    this.now += this.durationOf(packet);
  }

  private durationOf(packet: Uint8Array): number {
    const { bitNs, overheadBits } = TIMING[this.speed];
    return Math.round((packet.length * 8 + overheadBits) * bitNs);
  }
}
