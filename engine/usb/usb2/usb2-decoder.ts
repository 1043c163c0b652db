import type { BusConditionRecord, Timestamp, Usb2Record } from '../../capture/records.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { isUsb3Kind, PacketError, PacketKind, type PacketNote, Speed } from '../../trace/vocabulary.ts';
import type { DecodeContext } from '../decode-context.ts';
import { BusSurvey } from './bus-survey.ts';
import { Bus } from './bus.ts';
import { PacketDecoder } from './packet-decoder.ts';
import { TimeQueue } from './time-queue.ts';
import { TransactionAssembler } from './transaction-assembler.ts';
import { LOOK_AHEAD } from './transaction-reader.ts';

/** Packets between two rounds of surveying and assembling; the first round thus has this many to judge by. */
const ROUND_PACKETS = 8192;
/** How many packets may have been decoded beyond the last one that transactions have been looked for in. */
export const LONGEST_ASSEMBLY_LAG = ROUND_PACKETS + LOOK_AHEAD;

/** USB 2 records to all four levels. Packets are decoded as they come; the levels above follow in rounds. */
export class Usb2Decoder {
  private readonly buses: (Bus | undefined)[] = [];
  private readonly surveys = new Map<Bus, BusSurvey>();
  private readonly queue = new TimeQueue();
  private readonly packets: PacketDecoder;
  private readonly assembler: TransactionAssembler;
  private surveyed = 0;

  constructor(private readonly context: DecodeContext) {
    this.packets = new PacketDecoder(context);
    this.assembler = new TransactionAssembler(context);
  }

  packet(record: Usb2Record): void {
    if (!this.queue.isEmpty) this.queue.releaseUpTo(record);
    this.packets.packet(this.bus(record.bus), record);
    const { count } = this.context.trace.packets;
    if (count - this.surveyed < ROUND_PACKETS) return;
    this.survey();
    this.assembler.assembleUpTo(count - LOOK_AHEAD);
  }

  condition(record: BusConditionRecord): void {
    const copy = { ...record };
    this.queue.add(copy, () => this.packets.condition(this.bus(copy.bus), copy));
  }

  gap(bus: number, time: Timestamp, note: PacketNote): void {
    this.queue.add(time, () => (this.bus(bus).pendingNotes |= note));
  }

  analyzerFault(bus: number): void {
    this.bus(bus).pendingErrors |= PacketError.Internal;
  }

  finish(): void {
    this.queue.releaseAll();
    this.survey();
    this.assembler.finish();
  }

  private bus(number: number): Bus {
    return this.buses[number] ?? this.addBus(number);
  }

  private addBus(number: number): Bus {
    const bus = new Bus(number);
    this.buses[number] = bus;
    this.surveys.set(bus, new BusSurvey(this.context.trace, bus));
    this.assembler.addBus(bus);
    return bus;
  }

  private survey(): void {
    const { facts, packets } = this.context.trace;
    for (const [bus, survey] of this.surveys) {
      if (survey.isSettled && bus.inferredSpeed !== Speed.Unknown) continue;
      survey.examine(this.surveyed, packets.count);
      if (survey.speed !== bus.inferredSpeed) this.restateSpeed(bus, survey.speed);
      bus.lacksHandshakes = survey.lacksHandshakes;
      bus.lacksNaks = survey.lacksNaks;
    }
    this.surveyed = packets.count;
    const surveys = [...this.surveys.values()];
    facts.lacksHandshakes = surveys.some((survey) => survey.lacksHandshakes);
    facts.lacksNaks = surveys.some((survey) => survey.lacksNaks);
    facts.hasUnrealTimes = surveys.some((survey) => survey.hasUnrealTimes);
  }

  /** Where some packets state their speed, an earlier guess can no longer be told from those, and stays. */
  private restateSpeed(bus: Bus, speed: Speed): void {
    const { packets, facts, devices } = this.context.trace;
    const outdated = bus.hasStatedSpeed ? Speed.Unknown : bus.inferredSpeed;
    for (let packet = 0; packet < packets.count; packet++) {
      const chunk = packets.chunkOf(packet);
      const row = packet & ROW_MASK;
      if (chunk.speed[row] !== outdated || chunk.bus[row] !== bus.number) continue;
      if (chunk.kind[row] === PacketKind.BusCondition || isUsb3Kind(chunk.kind[row])) continue;
      chunk.speed[row] = speed;
      facts.isSpeedInferred = true;
    }
    for (const device of devices) {
      if (device.bus === bus.number && device.speed === outdated && !device.behind) device.speed = speed;
    }
    bus.inferredSpeed = speed;
  }
}
