import type { Output } from '../../common/write-buffer.ts';
import { lacksBytes, packetBytes } from '../../trace/payloads.ts';
import { ROW_MASK } from '../../trace/table.ts';
import { durationNsOf, timeNsOf, timeOf } from '../../trace/times.ts';
import { addNanoseconds } from '../../trace/trace-time.ts';
import type { Trace } from '../../trace/trace.ts';
import {
  isUsb3Kind,
  Level,
  PacketError,
  PacketKind,
  Speed,
  TransferFlag,
  TransferStatus,
} from '../../trace/vocabulary.ts';
import { DRIVER_CALLS_CAVEAT, recordsDriverCalls } from '../host/driver-calls.ts';
import { encodeUsbmon } from '../host/usbmon-encoder.ts';
import { USBMON_LINK_TYPE } from '../host/usbmon-layout.ts';
import { PcapngWriter } from '../pcap/pcapng-writer.ts';
import { USB2_LINK } from '../pcap/usb2-link.ts';
import { MOST_BUSES, type Timestamp } from '../records.ts';
import { encodeUsb3Frame, USB3_LINK_TYPE_NUMBER } from '../usb3/usb3-frame.ts';
import { DueQueue } from './due-queue.ts';
import { isHostTransfer, type Selection } from './selection.ts';
import { EVENTS_PER_STEP, type Steps, type Written } from './steps.ts';
import { usbmonEventOf } from './usbmon-events.ts';

/** Writes the selection, or else the whole trace, in trace order and with the source's own timestamps. */
export function writePcapng(trace: Trace, selection: Selection | undefined, output: Output): Steps<Written> {
  return new PcapngExport(trace, selection, output).steps();
}

class PcapngExport {
  private readonly writer: PcapngWriter;
  private readonly origin: Timestamp;
  private readonly completions = new DueQueue();
  /** By bus: `PacketNote` bits that wait for the next packet to be written. */
  private readonly notes = new Uint8Array(MOST_BUSES);
  private nextTransfer: number;
  private events = 0;
  private hasTraffic = false;

  constructor(
    private readonly trace: Trace,
    private readonly selection: Selection | undefined,
    output: Output,
  ) {
    const { origin, isHostSide } = trace.facts;
    this.writer = new PcapngWriter(output, timeStepOf(trace), caveatsOf(trace, selection));
    // pcapng has no negative times, which a logic analyzer gives to what precedes its trigger.
    this.origin = origin.seconds < 0 ? { seconds: 0, nanoseconds: 0 } : origin;
    this.nextTransfer = isHostSide ? 0 : trace.transfers.count;
  }

  *steps(): Steps<Written> {
    const { trace, writer } = this;
    const total = trace.packets.count + trace.transfers.count - this.nextTransfer;
    for (let done = 0, packet = 0; done < total; done++) {
      if (this.isTransferNext(packet)) this.submit(this.nextTransfer++);
      else this.packet(packet++);
      if (done % EVENTS_PER_STEP === 0) yield done / total;
    }
    this.completeUntil(Infinity);
    if (!this.hasTraffic) writer.interfaceFor(trace.facts.isHostSide ? USBMON_LINK_TYPE : USB2_LINK.numbers[0], 0);
    writer.flush();
    return { events: this.events, warnings: [] };
  }

  private isTransferNext(packet: number): boolean {
    const { trace, nextTransfer } = this;
    if (nextTransfer === trace.transfers.count) return false;
    if (packet === trace.packets.count) return true;
    return timeNsOf(trace, Level.Transfer, nextTransfer) < timeNsOf(trace, Level.Packet, packet);
  }

