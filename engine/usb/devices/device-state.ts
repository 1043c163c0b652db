import type { Configuration, Descriptor, Device, Pipe } from '../../trace/devices.ts';
import type { Trace } from '../../trace/trace.ts';
import { Direction, Speed, TransferType } from '../../trace/vocabulary.ts';
import { DescriptorType, ENDPOINT_IN } from '../requests.ts';
import { parseConfiguration } from './configuration.ts';

const USB3_BCD_HIGH_BYTE = 3;
const NUM_CONFIGURATIONS_OFFSET = 17;

export function addPipe(
  trace: Trace,
  owner: { index: number | undefined; bus: number; address: number },
  endpointAddress: number,
): Pipe {
  const pipe: Pipe = {
    index: trace.pipes.length,
    device: owner.index,
    bus: owner.bus,
    address: owner.address,
    endpoint: endpointAddress & 0xf,
    direction: endpointAddress & ENDPOINT_IN ? Direction.In : Direction.Out,
    type: TransferType.Unknown,
    maxPacketSize: 0,
    declaration: undefined,
    isUndeclared: false,
  };
  trace.pipes.push(pipe);
  return pipe;
}

/** One device at the point that decoding has reached: its active settings and its open pipes. */
export class DeviceState {
  readonly device: Device;
  /** By bEndpointAddress; a control pipe stands under both directions. */
  private readonly pipes = new Map<number, Pipe>();
  private readonly alternates = new Map<number, number>();
  /** Undefined until a request shows it. */
  private configurationValue: number | undefined;

  constructor(
    private readonly trace: Trace,
    bus: number,
    address: number,
    private readonly onPipeClosed: (pipe: Pipe) => void,
  ) {
    this.device = {
      index: trace.devices.length,
      bus,
      address,
      speed: Speed.Unknown,
      descriptors: [],
      configurations: [],
      configurationChanges: [],
    };
    trace.devices.push(this.device);
  }

  pipeFor(endpointAddress: number, statedType: TransferType): Pipe {
    const pipe = this.pipes.get(endpointAddress) ?? this.openPipe(endpointAddress, statedType);
    if (pipe.type === TransferType.Unknown && statedType !== TransferType.Control) pipe.type = statedType;
    if (statedType !== TransferType.Control || pipe.type !== TransferType.Unknown) return pipe;
    // A SETUP shows that what was taken for a one-way endpoint is a control endpoint.
    this.closePipes((open) => open.endpoint === pipe.endpoint);
    return this.openPipe(endpointAddress, statedType);
  }

  openPipeAt(endpointAddress: number): Pipe | undefined {
    return this.pipes.get(endpointAddress);
  }

  setAddress(address: number): void {
    this.closePipes(() => true);
    this.device.address = address;
    this.configurationValue = 0;
  }

  setConfiguration(value: number, transfer: number): void {
    this.configurationValue = value;
    this.alternates.clear();
    this.device.configurationChanges.push({ transfer, value });
    this.closePipes((pipe) => pipe.endpoint !== 0);
  }

  /** The answer to GET_CONFIGURATION, which changes nothing in the device. */
  reportConfiguration(value: number): void {
    this.configurationValue ??= value;
  }

  setInterface(number: number, alternate: number): void {
    this.alternates.set(number, alternate);
    this.closePipes((pipe) => pipe.endpoint !== 0 && (pipe.declaration?.setting.number ?? number) === number);
  }

  learnDescriptor(descriptor: Descriptor): void {
    const { descriptors } = this.device;
    const known = descriptors.findIndex(
      ({ type, index, wIndex }) =>
        type === descriptor.type && index === descriptor.index && wIndex === descriptor.wIndex,
    );
    if (known >= 0 && descriptors[known].bytes.length >= descriptor.bytes.length) return;
    descriptors[known < 0 ? descriptors.length : known] = descriptor;
    if (descriptor.type === DescriptorType.Device) this.learnIdentity(descriptor.bytes);
    if (descriptor.type === DescriptorType.Configuration) this.learnConfiguration(descriptor.bytes);
    for (const [endpointAddress, pipe] of this.pipes) if (!pipe.declaration) this.describePipe(pipe, endpointAddress);
  }

