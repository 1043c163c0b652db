import { ROW_MASK } from '../../trace/table.ts';
import { NS_PER_SECOND } from '../../trace/trace-time.ts';
import type { Trace } from '../../trace/trace.ts';
import { DATA_FRAMING_BYTES, sofFrame } from '../../trace/usb2-fields.ts';
import { BusCondition, NONE, PacketKind, Pid, Speed } from '../../trace/vocabulary.ts';
import type { Bus } from './bus.ts';

const LONGEST_LOW_SPEED_PAYLOAD = 8;
const LONGEST_FULL_SPEED_HANDSHAKEN_PAYLOAD = 64;
const LONGEST_TOGGLED_PAYLOAD = 512;
/** A token takes 2.9 µs at full speed and 23 µs at low speed, and its answer follows at once. */
const FULL_SPEED_ANSWER_NS = 2_500;
const LOW_SPEED_ANSWER_NS = 20_000;
const MICROFRAME_NS = 125_000;
/** A host gives up after three unanswered tokens, so more of them, followed by an answer, were NAKed unseen. */
const HOST_ATTEMPTS = 3;

/** Works out what a file does not say about one bus: its speed, and what the sniffer leaves out. */
export class BusSurvey {
  private highSpeedSigns = 0;
  private fullSpeedSigns = 0;
  private repeatedFrames = 0;
  private keepAlives = 0;
  private largestPayload = 0;
  /** Tokens by how soon the next packet of their transaction came. */
  private readonly answersAt = { [Speed.High]: 0, [Speed.Full]: 0, [Speed.Low]: 0 };
  private sofPairs = 0;
  private hastySofPairs = 0;
  private handshakes = 0;
  private naks = 0;
  private toggledData = 0;
  private hiddenNakRuns = 0;

  private previousKind: PacketKind = PacketKind.Other;
  private previousNs = 0;
  private previousPayload = 0;
  private sofNs = 0;
  private frame: number = NONE;
  /** By a token's fields: how often it went unanswered in a row. */
  private readonly unanswered = new Map<number, number>();
  private openToken: number = NONE;

  constructor(
    private readonly trace: Trace,
    private readonly bus: Bus,
  ) {}

  /** Nothing that comes later can change the findings. */
  get isSettled(): boolean {
    return this.naks > 0 && (this.bus.hasStatedSpeed || this.highSpeedSigns > HOST_ATTEMPTS || this.sofPairs > 100);
  }

  get speed(): Speed {
    // At high speed every eighth SOF has a new frame number too; at full speed a faulty one may repeat the last.
    if (this.repeatedFrames > 0 && this.repeatedFrames >= this.fullSpeedSigns) return Speed.High;
    if (this.highSpeedSigns > 0 && this.highSpeedSigns * 20 > this.fullSpeedSigns) return Speed.High;
    if (this.fullSpeedSigns > 0) return Speed.Full;
    if (this.keepAlives > 0) return Speed.Low;
    const fitsLowSpeed = this.largestPayload <= LONGEST_LOW_SPEED_PAYLOAD && this.frame === NONE;
    const speed = this.speedByTiming;
    // With coarse timestamps a quick answer proves nothing, and no SOFs and small packets point to low speed.
    if (speed === Speed.High && this.trace.facts.timeResolutionNs >= 1000 && fitsLowSpeed) return Speed.Low;
    return speed === Speed.Low && !fitsLowSpeed ? Speed.Full : speed;
  }

  get lacksHandshakes(): boolean {
    return this.handshakes === 0 && this.toggledData > 0;
  }

  get lacksNaks(): boolean {
    return this.lacksHandshakes || (this.naks === 0 && this.hiddenNakRuns > 0);
  }

  get hasUnrealTimes(): boolean {
    if (this.sofPairs > 0) return this.hastySofPairs * 2 > this.sofPairs;
    return this.bus.inferredSpeed === Speed.Low && this.speedByTiming !== Speed.Low;
  }

