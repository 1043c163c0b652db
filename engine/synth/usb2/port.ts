import { encodeSetup, type Setup } from '../../trace/setup.ts';
import { Pid, Speed, TransferType } from '../../trace/vocabulary.ts';
import { ENDPOINT_IN, isDeviceToHost } from '../../usb/requests.ts';
import { type Exchange, type HubPort, sendExchange } from './link.ts';
import { dataPacket, withBadCrc } from './packets.ts';
import type { Wire } from './wire.ts';

export interface EndpointModel {
  /** bEndpointAddress. */
  address: number;
  type: TransferType;
  maxPacketSize: number;
  interval?: number;
}

/** What goes wrong with a data packet. Only `wrongToggle` breaks a rule; the protocol recovers from the others. */
type PacketFault = 'badCrc' | 'lostAck' | 'wrongToggle';

export interface TransferOptions {
  /** NAKs before each data packet. */
  naks?: number;
  /** By the packet's position in the transfer. */
  faults?: Record<number, PacketFault>;
  /** Ends a transfer whose last packet is full with an empty one. */
  endsWithEmptyPacket?: boolean;
}

interface ControlOptions extends TransferOptions {
  /** The device stalls the stage after the setup. */
  isStalled?: boolean;
  /** The device takes this long before it is ready for the stage after the setup. */
  delayNs?: number;
  /** The host gives up before the status stage. */
  skipsStatus?: boolean;
}

/** The host's side of one device: it keeps the address and the toggles. Methods return their first packet's index. */
export class Port {
  address = 0;
  /** The index of the first packet of each transaction that was given a fault. */
  readonly faultPackets: number[] = [];
  private readonly toggles = new Map<number, Pid>();

  constructor(
    readonly wire: Wire,
    public controlPacketSize = 64,
    private readonly behind?: HubPort,
  ) {}

  /** `data` is the data stage, whichever way it goes; it is sent whole, even beyond wLength. */
  control(setup: Setup, data: ArrayLike<number> = [], options: ControlOptions = {}): number {
    const pipe = (address: number): EndpointModel => ({
      address,
      type: TransferType.Control,
      maxPacketSize: this.controlPacketSize,
    });
    const isRead = isDeviceToHost(setup.bmRequestType) && setup.wLength > 0;
    const dataStage = pipe(isRead ? ENDPOINT_IN : 0);
    const statusStage = pipe(isRead ? 0 : ENDPOINT_IN);
    const first = this.exchange(pipe(0), {
      token: Pid.Setup,
      data: dataPacket(Pid.Data0, encodeSetup(setup)),
      handshake: Pid.Ack,
    });
    this.toggles.set(0, Pid.Data1).set(ENDPOINT_IN, Pid.Data1);
    this.wire.idle(options.delayNs ?? 0);
    if (options.isStalled) {
      this.stall(setup.wLength > 0 ? dataStage : statusStage);
      return first;
    }
    if (setup.wLength > 0) {
      this.transfer(dataStage, data, { endsWithEmptyPacket: isRead && data.length < setup.wLength, ...options });
    }
    if (!options.skipsStatus) this.transfer(statusStage, []);
    return first;
  }

  /** Moves a payload in packets of the endpoint's size; a periodic endpoint gets one packet an interval. */
  transfer(endpoint: EndpointModel, payload: ArrayLike<number>, options: TransferOptions = {}): number {
    const bytes = payload instanceof Uint8Array ? payload : Uint8Array.from(payload);
    const size = endpoint.maxPacketSize;
    const count = options.endsWithEmptyPacket
      ? Math.floor(bytes.length / size) + 1
      : Math.max(1, Math.ceil(bytes.length / size));
    const starts = Array.from({ length: count }, (_, position) =>
      this.packet(
        endpoint,
        bytes.subarray(position * size, (position + 1) * size),
        options.naks ?? 0,
        options.faults?.[position],
      ),
    );
    return starts[0];
  }

  /** IN tokens that get NAK. */
  poll(endpoint: EndpointModel, count = 1): void {
    for (let poll = 0; poll < count; poll++) this.exchange(endpoint, { token: Pid.In, handshake: Pid.Nak });
  }

