/** The link layer of both partners: training, header acknowledgement, credits and power states. */
import { type Side, SIDES } from '../../capture/usb3/pipe-link.ts';
import { TS1_IDENTIFIER, TS2_IDENTIFIER, TSEQ } from '../../capture/usb3/symbols.ts';
import { HeaderType, LmpSubtype } from '../../trace/usb3-fields.ts';
import { payloadCrc32 } from '../../usb/usb3/crc.ts';
import { MICROSECOND } from '../units.ts';
import {
  headerBytes,
  type HeaderFields,
  headerSymbols,
  linkCommandSymbols,
  payloadSymbols,
  trainingSet,
} from './packets.ts';
import { PipeWire } from './wire.ts';

export type Usb3Fault =
  // Damage, from which the link or the protocol recovers.
  | 'headerCrc'
  | 'controlWordCrc'
  | 'payloadCrc'
  | 'linkCommandCrc'
  | 'framing'
  // Broken rules.
  | 'dataLength'
  | 'headerSequence'
  | 'wrongLgood'
  | 'missingLgood'
  | 'creditOrder'
  | 'missingCredits'
  | 'extraCredit'
  | 'dataSequence'
  | 'ackSequence'
  | 'missingTseq'
  | 'missingTs1'
  | 'missingTs2'
  | 'longPolling'
  | 'slowPolling'
  | 'shortExit'
  | 'unansweredLgo'
  | 'missingLpma'
  | 'packetAfterLgo'
  | 'wakeWithoutTraining';

const HEADER_BUFFERS = 4;
const TURNAROUND_NS = 40;
const POLLING_BURSTS = 20;
/** A real port sends 65,536, which is over two million symbols. */
const TSEQ_REPEATS = 64;
const TRAINING_REPEATS = 32;
const KEEP_ALIVE_NS = 10 * MICROSECOND;
/** For U1, U2 and U3. */
const EXIT_BURST_NS = [1200, 120 * MICROSECOND, 400 * MICROSECOND];

export const partnerOf = (side: Side): Side => (side === 'tx' ? 'rx' : 'tx');

export class Usb3Link {
  readonly wire: PipeWire;
  /** When the event that shows the last injected fault starts. */
  faultTime: number | undefined;
  private fault: Usb3Fault | undefined;
  private readonly sequence: Record<Side, number> = { tx: 0, rx: 0 };
  /** By the side that grants the credits. */
  private readonly creditsGranted: Record<Side, number> = { tx: 0, rx: 0 };
  private creditsWithheld = 0;

  constructor(isScrambled = true) {
    this.wire = new PipeWire(isScrambled);
  }

  /** The fault happens at the next chance, once. */
  inject(fault: Usb3Fault): void {
    this.fault = fault;
  }

  willHappen(fault: Usb3Fault): boolean {
    return this.fault === fault;
  }

  /** True, once, if this is the injected fault. The caller then notes its time. */
  takes(fault: Usb3Fault): boolean {
    if (!this.willHappen(fault)) return false;
    this.fault = undefined;
    return true;
  }

  /** From power-on to U0. */
  train(): void {
    this.poll();
    const lacksTseq = this.takes('missingTseq');
    if (!lacksTseq) this.wire.orderedSets(TSEQ, TSEQ_REPEATS);
    this.sequence.tx = this.sequence.rx = 0;
    const start = this.retrain();
    if (lacksTseq) this.faultTime = start;
    const lmp = { Type: HeaderType.LinkManagement };
    const capability = {
      ...lmp,
      SubType: LmpSubtype.PortCapability,
      'Link Speed': 1,
      'Num HP Buffers': HEADER_BUFFERS,
    };
    this.packet('tx', { ...capability, 'Port Direction': 1 });
    this.packet('rx', { ...capability, 'Port Direction': 2 });
    this.packet('tx', { ...lmp, SubType: LmpSubtype.PortConfiguration, 'Link Speed': 1 });
    this.packet('rx', { ...lmp, SubType: LmpSubtype.PortConfigurationResponse, Response: 1 });
  }

  /** TS1, TS2 and the advertisement of sequence numbers and credits. Returns when it starts. */
  retrain(linkFunctions = 0): number {
    const { wire } = this;
    const [lacksTs1, lacksTs2] = [this.takes('missingTs1'), this.takes('missingTs2')];
    const start = wire.orderedSets(trainingSet(TS1_IDENTIFIER), lacksTs1 ? 0 : TRAINING_REPEATS);
    if (lacksTs1) this.faultTime = start;
    wire.orderedSets(trainingSet(TS2_IDENTIFIER, linkFunctions), lacksTs2 ? 0 : TRAINING_REPEATS);
    const [advertised] = SIDES.map((side) => this.command(side, `LGOOD_${(this.sequence[partnerOf(side)] + 7) % 8}`));
    if (lacksTs2) this.faultTime = advertised;
    for (const side of SIDES) {
      this.creditsGranted[side] = 0;
      for (let credit = 0; credit < HEADER_BUFFERS; credit++) this.grantCredit(side);
    }
    return start;
  }

  /** Time in U0 with no traffic, which the ports fill with LDN and LUP. */
  rest(nanoseconds: number): void {
    for (; nanoseconds > KEEP_ALIVE_NS; nanoseconds -= KEEP_ALIVE_NS) {
      this.wire.wait(KEEP_ALIVE_NS);
      this.command('tx', 'LDN');
      this.command('rx', 'LUP');
    }
    this.wire.wait(nanoseconds);
  }

