import type { HostRecord } from '../capture/host/host-record.ts';
import type { BusConditionRecord, RecordSink, Timestamp, Usb2Record } from '../capture/records.ts';
import type { Usb3Record } from '../capture/usb3/usb3-record.ts';
import type { Trace } from '../trace/trace.ts';
import type { PacketNote } from '../trace/vocabulary.ts';
import { DecodeContext } from '../usb/decode-context.ts';
import { HostDecoder } from '../usb/host/host-decoder.ts';
import { Usb2Decoder } from '../usb/usb2/usb2-decoder.ts';
import { Usb3Decoder } from '../usb/usb3/usb3-decoder.ts';
import type { SpillFile } from './spill-file.ts';

/** Hands each record to the decoder for its kind. */
export class DecodingSink implements RecordSink {
  private readonly context: DecodeContext;
  private readonly usb2: Usb2Decoder;
  private usb3: Usb3Decoder | undefined;
  private host: HostDecoder | undefined;

  constructor(
    private readonly trace: Trace,
    private readonly spill: SpillFile | undefined,
  ) {
    this.context = new DecodeContext(trace);
    this.usb2 = new Usb2Decoder(this.context);
  }

  usb2Packet(record: Usb2Record): void {
    this.usb2.packet(record);
  }

  busCondition(record: BusConditionRecord): void {
    this.usb2.condition(record);
  }

  usb3Record(record: Usb3Record): void {
    (this.usb3 ??= new Usb3Decoder(this.context)).record(record);
  }

  hostRecord(record: HostRecord): void {
    (this.host ??= new HostDecoder(this.context)).record(record);
  }

  gap(bus: number, time: Timestamp, note: PacketNote.FoldedBefore | PacketNote.LostBefore): void {
    this.usb2.gap(bus, time, note);
  }

  analyzerFault(bus: number): void {
    this.usb2.analyzerFault(bus);
  }

  store(bytes: Uint8Array): number {
    if (!this.spill) throw new Error('A format that keeps its bytes in place has nothing to store.');
    return this.spill.append(bytes);
  }

  describe(content: string, timeResolutionNs: number): void {
    const { facts } = this.trace;
    if (!facts.contents.includes(content)) facts.contents.push(content);
    facts.timeResolutionNs = Math.max(facts.timeResolutionNs, timeResolutionNs);
  }

  warn(message: string): void {
    this.context.warn(message);
  }

  finish(): void {
    this.usb2.finish();
    this.usb3?.finish();
    this.host?.finish();
  }
}
