/** The data of a GET_DESCRIPTOR or SET_DESCRIPTOR: one descriptor, or a configuration or BOS with all that it holds. */
import { littleEndian } from '../../../common/bits.ts';
import { hex } from '../../../common/number-text.ts';
import type { Device } from '../../../trace/devices.ts';
import type { Field } from '../../field.ts';
import { DescriptorType } from '../../requests.ts';
import type { Decoding, InterfaceClass } from '../class-decoder.ts';
import { classAt, ClassCode } from '../class-names.ts';
import {
  type DescriptorKind,
  gistOf,
  HEADER_BYTES,
  opaqueKind,
  readDescriptor,
  readLoneDescriptor,
} from '../descriptor.ts';
import { deviceString } from '../device-facts.ts';
import { decodeReportDescriptor } from '../hid/descriptor-fields.ts';
import { flagProblem, moved, readRest } from '../layout.ts';
import { decoderOfClass } from '../registry.ts';
import { byteCount, printable } from '../text.ts';
import type { ControlTransfer } from '../transfer.ts';
import { LANGUAGE_LIST, standardKind } from './descriptors.ts';

const INTERFACE_CLASS_AT = 5;
const STRING_INDEX_FIELD = /^i[A-Z]/;
const BUNDLE_TYPES = new Set([
  DescriptorType.Configuration,
  DescriptorType.OtherSpeedConfiguration,
  DescriptorType.Bos,
]);

/** Descriptor types that mean one thing when they are asked for by themselves, whatever is known of the device. */
const CLASS_OF_TYPE: Readonly<Record<number, ClassCode | undefined>> = {
  [DescriptorType.Hid]: ClassCode.Hid,
  [DescriptorType.Hub]: ClassCode.Hub,
  [DescriptorType.SuperSpeedHub]: ClassCode.Hub,
};

/** `summary` is a few words on the content, and may be empty. `name` is the descriptor's, such as `Device`. */
export function decodeDescriptorAnswer(transfer: ControlTransfer): Decoding & { name: string } {
  const { data, device, setup } = transfer;
  const type = setup.wValue >> 8;
  const isCutOff = isAnswerCutOff(transfer);
  if (type === DescriptorType.HidReport) return { name: 'HID report', ...decodeReportDescriptor(data, isCutOff) };
  const owner = transfer.setting ?? {
    classCode: CLASS_OF_TYPE[type] ?? ClassCode.PerInterface,
    subclass: 0,
    protocol: 0,
  };
  const isLanguageList = setup.wValue === DescriptorType.String << 8;
  const kind = isLanguageList ? LANGUAGE_LIST : kindOf(type, data, device, owner);
  const isPart = data.length < data[0];
  const fields = (): Field[] => {
    const isBundle = BUNDLE_TYPES.has(type) && data[1] === type && data.length >= 4 && data[0] >= 4;
    const read = isBundle ? readBundle(data, device, isCutOff) : readLoneDescriptor(data, kind, isCutOff);
    if (data.length >= HEADER_BYTES && data[1] !== type) {
      flagProblem(read, 'bDescriptorType', `The request was for type ${hex(type)}`);
    }
    return withStrings(read, device);
  };
  const summary = isPart ? `first ${data.length} of ${byteCount(data[0])}` : (gistOf(kind, data) ?? '');
  return { name: kind.name, summary: data.length > 0 ? summary : '', fields };
}

function isAnswerCutOff({ isWhole, data, setup }: ControlTransfer): boolean {
  // A host that does not yet know bMaxPacketSize0 takes the device descriptor's first full packet for a short one.
  const isFirstPacket = setup.wValue >> 8 === DescriptorType.Device && data.length === data[7];
  return !isWhole || data.length >= setup.wLength || isFirstPacket;
}

function kindOf(type: number, bytes: Uint8Array, device: Device, owner: InterfaceClass | undefined): DescriptorKind {
  const typed = bytes[1] === type ? bytes : Uint8Array.of(bytes[0], type);
  return (
    standardKind(type, bytes, device) ??
    (owner && decoderOfClass(owner.classCode)?.descriptor?.(typed, owner)) ??
    opaqueKind(type >= 0x20 && type < 0x30 ? `Class-specific ${hex(type)}` : `Type ${hex(type)}`)
  );
}

/** Endpoints go under their interface, and any other descriptor under the one that it follows. */
function readBundle(bytes: Uint8Array, device: Device, isCutOff: boolean): Field[] {
  const totalLength = littleEndian(bytes, 2, 2);
  const end = Math.max(totalLength, bytes[0]);
  const content = bytes.subarray(0, end);
  const fields: Field[] = [];
  let owner: InterfaceClass | undefined;
  let openInterface: Field[] | undefined;
  let openEndpoint: Field[] | undefined;
  for (let at = 0; at < content.length; at += content[at]) {
    const rest = content.subarray(at);
    const type = rest[1];
    const kind =
      rest.length < HEADER_BYTES || rest[0] < HEADER_BYTES ? opaqueKind('Unknown') : kindOf(type, rest, device, owner);
    const [field] = moved([readDescriptor(rest, kind, end - at)], at);
    if (type === DescriptorType.Interface || type === DescriptorType.InterfaceAssociation)
      openInterface = openEndpoint = undefined;
    if (type === DescriptorType.Endpoint) openEndpoint = undefined;
    (openEndpoint ?? openInterface ?? fields).push(field);
    if (type === DescriptorType.Endpoint) openEndpoint = field.children;
    if (type === DescriptorType.Interface) {
      openInterface = field.children;
      owner = classAt(rest, INTERFACE_CLASS_AT);
    }
    if (rest[0] < HEADER_BYTES) break;
  }
  if (bytes.length > totalLength || (bytes.length < totalLength && !isCutOff)) {
    flagProblem(fields, 'wTotalLength', `wTotalLength is ${totalLength}, but ${byteCount(bytes.length)} were sent`);
  }
  return [...fields, ...readRest(bytes, end)];
}

function withStrings(fields: Field[], device: Device): Field[] {
  for (const field of fields) {
    const text = STRING_INDEX_FIELD.test(field.name) ? deviceString(device, field.value ?? 0) : undefined;
    if (text !== undefined) field.text += ` ('${printable(text)}')`;
    if (field.children) withStrings(field.children, device);
  }
  return fields;
}