  private packet(packet: number): void {
    const { trace, writer, notes } = this;
    const chunk = trace.packets.chunkOf(packet);
    const row = packet & ROW_MASK;
    const bus = chunk.bus[row];
    notes[bus] |= chunk.notes[row];
    if (this.selection && !this.selection.packets.has(packet)) return;
    this.events++;
    if (trace.facts.isHostSide) this.completeUntil(timeNsOf(trace, Level.Packet, packet));
    const time = this.fileTime(Level.Packet, packet, 0);
    if (chunk.kind[row] === PacketKind.BusCondition) {
      return writer.busCondition(bus, time, chunk.fields[row], chunk.duration[row]);
    }
    this.hasTraffic = true;
    if (notes[bus] !== 0) writer.gaps(bus, time, notes[bus]);
    notes[bus] = 0;
    if (chunk.errors[row] & PacketError.Internal) writer.analyzerFault(bus, time);
    if (isUsb3Kind(chunk.kind[row]))
      return writer.frame(USB3_LINK_TYPE_NUMBER, bus, time, encodeUsb3Frame(trace, packet));
    const bytes = lacksBytes(trace, packet) ? Uint8Array.of(chunk.pid[row]) : packetBytes(trace, packet);
    writer.usb2Packet(
      bus,
      trace.facts.isSpeedInferred ? Speed.Unknown : chunk.speed[row],
      time,
      bytes,
      chunk.length[row],
    );
  }

  private submit(transfer: number): void {
    const { trace, selection } = this;
    if (selection ? !selection.hostTransfers.has(transfer) : !isHostTransfer(trace, transfer)) return;
    this.events++;
    this.hasTraffic = true;
    const { flags, status, duration } = trace.transfers.chunkOf(transfer);
    const row = transfer & ROW_MASK;
    const start = timeNsOf(trace, Level.Transfer, transfer);
    this.completeUntil(start);
    if (flags[row] & TransferFlag.StartMissing) return this.hostRecord(transfer, true);
    this.hostRecord(transfer, false);
    if (status[row] !== TransferStatus.Unfinished) this.completions.add(transfer, start + duration[row]);
  }

  private completeUntil(timeNs: number): void {
    const { completions } = this;
    for (let due = completions.takeDue(timeNs); due !== undefined; due = completions.takeDue(timeNs)) {
      this.hostRecord(due, true);
    }
  }

  private hostRecord(transfer: number, isCompletion: boolean): void {
    const { trace } = this;
    const time = this.fileTime(
      Level.Transfer,
      transfer,
      isCompletion ? durationNsOf(trace, Level.Transfer, transfer) : 0,
    );
    this.writer.frame(USBMON_LINK_TYPE, 0, time, encodeUsbmon(usbmonEventOf(trace, transfer, time, isCompletion)));
  }

  private fileTime(level: Level, index: number, laterNs: number): Timestamp {
    const time = addNanoseconds(timeOf(this.trace, level, index), this.origin.nanoseconds + laterNs);
    time.seconds += this.origin.seconds;
    return time;
  }
}

/** The trace states its coarsest step, but a file with several interfaces may hold finer times too. */
function timeStepOf({ facts, packets, transfers }: Trace): number {
  if (facts.timeResolutionNs < 1000 || facts.origin.nanoseconds % 1000 !== 0) return 1;
  const isFine = [...packets.chunks, ...transfers.chunks].some(({ nanoseconds }) =>
    nanoseconds.some((ns) => ns % 1000),
  );
  return isFine ? 1 : facts.timeResolutionNs;
}

/** The file repeats these when opened, so that a verdict on the copy is no surer than one on the original. */
function caveatsOf({ facts }: Trace, selection: Selection | undefined): string[] {
  const caveats = [...facts.warnings];
  if (facts.isDamaged) caveats[0] = `Exported from a damaged capture. ${caveats[0]}`;
  if (recordsDriverCalls(facts) && !caveats.includes(DRIVER_CALLS_CAVEAT)) caveats.push(DRIVER_CALLS_CAVEAT);
  if (selection && !selection.isWholeTrace())
    caveats.unshift('This file holds only a selection of the events of another trace.');
  return caveats;
}
