/** Decoding above transfers. Any transfer can be decoded by itself, in any order, and whatever its bytes. */
import type { Descriptor } from '../../trace/devices.ts';
import { payloadOf } from '../../trace/payloads.ts';
import { encodeSetup } from '../../trace/setup.ts';
import type { Trace } from '../../trace/trace.ts';
import { Level, TransferType } from '../../trace/vocabulary.ts';
import type { Field } from '../field.ts';
import type { Decoding } from './class-decoder.ts';
import { decodeControl } from './control.ts';
import { readRest } from './layout.ts';
import { opaquePayload } from './opaque-payload.ts';
import { decoderOfTransfer } from './registry.ts';
import { decodeDescriptorAnswer } from './standard/descriptor-answer.ts';
import { TRANSFER_TYPE_NAMES } from './standard/descriptors.ts';
import { isControl, Transfer } from './transfer.ts';

export interface Decoded {
  /** One line in plain words. It leaves out the address, the endpoint and how the transfer ended. */
  summary: string;
  fields: Field[];
  /** What the fields' offsets refer to. It must not be written to. */
  readonly bytes: Uint8Array;
}

/** `bytes` is the whole payload, after the setup bytes if there are any; it is read when first used. */
export function decodeTransfer(trace: Trace, index: number): Decoded {
  const transfer = new Transfer(trace, index);
  const { summary, fields } = decode(transfer);
  let bytes: Uint8Array | undefined;
  return {
    summary,
    fields: fields(),
    get bytes() {
      return (bytes ??= transferBytes(transfer));
    },
  };
}

export function summariseTransfer(trace: Trace, index: number): string {
  return decode(new Transfer(trace, index)).summary;
}

/** Undefined for data that no class decoder knows. */
export function summariseContent(trace: Trace, index: number): string | undefined {
  return decodeContent(new Transfer(trace, index))?.summary;
}

/** One of `Device.descriptors`. Offsets count from the descriptor's first byte. */
export function decodeDescriptor(trace: Trace, descriptor: Descriptor): Decoded & { name: string } {
  const transfer = new Transfer(trace, descriptor.transfer);
  const { bytes } = descriptor;
  if (!isControl(transfer)) return { name: 'Descriptor', summary: '', fields: readRest(bytes, 0), bytes };
  const { name, summary, fields } = decodeDescriptorAnswer(transfer);
  return { name: `${name} descriptor`, summary, fields: fields(), bytes: transfer.data };
}

/** The setup bytes, if there are any, and then at most `limit` bytes of the payload. */
export function transferBytes({ trace, index, setup }: Transfer, limit = Infinity): Uint8Array {
  const payload = payloadOf(trace, Level.Transfer, index, limit);
  return setup ? Buffer.concat([encodeSetup(setup), payload]) : payload;
}

function decode(transfer: Transfer): Decoding {
  return decodeContent(transfer) ?? plainData(transfer);
}

function decodeContent(transfer: Transfer): Decoding | undefined {
  if (isControl(transfer)) return decodeControl(transfer);
  const hasPayload = transfer.length > 0 && transfer.pipe.type !== TransferType.Control;
  return hasPayload ? decoderOfTransfer(transfer)?.payload?.(transfer) : undefined;
}

function plainData(transfer: Transfer): Decoding {
  const { pipe, isIn, length } = transfer;
  const kind = `${TRANSFER_TYPE_NAMES[pipe.type] ?? 'Data'} ${isIn ? 'IN' : 'OUT'}`;
  return length > 0 ? opaquePayload(transfer, kind) : { summary: `${kind}, no data`, fields: () => [] };
}
