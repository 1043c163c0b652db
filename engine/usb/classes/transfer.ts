import type { Configuration, Device, InterfaceSetting, Pipe } from '../../trace/devices.ts';
import { payloadOf } from '../../trace/payloads.ts';
import { type Setup, setupOfTransfer } from '../../trace/setup.ts';
import { ROW_MASK } from '../../trace/table.ts';
import type { Trace } from '../../trace/trace.ts';
import { Direction, Level, NONE, Speed, TransferFlag, TransferStatus, TransferType } from '../../trace/vocabulary.ts';
import { Recipient, requestRecipient } from '../requests.ts';

/** No structure that is decoded is longer than a control transfer can be. */
const MOST_DECODED_BYTES = 0x10000;
/** How many transfers, of all devices together, are searched for the command that a transfer belongs to. */
const LOOK_BACK = 4096;
/** How many of them may be the interface's own. A host splits one data phase into fewer requests than this. */
const OWN_LOOK_BACK = 300;

/** Stands in where a damaged token named an address that no device has. */
const NO_DEVICE: Device = {
  index: NONE,
  bus: 0,
  address: 0,
  speed: Speed.Unknown,
  descriptors: [],
  configurations: [],
  configurationChanges: [],
};

/** One transfer as the decoders see it. Its bytes are read only when they are asked for. */
export class Transfer {
  readonly pipe: Pipe;
  readonly device: Device;
  readonly isIn: boolean;
  /** Payload bytes moved; the source may hold fewer. */
  readonly length: number;
  readonly setup: Setup | undefined;
  /** It ran to its end and the source holds all of it, so anything that it lacks is the sender's fault. */
  readonly isWhole: boolean;
  private decodedBytes: Uint8Array | undefined;

  constructor(
    readonly trace: Trace,
    readonly index: number,
  ) {
    const chunk = trace.transfers.chunkOf(index);
    const row = index & ROW_MASK;
    this.pipe = trace.pipes[chunk.pipe[row]];
    this.device = this.pipe.device === undefined ? NO_DEVICE : trace.devices[this.pipe.device];
    this.isIn = chunk.direction[row] === Direction.In;
    this.length = chunk.length[row];
    this.setup = setupOfTransfer(trace, index);
    this.isWhole =
      chunk.status[row] === TransferStatus.Completed &&
      !(chunk.flags[row] & (TransferFlag.DataMissing | TransferFlag.StartMissing));
  }

  /** The payload, or the first 64 KiB of it. */
  get data(): Uint8Array {
    return (this.decodedBytes ??= this.head(MOST_DECODED_BYTES));
  }

  head(limit: number): Uint8Array {
    return this.decodedBytes?.subarray(0, limit) ?? payloadOf(this.trace, Level.Transfer, this.index, limit);
  }

  /** The interface that owns its endpoint, or that its request addresses. */
  get setting(): InterfaceSetting | undefined {
    if (!this.setup) return this.pipe.declaration?.setting;
    const target = this.setup.wIndex & 0xff;
    const settings = this.configuration?.interfaces;
    switch (requestRecipient(this.setup.bmRequestType)) {
      case Recipient.Interface:
        return settings?.find(({ number }) => number === target);
      case Recipient.Endpoint:
        return settings?.find(({ endpoints }) => endpoints.some(({ address }) => address === target));
      default:
        return undefined;
    }
  }

  get configuration(): Configuration | undefined {
    const { configurations, configurationChanges } = this.device;
    const active = configurationChanges.findLast(({ transfer }) => transfer < this.index)?.value;
    if (active) return configurations.find(({ value }) => value === active);
    return configurations.length === 1 ? configurations[0] : undefined;
  }

  /** The bulk transfers of the same interface before this one, nearest first, as far as a bounded search reaches. */
  *earlierBulk(): Generator<Transfer> {
    const { transfers, pipes } = this.trace;
    const interfaceNumber = this.pipe.declaration?.setting.number;
    const first = Math.max(0, this.index - LOOK_BACK);
    for (let index = this.index - 1, found = 0; index >= first && found < OWN_LOOK_BACK; index--) {
      const { device, type, declaration } = pipes[transfers.chunkOf(index).pipe[index & ROW_MASK]];
      if (device === this.pipe.device && mayBeBulk(type) && declaration?.setting.number === interfaceNumber) {
        found++;
        yield new Transfer(this.trace, index);
      }
    }
  }
}

export type ControlTransfer = Transfer & { readonly setup: Setup };

export function isControl(transfer: Transfer): transfer is ControlTransfer {
  return transfer.setup !== undefined;
}

/** On the wire, bulk and interrupt look alike until a descriptor tells them apart. */
export function mayBeBulk(type: TransferType): boolean {
  return type === TransferType.Bulk || type === TransferType.Unknown;
}

export function mayBeInterrupt(type: TransferType): boolean {
  return type === TransferType.Interrupt || type === TransferType.Unknown;
}