  examine(first: number, end: number): void {
    for (let packet = first; packet < end; packet++) {
      const chunk = this.trace.packets.chunkOf(packet);
      const row = packet & ROW_MASK;
      if (chunk.bus[row] !== this.bus.number || chunk.errors[row] !== 0) continue;
      const kind: PacketKind = chunk.kind[row];
      if (kind === PacketKind.BusCondition) {
        if (chunk.fields[row] === BusCondition.KeepAlive) this.keepAlives++;
        continue;
      }
      const ns = chunk.seconds[row] * NS_PER_SECOND + chunk.nanoseconds[row];
      if (kind === PacketKind.Sof) this.noteSof(sofFrame(chunk.fields[row]), ns);
      else if (kind === PacketKind.Token) this.noteToken(chunk.pid[row], chunk.fields[row]);
      else if (kind === PacketKind.Split) this.highSpeedSigns++;
      else if (kind === PacketKind.Pre) this.fullSpeedSigns++;
      else if (kind === PacketKind.Data) this.noteData(chunk.pid[row], chunk.length[row] - DATA_FRAMING_BYTES, ns);
      else if (kind === PacketKind.Handshake) this.noteHandshake(chunk.pid[row], ns);
      this.previousKind = kind;
      this.previousNs = ns;
    }
  }

  private get speedByTiming(): Speed {
    const { answersAt } = this;
    const speeds = [Speed.Full, Speed.High, Speed.Low] as const;
    return speeds.reduce((best, speed) => (answersAt[speed] > answersAt[best] ? speed : best));
  }

  private noteSof(frame: number, ns: number): void {
    const isSame = frame === this.frame;
    if (isSame || (this.frame !== NONE && frame === ((this.frame + 1) & 0x7ff))) {
      if (isSame) this.repeatedFrames++;
      else this.fullSpeedSigns++;
      this.sofPairs++;
      if (ns - this.sofNs < MICROFRAME_NS / 2) this.hastySofPairs++;
    }
    this.frame = frame;
    this.sofNs = ns;
  }

  private noteToken(pid: Pid, fields: number): void {
    if (pid === Pid.Ping) this.highSpeedSigns++;
    if (this.openToken !== NONE) this.unanswered.set(this.openToken, (this.unanswered.get(this.openToken) ?? 0) + 1);
    this.openToken = this.naks === 0 && pid !== Pid.Setup && this.previousKind !== PacketKind.Split ? fields : NONE;
  }

  private noteData(pid: Pid, payload: number, ns: number): void {
    if (pid === Pid.Data2 || pid === Pid.MData) this.highSpeedSigns++;
    if (pid === Pid.Data1 && payload <= LONGEST_TOGGLED_PAYLOAD) this.toggledData++;
    this.largestPayload = Math.max(this.largestPayload, payload);
    this.previousPayload = payload;
    this.noteAnswer(ns);
  }

  private noteHandshake(pid: Pid, ns: number): void {
    this.handshakes++;
    if (pid === Pid.Nak) this.naks++;
    const followsLongData =
      this.previousKind === PacketKind.Data && this.previousPayload > LONGEST_FULL_SPEED_HANDSHAKEN_PAYLOAD;
    // One long packet may be a full-speed device that babbles; the SOFs outweigh it.
    if (followsLongData && this.fullSpeedSigns === 0) this.highSpeedSigns++;
    if (this.openToken !== NONE && this.unanswered.size > 0) {
      if ((this.unanswered.get(this.openToken) ?? 0) > HOST_ATTEMPTS) this.hiddenNakRuns++;
      this.unanswered.delete(this.openToken);
    }
    this.openToken = NONE;
    this.noteAnswer(ns);
  }

  private noteAnswer(ns: number): void {
    if (this.previousKind !== PacketKind.Token) return;
    const gap = ns - this.previousNs;
    this.answersAt[gap < FULL_SPEED_ANSWER_NS ? Speed.High : gap < LOW_SPEED_ANSWER_NS ? Speed.Full : Speed.Low]++;
  }
}