  /** Enters U1, U2 or U3 at the wish of `side`, stays there, and leaves it at the host's. */
  sleep(side: Side, state: 1 | 2 | 3, nanoseconds: number): void {
    const requested = this.command(side, `LGO_U${state}`);
    if (this.takes('unansweredLgo')) {
      this.faultTime = requested;
      this.wire.wait(8 * MICROSECOND);
      this.retrain();
      return;
    }
    if (this.takes('packetAfterLgo')) this.faultTime = this.packet(side, { Type: HeaderType.IsochronousTimestamp });
    const accepted = this.command(partnerOf(side), 'LAU');
    if (this.takes('missingLpma')) this.faultTime = accepted;
    else this.command(side, 'LPMA');
    this.wire.wait(TURNAROUND_NS);
    if (this.takes('wakeWithoutTraining')) {
      this.faultTime = this.packet(side, { Type: HeaderType.IsochronousTimestamp });
      return;
    }
    this.wire.electricalIdle(nanoseconds);
    const burst = EXIT_BURST_NS[state - 1];
    const isShort = this.takes('shortExit');
    const start = this.wire.lfps(['tx', 0, burst + 400], ['rx', 400, isShort ? 240 : burst]);
    if (isShort) this.faultTime = start + 400;
    this.retrain();
  }

  /** Returns when it starts. */
  command(side: Side, name: string): number {
    const symbols = linkCommandSymbols(name);
    const isDamaged = this.takes('linkCommandCrc');
    if (isDamaged) symbols[5] ^= 0x80;
    const start = this.send(side, symbols);
    if (isDamaged) this.faultTime = start;
    return start;
  }

  /** A header packet, and the receiver's LGOOD and credit. Returns when it starts. */
  packet(side: Side, fields: HeaderFields, payload?: Uint8Array): number {
    const skipsNumber = this.takes('headerSequence');
    if (skipsNumber) this.sequence[side]++;
    const Hseq = this.sequence[side]++ % 8;
    const isLengthWrong = payload !== undefined && this.takes('dataLength');
    const header = { ...fields, Hseq, ...(payload && { 'Data Length': payload.length + Number(isLengthWrong) }) };
    const isPayloadDamaged = payload !== undefined && this.takes('payloadCrc');
    const symbols = headerSymbols(headerBytes(header));
    if (payload) symbols.push(...payloadSymbols(payload, payloadCrc32(payload) ^ Number(isPayloadDamaged)));
    const isFramingDamaged = this.takes('framing');
    if (isFramingDamaged) symbols[1] = 0x55;
    const damagedByte = this.takes('headerCrc') ? 7 : this.takes('controlWordCrc') ? 19 : undefined;
    if (damagedByte) symbols[damagedByte] ^= 0x40;

    const start = this.send(side, symbols);
    if (skipsNumber || isLengthWrong || isPayloadDamaged || isFramingDamaged || damagedByte) this.faultTime = start;
    if (damagedByte) {
      this.command(partnerOf(side), 'LBAD');
      this.command(side, 'LRTY');
      this.send(side, [
        ...headerSymbols(headerBytes({ ...header, D1: 1 })),
        ...(payload ? payloadSymbols(payload) : []),
      ]);
    }
    this.acknowledge(partnerOf(side), Hseq, start);
    return start;
  }

  private acknowledge(receiver: Side, sequence: number, headerTime: number): void {
    if (this.takes('missingLgood')) {
      this.faultTime = headerTime;
      this.wire.wait(12 * MICROSECOND);
      this.retrain();
      return;
    }
    const isWrong = this.takes('wrongLgood');
    const acknowledged = this.command(receiver, `LGOOD_${(sequence + (isWrong ? 3 : 0)) % 8}`);
    if (isWrong) this.faultTime = acknowledged;
    // The device keeps its credits until the host has sent one header more than it may.
    if (this.willHappen('missingCredits') && receiver === 'rx') {
      if (++this.creditsWithheld <= HEADER_BUFFERS) return;
      this.takes('missingCredits');
      this.faultTime = headerTime;
    }
    const skipsLetter = this.takes('creditOrder');
    if (skipsLetter) this.creditsGranted[receiver]++;
    const granted = this.grantCredit(receiver);
    if (skipsLetter) this.faultTime = granted;
    if (this.takes('extraCredit')) this.faultTime = this.grantCredit(receiver);
  }

  private grantCredit(side: Side): number {
    return this.command(side, `LCRD_${'ABCD'[this.creditsGranted[side]++ % HEADER_BUFFERS]}`);
  }

  private poll(): void {
    this.wire.electricalIdle(4 * MICROSECOND);
    for (let burst = 0; burst < POLLING_BURSTS; burst++) {
      const isLong = burst === POLLING_BURSTS / 2 && this.takes('longPolling');
      const isLate = burst === POLLING_BURSTS / 2 && this.takes('slowPolling');
      const delay = isLate ? 8 * MICROSECOND : 3 * MICROSECOND;
      const start = this.wire.lfps(['tx', 0, 1000], ['rx', delay, isLong ? 2000 : 1000]);
      if (isLong || isLate) this.faultTime = start + delay;
      this.wire.wait(start + 10 * MICROSECOND - this.wire.now);
    }
  }

  private send(side: Side, symbols: number[]): number {
    this.wire.wait(TURNAROUND_NS);
    return this.wire.send(side, symbols);
  }
}