  closePipes(isClosed: (pipe: Pipe) => boolean): void {
    const closed = new Set([...this.pipes.values()].filter(isClosed));
    for (const [endpointAddress, pipe] of this.pipes) if (closed.has(pipe)) this.pipes.delete(endpointAddress);
    for (const pipe of closed) this.onPipeClosed(pipe);
  }

  private learnIdentity(bytes: Uint8Array): void {
    if (bytes.length < 12) return;
    this.device.vendorId = bytes[8] | (bytes[9] << 8);
    this.device.productId = bytes[10] | (bytes[11] << 8);
  }

  private learnConfiguration(bytes: Uint8Array): void {
    const configuration = parseConfiguration(bytes);
    if (!configuration) return;
    const others = this.device.configurations.filter(({ value }) => value !== configuration.value);
    this.device.configurations = [...others, configuration];
  }

  private openPipe(endpointAddress: number, statedType: TransferType): Pipe {
    const pipe = addPipe(this.trace, this.device, endpointAddress);
    pipe.type = pipe.endpoint === 0 ? TransferType.Control : statedType;
    this.describePipe(pipe, endpointAddress);
    this.pipes.set(endpointAddress, pipe);
    if (pipe.type === TransferType.Control) {
      pipe.direction = Direction.None;
      this.pipes.set(endpointAddress ^ ENDPOINT_IN, pipe);
    }
    return pipe;
  }

  private describePipe(pipe: Pipe, endpointAddress: number): void {
    if (pipe.endpoint === 0) {
      pipe.maxPacketSize = this.controlPacketSize();
      return;
    }
    const configuration = this.likelyConfiguration();
    const declarations = (configuration?.interfaces ?? []).flatMap((setting) =>
      setting.endpoints
        .filter(
          ({ address, type }) =>
            address === endpointAddress || (type === TransferType.Control && (address & 0xf) === pipe.endpoint),
        )
        .map((endpoint) => ({ setting, endpoint })),
    );
    const active = declarations.find(({ setting }) => setting.alternate === (this.alternates.get(setting.number) ?? 0));
    // Without the SET_CONFIGURATION, the trace may have missed a SET_INTERFACE too.
    const sawConfiguring = this.device.configurationChanges.length > 0;
    const isWhole = configuration?.isWhole === true;
    pipe.isUndeclared = sawConfiguring
      ? !active && (this.configurationValue === 0 || isWhole)
      : declarations.length === 0 && isWhole && (Boolean(this.configurationValue) || this.hasOneConfiguration());
    pipe.declaration = active ?? (declarations.length === 1 && !sawConfiguring ? declarations[0] : undefined);
    pipe.maxPacketSize = pipe.declaration?.endpoint.maxPacketSize ?? 0;
    pipe.type = (active ?? declarations.at(0))?.endpoint.type ?? pipe.type;
  }

  private likelyConfiguration(): Configuration | undefined {
    const { configurations, configurationChanges } = this.device;
    if (this.configurationValue || configurationChanges.length > 0) {
      return configurations.find(({ value }) => value === this.configurationValue);
    }
    return configurations.length === 1 ? configurations[0] : undefined;
  }

  private deviceDescriptor(): Uint8Array | undefined {
    return this.device.descriptors.find(({ type }) => type === DescriptorType.Device)?.bytes;
  }

  private hasOneConfiguration(): boolean {
    return this.deviceDescriptor()?.[NUM_CONFIGURATIONS_OFFSET] === 1;
  }

  private controlPacketSize(): number {
    const bytes = this.deviceDescriptor();
    if (!bytes || bytes.length < 8) return 0;
    // From USB 3.0 on, bMaxPacketSize0 is an exponent.
    return bytes[3] >= USB3_BCD_HIGH_BYTE && bytes[7] < 16 && bytes[7] !== 8 ? 1 << bytes[7] : bytes[7];
  }
}
