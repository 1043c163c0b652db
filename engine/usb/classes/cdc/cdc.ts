/** The communications class: notifications (CDC 1.2, section 6.3) and what the data interface carries. */
import { bigEndian, littleEndian } from '../../../common/bits.ts';
import { hex, hexDigits } from '../../../common/number-text.ts';
import { TransferType } from '../../../trace/vocabulary.ts';
import type { Field } from '../../field.ts';
import { DescriptorType, Recipient, requestRecipient } from '../../requests.ts';
import type { ClassDecoder, Decoding } from '../class-decoder.ts';
import { ClassCode } from '../class-names.ts';
import {
  asHex,
  asHex16,
  block,
  flagProblem,
  flags,
  inUnits,
  type Layout,
  oneOf,
  readLayout,
  readRest,
  readWithRest,
  sizeOf,
  uint,
  uintBe,
} from '../layout.ts';
import { opaquePayload } from '../opaque-payload.ts';
import { byteCount, detailed, latin1, listed, type Names, numbered, printable, sentence, setBits } from '../text.ts';
import { mayBeBulk, mayBeInterrupt, type Transfer } from '../transfer.ts';
import { functionalKind } from './functional-descriptors.ts';
import { CdcRequest, decodeCdcRequest, LINE_CODING_BYTES } from './requests.ts';

const NOTIFICATION_TYPE = 0xa1;
const NETWORK_CONNECTION = 0;
const SERIAL_STATE = 0x20;
const SPEED_CHANGE = 0x2a;
const ETHERNET_SUBCLASS = 6;
const SUMMARY_CHARACTERS = 48;

const NOTIFICATIONS: Names = {
  ...numbered(0, 'NETWORK_CONNECTION|RESPONSE_AVAILABLE'),
  ...numbered(8, 'AUX_JACK_HOOK_STATE|RING_DETECT'),
  [SERIAL_STATE]: 'SERIAL_STATE',
  ...numbered(0x28, 'CALL_STATE_CHANGE|LINE_STATE_CHANGE|CONNECTION_SPEED_CHANGE'),
};
const SERIAL_BITS = numbered(0, 'DCD|DSR|Break|Ring|Framing error|Parity error|Overrun');

const HEADER: Layout = [
  uint('bmRequestType', 1, asHex),
  uint('bNotificationCode', 1, oneOf(NOTIFICATIONS)),
  uint('wValue', 2, asHex16),
  uint('wIndex', 2),
  uint('wLength', 2),
];
const HEADER_BYTES = sizeOf(HEADER);
const BODIES: Readonly<Record<number, Layout | undefined>> = {
  [SERIAL_STATE]: [flags('UART State', 2, SERIAL_BITS)],
  [SPEED_CHANGE]: [uint('DLBitRate', 4, inUnits('b/s')), uint('ULBitRate', 4, inUnits('b/s'))],
};

const macAddress = (bytes: Uint8Array): string => Array.from(bytes, (byte) => hexDigits(byte, 2)).join(':');
const etherType = oneOf({ 0x0800: 'IPv4', 0x0806: 'ARP', 0x8100: 'VLAN', 0x86dd: 'IPv6' }, asHex16);
const ETHERNET: Layout = [
  block('Destination', 6, macAddress),
  block('Source', 6, macAddress),
  uintBe('EtherType', 2, etherType),
];
const NCM_HEADER: Layout = [
  block('dwSignature', 4, latin1),
  uint('wHeaderLength', 2),
  uint('wSequence', 2),
  uint('wBlockLength', 2),
  uint('wNdpIndex', 2),
];

