/** Which transfers a decoder is for, as its Usb... globals say. */
import { List, type Value } from '../../csl/values/value.ts';
import { TransferType } from '../../trace/vocabulary.ts';
import type { InterfaceClass } from '../../usb/classes/class-decoder.ts';
import { deviceClass } from '../../usb/classes/device-facts.ts';
import type { Transfer } from '../../usb/classes/transfer.ts';
import { RequestKind, requestKind } from '../../usb/requests.ts';

export type TransferTest = (transfer: Transfer) => boolean;
type ReadGlobal = (name: string) => Value | undefined;

/** Its message says which global is wrong. */
export class DecoderTargetError extends Error {
  override readonly name = 'DecoderTargetError';
}

export function targetOf(global: ReadGlobal): TransferTest {
  const isRequest = choice(global, 'UsbDecodeType', { Request: true, Endpoint: false });
  if (isRequest === undefined)
    throw new DecoderTargetError('A decoder needs set UsbDecodeType = "Request"; or "Endpoint";');
  const isForKind = isRequest ? requestTest(global) : endpointTest(global);
  const isForDevice = deviceTest(global);
  return (transfer) => isForKind(transfer) && isForDevice(transfer);
}

function requestTest(global: ReadGlobal): TransferTest {
  const kind = choice(global, 'UsbReqType', {
    Standard: RequestKind.Standard,
    Class: RequestKind.Class,
    Vendor: RequestKind.Vendor,
  });
  return ({ setup }) => setup !== undefined && (kind === undefined || kind === requestKind(setup.bmRequestType));
}

function endpointTest(global: ReadGlobal): TransferTest {
  const type = choice(global, 'UsbEndpType', {
    Bulk: TransferType.Bulk,
    Interrupt: TransferType.Interrupt,
    Isochronous: TransferType.Isochronous,
  });
  const wantsIn = choice(global, 'UsbEndpDir', { In: true, Out: false });
  return ({ pipe, isIn, length }) =>
    length > 0 &&
    pipe.type !== TransferType.Control &&
    (type === undefined || pipe.type === type || pipe.type === TransferType.Unknown) &&
    (wantsIn ?? isIn) === isIn;
}

function deviceTest(global: ReadGlobal): TransferTest {
  // No vendor and no interface class has the number 0, so there it can only mean "any".
  const vendors = numbers(global, 'UsbVendorId', 0);
  const products = numbers(global, 'UsbProductId', vendors ? undefined : 0);
  const classes = numbers(global, 'UsbClassCode', 0);
  const subclasses = numbers(global, 'UsbSubClass', classes ? undefined : 0);
  const protocols = numbers(global, 'UsbProtocol', classes ? undefined : 0);
  const isOfClass = ({ classCode, subclass, protocol }: InterfaceClass): boolean =>
    allows(classes, classCode) && allows(subclasses, subclass) && allows(protocols, protocol);
  return (transfer) => {
    const { device } = transfer;
    if (!allows(vendors, device.vendorId) || !allows(products, device.productId)) return false;
    if (!classes && !subclasses && !protocols) return true;
    const owners = transfer.setting ?? [deviceClass(device) ?? [], transfer.configuration?.interfaces ?? []].flat();
    return [owners].flat().some(isOfClass);
  };
}

function allows(wanted: number[] | undefined, actual: number | undefined): boolean {
  return wanted === undefined || (actual !== undefined && wanted.includes(actual));
}

function choice<Choice>(global: ReadGlobal, name: string, choices: Record<string, Choice>): Choice | undefined {
  const value = global(name) ?? '';
  if (value === '') return undefined;
  const names = Object.keys(choices);
  const chosen = names.find((one) => typeof value === 'string' && one.toLowerCase() === value.toLowerCase());
  if (chosen === undefined)
    throw new DecoderTargetError(`${name} must be ${names.map((one) => `"${one}"`).join(' or ')}.`);
  return choices[chosen];
}

/** Undefined stands for any number. */
function numbers(global: ReadGlobal, name: string, wildcard: number | undefined): number[] | undefined {
  const value = global(name) ?? null;
  if (value === null || value === -1 || value === wildcard) return undefined;
  const items = value instanceof List ? value.toArray() : [value];
  if (items.every((item) => typeof item === 'number')) return items as number[];
  throw new DecoderTargetError(`${name} must be an integer or a list of integers.`);
}