  stall(endpoint: EndpointModel): number {
    if (endpoint.address & ENDPOINT_IN) return this.exchange(endpoint, { token: Pid.In, handshake: Pid.Stall });
    const data = dataPacket(this.toggleOf(endpoint), new Uint8Array(Math.min(8, endpoint.maxPacketSize)));
    return this.exchange(endpoint, { token: Pid.Out, data, handshake: Pid.Stall });
  }

  /** Starts one endpoint at DATA0 again, or all of them. */
  resetToggles(endpoint?: EndpointModel): void {
    if (endpoint) this.toggles.delete(endpoint.address);
    else this.toggles.clear();
  }

  /** One transaction, exactly as given. */
  exchange(endpoint: EndpointModel, parts: Pick<Exchange, 'token' | 'data' | 'handshake'>): number {
    const { type } = endpoint;
    if (type === TransferType.Interrupt || type === TransferType.Isochronous) this.awaitInterval(endpoint);
    const exchange = { ...parts, type, address: this.address, endpoint: endpoint.address & 0xf };
    return sendExchange(this.wire, exchange, this.behind);
  }

  private packet(endpoint: EndpointModel, payload: Uint8Array, naks: number, fault: PacketFault | undefined): number {
    const token = endpoint.address & ENDPOINT_IN ? Pid.In : Pid.Out;
    if (endpoint.type === TransferType.Isochronous) {
      const data = dataPacket(Pid.Data0, payload);
      return this.exchange(endpoint, { token, data: fault ? withBadCrc(data) : data });
    }
    const pid = this.toggleOf(endpoint);
    const otherPid = pid === Pid.Data0 ? Pid.Data1 : Pid.Data0;
    const data = dataPacket(fault === 'wrongToggle' ? otherPid : pid, payload);
    const starts = this.refuse(endpoint, token, data, naks);
    if (fault === 'badCrc') starts.push(this.exchange(endpoint, { token, data: withBadCrc(data) }));
    if (fault === 'lostAck') starts.push(this.exchange(endpoint, { token, data, handshake: Pid.Ack }));
    starts.push(this.exchange(endpoint, { token, data, handshake: Pid.Ack }));
    if (fault) this.faultPackets.push(starts[starts.length - (fault === 'badCrc' ? 2 : 1)]);
    if (fault !== 'wrongToggle') this.toggles.set(endpoint.address, otherPid);
    return starts[0];
  }

  /** After a NAK to bulk or control data, a high-speed host asks with PING (USB 2.0, 8.5.1). */
  private refuse(endpoint: EndpointModel, token: Pid.In | Pid.Out, data: Uint8Array, naks: number): number[] {
    const pings =
      token === Pid.Out && this.wire.speed === Speed.High && !this.behind && endpoint.type !== TransferType.Interrupt;
    const starts = Array.from({ length: naks }, (_, nak) =>
      pings && nak > 0
        ? this.exchange(endpoint, { token: Pid.Ping, handshake: Pid.Nak })
        : this.exchange(endpoint, { token, data: token === Pid.Out ? data : undefined, handshake: Pid.Nak }),
    );
    if (pings && naks > 0) this.exchange(endpoint, { token: Pid.Ping, handshake: Pid.Ack });
    return starts;
  }

  private toggleOf(endpoint: EndpointModel): Pid {
    return this.toggles.get(endpoint.address) ?? Pid.Data0;
  }

  /** bInterval is an exponent at high speed and on isochronous endpoints; a host rounds the rest down to a power of 2. */
  private awaitInterval({ type, interval = 1 }: EndpointModel): void {
    const isExponent = type === TransferType.Isochronous || (this.wire.speed === Speed.High && !this.behind);
    const period = 2 ** (isExponent ? interval - 1 : Math.floor(Math.log2(interval))) * (this.behind ? 8 : 1);
    do this.wire.skipFrames(1);
    while ((this.wire.frameCount - 1) % period !== 0);
  }
}