export const CDC: ClassDecoder = {
  classCodes: [ClassCode.Communications, ClassCode.CdcData],
  recognises: (transfer) => {
    const { setup } = transfer;
    if (!setup) return isNotification(transfer) && HEADER_BYTES + littleEndian(transfer.data, 6, 2) === transfer.length;
    if (requestRecipient(setup.bmRequestType) !== Recipient.Interface) return false;
    const isLineCoding = setup.bRequest === CdcRequest.SetLineCoding || setup.bRequest === CdcRequest.GetLineCoding;
    return setup.bRequest in CdcRequest && setup.wLength === (isLineCoding ? LINE_CODING_BYTES : 0);
  },
  claimsPipe: mayBeBulk,
  request: decodeCdcRequest,
  payload: (transfer) => {
    if (isNotification(transfer)) return decodeNotification(transfer);
    return transfer.pipe.type === TransferType.Interrupt ? undefined : decodeData(transfer);
  },
  descriptor: (bytes) => (bytes[1] === DescriptorType.ClassInterface ? functionalKind(bytes) : undefined),
};

function isNotification(transfer: Transfer): boolean {
  if (!transfer.isIn || !mayBeInterrupt(transfer.pipe.type)) return false;
  const head = transfer.head(HEADER_BYTES);
  return head.length === HEADER_BYTES && head[0] === NOTIFICATION_TYPE && head[1] in NOTIFICATIONS;
}

function decodeNotification({ data, length, isWhole }: Transfer): Decoding {
  const code = data[1];
  const body = BODIES[code] ?? [];
  const fields = (): Field[] => {
    const read = readWithRest(data, [...HEADER, ...body]);
    const sent = length - HEADER_BYTES;
    if (isWhole && sent !== littleEndian(data, 6, 2))
      flagProblem(read, 'wLength', `It is followed by ${byteCount(sent)}`);
    return read;
  };
  const gist = data.length >= HEADER_BYTES + sizeOf(body) && notificationGist(data);
  return { summary: detailed(sentence(NOTIFICATIONS[code] ?? hex(code)), gist), fields };
}

function notificationGist(data: Uint8Array): string | undefined {
  if (data[1] === NETWORK_CONNECTION) return data[2] ? 'connected' : 'disconnected';
  if (data[1] === SERIAL_STATE) return listed(setBits(data[HEADER_BYTES], SERIAL_BITS), 'all lines off');
  if (data[1] !== SPEED_CHANGE) return undefined;
  return `${littleEndian(data, HEADER_BYTES, 4) / 1e6} Mb/s down, ${littleEndian(data, HEADER_BYTES + 4, 4) / 1e6} Mb/s up`;
}

function decodeData(transfer: Transfer): Decoding {
  const { length } = transfer;
  const head = transfer.head(SUMMARY_CHARACTERS);
  const withHeader = (summary: string, layout: Layout): Decoding => ({
    summary: `${summary}, ${byteCount(length)}`,
    fields: () => [...readLayout(head, layout), ...readRest(head, sizeOf(layout), 'Data', length)],
  });
  const text = latin1(head);
  if (text.startsWith('NCMH') && head.length >= sizeOf(NCM_HEADER))
    return withHeader(`NCM block ${littleEndian(head, 6, 2)}`, NCM_HEADER);
  if (head.length >= sizeOf(ETHERNET) && carriesEthernet(transfer))
    return withHeader(`Ethernet frame, ${etherType(bigEndian(head, 12, 2))}`, ETHERNET);
  const subject = `CDC data ${transfer.isIn ? 'IN' : 'OUT'}`;
  if (!/^[\t\r\n -~]+$/.test(text)) return opaquePayload(transfer, subject);
  return {
    summary: `${subject}, ${byteCount(length)}: '${printable(text)}'${length > head.length ? ' ...' : ''}`,
    fields: () => [
      ...readRest(head, 0, 'Data', length),
      ...readLayout(transfer.data, [block('Text', transfer.data.length, (bytes) => printable(latin1(bytes)))]),
    ],
  };
}

/** A data interface belongs to the communications interface before it. */
function carriesEthernet({ setting, configuration }: Transfer): boolean {
  const control = configuration?.interfaces.findLast(
    ({ classCode, number }) => classCode === ClassCode.Communications && number <= (setting?.number ?? -1),
  );
  return control?.subclass === ETHERNET_SUBCLASS;
}
