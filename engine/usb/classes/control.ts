/** A control transfer: its setup packet, and the data stage as its request defines it. */
import { hex } from '../../common/number-text.ts';
import { encodeSetup, SETUP_BYTES } from '../../trace/setup.ts';
import type { Field } from '../field.ts';
import { Recipient, RequestKind, requestKind, requestRecipient } from '../requests.ts';
import type { Decoding, RequestDecoding } from './class-decoder.ts';
import { className } from './class-names.ts';
import { asHex, asHex16, bits, flagProblem, moved, oneOf, readLayout, readRest, uint } from './layout.ts';
import { decoderOfTransfer } from './registry.ts';
import { decodeStandardRequest, recipientName } from './standard/requests.ts';
import { byteCount, detailed, sentence } from './text.ts';
import type { ControlTransfer } from './transfer.ts';

const KIND_NAMES = ['Standard', 'Class', 'Vendor', 'Reserved'];

const REQUEST_TYPE = uint('bmRequestType', 1, asHex, [
  bits('Recipient', 0, 5, oneOf(['Device', 'Interface', 'Endpoint', 'Other'], String)),
  bits('Type', 5, 2, oneOf(KIND_NAMES)),
  bits('Direction', 7, 1, oneOf(['Host to device', 'Device to host'])),
]);

export function decodeControl(transfer: ControlTransfer): Decoding {
  const request = knownRequest(transfer) ?? unknownRequest(transfer);
  return { summary: request.summary ?? sentence(request.name), fields: () => controlFields(transfer, request) };
}

function knownRequest(transfer: ControlTransfer): RequestDecoding | undefined {
  const kind = requestKind(transfer.setup.bmRequestType);
  if (kind === RequestKind.Standard) return decodeStandardRequest(transfer);
  return kind === RequestKind.Class ? decoderOfTransfer(transfer)?.request?.(transfer) : undefined;
}

function unknownRequest({ setup, setting, length, isIn }: ControlTransfer): RequestDecoding {
  const kind = requestKind(setup.bmRequestType);
  const owner = kind === RequestKind.Class && setting ? className(setting.classCode) : KIND_NAMES[kind];
  const subject = `${owner} request ${hex(setup.bRequest)}, value ${asHex16(setup.wValue)}, index ${asHex16(setup.wIndex)}`;
  return {
    name: kind === RequestKind.Standard ? 'Illegal' : hex(setup.bRequest),
    summary: detailed(subject, length > 0 && `${byteCount(length)} ${isIn ? 'in' : 'out'}`),
    index: asHex16(setup.wIndex),
  };
}

function controlFields(transfer: ControlTransfer, request: RequestDecoding): Field[] {
  const { setup, data, length } = transfer;
  const recipient = requestRecipient(setup.bmRequestType);
  const isAddressed = (recipient === Recipient.Interface || recipient === Recipient.Endpoint) && setup.wIndex <= 0xff;
  const target = isAddressed ? recipientName(setup).replace(/^./, (initial) => initial.toUpperCase()) : undefined;
  const fields = readLayout(encodeSetup(setup), [
    REQUEST_TYPE,
    uint('bRequest', 1, () => request.name),
    uint('wValue', 2, (value) => request.value ?? asHex16(value)),
    uint('wIndex', 2, (index) => request.index ?? target ?? asHex16(index)),
    uint('wLength', 2),
  ]);
  if (length > setup.wLength) flagProblem(fields, 'wLength', `The data stage has ${byteCount(length)}`);
  const dataFields = data.length > 0 ? (request.data?.() ?? readRest(data, 0)) : [];
  return [...fields, ...moved(dataFields, SETUP_BYTES)];
}
