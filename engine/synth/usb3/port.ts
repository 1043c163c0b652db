/** The protocol layer between a host and one device. Methods return when their first packet starts. */
import type { Side } from '../../capture/usb3/pipe-link.ts';
import { encodeSetup, type Setup } from '../../trace/setup.ts';
import { DATA_SEQUENCE_MASK, HeaderType, LARGEST_PAYLOAD, TpSubtype } from '../../trace/usb3-fields.ts';
import { TransferType } from '../../trace/vocabulary.ts';
import { ENDPOINT_IN, isDeviceToHost } from '../../usb/requests.ts';
import { MICROSECOND } from '../units.ts';
import type { EndpointModel } from '../usb2/port.ts';
import { partnerOf, type Usb3Link } from './link.ts';
import type { HeaderFields } from './packets.ts';

export const CONTROL_PACKET_SIZE = 512;
export const BURST_PACKETS = 4;

type Endpoint = Pick<EndpointModel, 'address' | 'type'>;

const controlStage = (isIn: boolean): Endpoint => ({ address: isIn ? ENDPOINT_IN : 0, type: TransferType.Control });
const senderOf = ({ address }: Endpoint): Side => (address & ENDPOINT_IN ? 'rx' : 'tx');

export class Usb3Port {
  address = 0;
  private readonly sequences = new Map<number, number>();

  constructor(readonly link: Usb3Link) {}

  control(setup: Setup, data: ArrayLike<number> = [], { isStalled = false } = {}): number {
    const out = controlStage(false);
    const start = this.link.packet('tx', { ...this.aimedAt(out, HeaderType.Data), Setup: 1 }, encodeSetup(setup));
    this.transactionPacket('rx', out, TpSubtype.Ack, { SeqN: 1, NumP: 1 });
    const dataStage = controlStage(isDeviceToHost(setup.bmRequestType));
    this.resetToggles(dataStage);
    if (isStalled && setup.wLength > 0) {
      this.stall(dataStage);
      return start;
    }
    if (setup.wLength > 0) this.transfer(dataStage, data);
    this.transactionPacket('tx', out, TpSubtype.Status);
    this.transactionPacket('rx', out, isStalled ? TpSubtype.Stall : TpSubtype.Ack);
    return start;
  }

  /** In bursts. With `naks`, the device first answers NRDY, and then ERDY. */
  transfer(endpoint: Endpoint, payload: ArrayLike<number>, { naks = 0 } = {}): number {
    const bytes = Uint8Array.from(payload);
    const isControl = endpoint.type === TransferType.Control;
    const size = isControl ? CONTROL_PACKET_SIZE : LARGEST_PAYLOAD;
    const packets = Array.from({ length: Math.max(1, Math.ceil(bytes.length / size)) }, (_, at) =>
      bytes.subarray(at * size, (at + 1) * size),
    );
    const burstSize = isControl ? 1 : BURST_PACKETS;
    const starts = naks > 0 ? [this.notReady(endpoint, packets[0])] : [];
    if (senderOf(endpoint) === 'rx') starts.push(this.request(endpoint, Math.min(burstSize, packets.length)));
    for (let done = 0; done < packets.length;) {
      const burst = packets.slice(done, done + burstSize);
      const sent = burst.map((packet, at) => this.dataPacket(endpoint, packet, at));
      starts.push(sent[0].start);
      const damaged = sent.findIndex(({ isDamaged }) => isDamaged);
      const taken = damaged < 0 ? burst.length : damaged;
      for (let at = 0; at < taken; at++) this.acknowledge(endpoint, Math.min(burstSize, packets.length - ++done));
      if (damaged >= 0) this.ack(endpoint, { Rty: 1, NumP: Math.min(burstSize, packets.length - done) });
    }
    if (endpoint.type === TransferType.Isochronous) this.resetToggles(endpoint);
    return starts[0];
  }

  /** The host asks for data before the device has any. */
  poll(endpoint: Endpoint): void {
    this.notReady(endpoint, new Uint8Array(0));
  }

  stall(endpoint: Endpoint): number {
    const start = this.offer(endpoint, new Uint8Array(8));
    this.transactionPacket('rx', endpoint, TpSubtype.Stall);
    return start;
  }

  /** Starts the sequence numbers of one endpoint at 0 again, or those of all. */
  resetToggles(endpoint?: Endpoint): void {
    if (endpoint) this.sequences.delete(endpoint.address);
    else this.sequences.clear();
  }

  transactionPacket(side: Side, endpoint: Endpoint, SubType: TpSubtype, fields: HeaderFields = {}): number {
    return this.link.packet(side, { ...this.aimedAt(endpoint, HeaderType.Transaction), SubType, ...fields });
  }

  private aimedAt({ address, type }: Endpoint, Type: HeaderType): HeaderFields {
    return { Type, ADDR: this.address, ENDP: address & 0xf, Dir: type === TransferType.Control ? 0 : address >> 7 };
  }

  private sequenceOf({ address }: Endpoint): number {
    return this.sequences.get(address) ?? 0;
  }

  private advance(endpoint: Endpoint): void {
    this.sequences.set(endpoint.address, (this.sequenceOf(endpoint) + 1) & DATA_SEQUENCE_MASK);
  }

  private offer(endpoint: Endpoint, packet: Uint8Array): number {
    return senderOf(endpoint) === 'rx' ? this.request(endpoint, 1) : this.dataPacket(endpoint, packet, 0).start;
  }

  private notReady(endpoint: Endpoint, packet: Uint8Array): number {
    const start = this.offer(endpoint, packet);
    this.transactionPacket('rx', endpoint, TpSubtype.Nrdy);
    this.link.rest(2 * MICROSECOND);
    this.transactionPacket('rx', endpoint, TpSubtype.Erdy, { NumP: 1 });
    return start;
  }

  private request(endpoint: Endpoint, NumP: number): number {
    return this.ack(endpoint, { NumP });
  }

  private ack(endpoint: Endpoint, fields: HeaderFields): number {
    const receiver = partnerOf(senderOf(endpoint));
    return this.transactionPacket(receiver, endpoint, TpSubtype.Ack, { SeqN: this.sequenceOf(endpoint), ...fields });
  }

  private acknowledge(endpoint: Endpoint, packetsWanted: number): void {
    this.advance(endpoint);
    if (endpoint.type === TransferType.Isochronous) return;
    const NumP = senderOf(endpoint) === 'tx' ? Math.max(1, packetsWanted) : packetsWanted;
    if (!this.link.takes('ackSequence')) this.ack(endpoint, { NumP });
    else this.link.faultTime = this.ack(endpoint, { NumP, SeqN: this.sequenceOf(endpoint) + 9 });
  }

  private dataPacket(endpoint: Endpoint, packet: Uint8Array, inBurst: number): { start: number; isDamaged: boolean } {
    const { link } = this;
    const skipsNumber = link.takes('dataSequence');
    if (skipsNumber) this.advance(endpoint);
    const isDamaged = link.willHappen('payloadCrc');
    const SeqN = this.sequenceOf(endpoint) + inBurst;
    const start = link.packet(senderOf(endpoint), { ...this.aimedAt(endpoint, HeaderType.Data), SeqN }, packet);
    if (skipsNumber) link.faultTime = start;
    return { start, isDamaged };
  }
}
