import type { Direction, Speed, TransferType } from './vocabulary.ts';

/** Plain data, so that it can be posted to a worker. */
export interface Device {
  index: number;
  bus: number;
  /** The address it was last given. Another device may have the same one earlier or later. */
  address: number;
  speed: Speed;
  /** The hub and port through which split transactions reach it. */
  behind?: { hubAddress: number; port: number };
  vendorId?: number;
  productId?: number;
  /** The longest read of each descriptor. */
  descriptors: Descriptor[];
  /** Parsed from the configuration descriptors read so far. */
  configurations: Configuration[];
  /** Each SET_CONFIGURATION that succeeded, in order. */
  configurationChanges: { transfer: number; value: number }[];
}

export interface Descriptor {
  type: number;
  index: number;
  /** The request's wIndex: a string's language, or a HID report descriptor's interface. */
  wIndex: number;
  bytes: Uint8Array;
  /** The transfer that read it. */
  transfer: number;
}

export interface Configuration {
  value: number;
  /** False when the host read less than wTotalLength, so that interfaces may be missing. */
  isWhole: boolean;
  /** One entry for each alternate setting. */
  interfaces: InterfaceSetting[];
}

export interface InterfaceSetting {
  number: number;
  alternate: number;
  classCode: number;
  subclass: number;
  protocol: number;
  endpoints: Endpoint[];
}

interface Endpoint {
  /** bEndpointAddress. */
  address: number;
  type: TransferType;
  /** Bits 0-10 of wMaxPacketSize. */
  maxPacketSize: number;
  /** 1 to 3; above 1 on high-bandwidth endpoints. */
  packetsPerMicroframe: number;
  /** bInterval. */
  interval: number;
}

/** An endpoint of one device under one configuration and alternate setting. */
export interface Pipe {
  index: number;
  /** Index into `trace.devices`. Undefined for the address in a damaged token, which no device would answer. */
  device: number | undefined;
  bus: number;
  /** The address used on the bus: 0 before SET_ADDRESS, although the device is the same. */
  address: number;
  endpoint: number;
  /** `None` on a control pipe. */
  direction: Direction;
  /** From the descriptor, else as stated by the source or inferred from the traffic. */
  type: TransferType;
  /** From a descriptor; 0 when none was seen. */
  maxPacketSize: number;
  /** Where the active configuration declares it. */
  declaration?: { setting: InterfaceSetting; endpoint: Endpoint };
  /** True when the whole active configuration is known and has no such endpoint. */
  isUndeclared: boolean;
}
