import type { InterfaceSetting } from '../../trace/devices.ts';
import type { TransferType } from '../../trace/vocabulary.ts';
import type { Field } from '../field.ts';
import type { DescriptorKind } from './descriptor.ts';
import type { ControlTransfer, Transfer } from './transfer.ts';

/** Fields are made on demand, since a list of transfers needs only the summaries. */
export interface Decoding {
  summary: string;
  fields(): Field[];
}

export interface RequestDecoding {
  /** As in the specification, such as `GET_DESCRIPTOR`. */
  name: string;
  /** By default the name in plain words. */
  summary?: string;
  /** What wValue and wIndex mean in this request. */
  value?: string;
  index?: string;
  /** The data stage, with offsets counted from its own start. By default it is shown as bytes. */
  data?(): Field[];
}

export type InterfaceClass = Pick<InterfaceSetting, 'classCode' | 'subclass' | 'protocol'>;

/** What one device class adds. Each method gives undefined for what it does not know. */
export interface ClassDecoder {
  classCodes: readonly number[];
  /** Whether a transfer whose class no descriptor states is, by its looks alone, of this class. */
  recognises?(transfer: Transfer): boolean;
  /** Whether a pipe that no descriptor declares is of this class, on a device that was sent this class's requests. */
  claimsPipe?(type: TransferType): boolean;
  request?(transfer: ControlTransfer): RequestDecoding | undefined;
  /** A bulk, interrupt or isochronous transfer that has a payload. */
  payload?(transfer: Transfer): Decoding | undefined;
  /** A class-specific descriptor that follows an interface of this class. */
  descriptor?(bytes: Uint8Array, owner: InterfaceClass): DescriptorKind | undefined;
}
