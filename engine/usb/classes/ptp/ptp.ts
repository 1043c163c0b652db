/** PTP over USB (Still Image Capture Device Definition 1.0, sections 5 and 7). */
import { littleEndian } from '../../../common/bits.ts';
import { hex } from '../../../common/number-text.ts';
import { TransferType } from '../../../trace/vocabulary.ts';
import type { Field } from '../../field.ts';
import { Recipient, requestRecipient } from '../../requests.ts';
import type { ClassDecoder, Decoding, RequestDecoding } from '../class-decoder.ts';
import { ClassCode } from '../class-names.ts';
import {
  asHex32,
  flagProblem,
  type Layout,
  oneOf,
  readLayout,
  readRest,
  readWithRest,
  sizeOf,
  uint,
} from '../layout.ts';
import { opaquePayload } from '../opaque-payload.ts';
import { byteCount, detailed, PREVIEW_BYTES } from '../text.ts';
import type { ControlTransfer, Transfer } from '../transfer.ts';
import { codeName } from './codes.ts';
import { decodeDataset } from './datasets.ts';

enum Container {
  Command = 1,
  Data = 2,
  Response = 3,
  Event = 4,
}

enum PtpRequest {
  Cancel = 0x64,
  GetExtendedEventData = 0x65,
  Reset = 0x66,
  GetDeviceStatus = 0x67,
}

const CODE = uint('Code', 2, codeName);
const TRANSACTION = uint('TransactionID', 4);
const HEADER: Layout = [uint('Length', 4), uint('Type', 2, oneOf(Container)), CODE, TRANSACTION];
const HEADER_BYTES = sizeOf(HEADER);
const PARAMETERS: Layout = [1, 2, 3, 4, 5].map((number) => uint(`Parameter${number}`, 4, asHex32));
/** Bits 12 to 14 of a code tell an operation from a response or an event. */
const CODE_KINDS: Readonly<Record<number, number | undefined>> = {
  [Container.Command]: 1,
  [Container.Data]: 1,
  [Container.Response]: 2,
  [Container.Event]: 4,
};

interface Header {
  length: number;
  type: Container;
  code: number;
}

export const PTP: ClassDecoder = {
  classCodes: [ClassCode.StillImage],
  recognises: (transfer) => {
    const { setup } = transfer;
    if (setup)
      return (
        requestRecipient(setup.bmRequestType) === Recipient.Interface &&
        setup.bRequest in PtpRequest &&
        setup.wValue === 0
      );
    if (transfer.pipe.type === TransferType.Isochronous) return false;
    return isSureContainer(transfer) || continuedContainer(transfer) !== undefined;
  },
  request: decodeRequest,
  payload: (transfer) => {
    const continued = continuedContainer(transfer);
    if (continued) return opaquePayload(transfer, `${codeName(continued.code)} data continued`);
    const header = headerOf(transfer);
    return header && (header.type === Container.Data ? decodeData(transfer, header) : decodeMessage(transfer, header));
  },
};

function headerOf(transfer: Transfer): Header | undefined {
  const bytes = transfer.head(HEADER_BYTES);
  const type = littleEndian(bytes, 4, 2);
  if (bytes.length < HEADER_BYTES || !(type in Container)) return undefined;
  return { length: littleEndian(bytes, 0, 4), type, code: littleEndian(bytes, 6, 2) };
}

/** Whether the header is too well formed to be chance. */
function isSureContainer(transfer: Transfer): boolean {
  const header = headerOf(transfer);
  if (!header || ((header.code >> 12) & 7) !== CODE_KINDS[header.type]) return false;
  if (header.type !== Container.Data) {
    const isShort = header.length <= HEADER_BYTES + sizeOf(PARAMETERS) && header.length % 4 === 0;
    return isShort && header.length === transfer.length && transfer.isIn === (header.type !== Container.Command);
  }
  if (header.length <= transfer.length) return header.length === transfer.length;
  for (const earlier of transfer.earlierBulk()) if (earlier.length > 0) return headerOf(earlier)?.code === header.code;
  return false;
}

/** The data container that began in an earlier transfer and is not yet complete: hosts read long ones in pieces. */
function continuedContainer(transfer: Transfer): Header | undefined {
  if (transfer.pipe.type === TransferType.Interrupt) return undefined;
  const run: Transfer[] = [];
  for (const earlier of transfer.earlierBulk()) {
    if (earlier.length === 0) continue;
    if (earlier.isIn !== transfer.isIn) break;
    if (earlier.pipe === transfer.pipe) run.push(earlier);
  }
  // Data from the host has its command before it on the same pipe.
  const firstAt = run.length - (transfer.isIn ? 1 : 2);
  const header = firstAt >= 0 ? headerOf(run[firstAt]) : undefined;
  if (header?.type !== Container.Data || !isSureContainer(run[firstAt])) return undefined;
  const moved = run.slice(0, firstAt + 1).reduce((sum, { length }) => sum + length, 0);
  // An object of 4 GiB or more states the largest length, so only its response shows where it ends.
  return moved < header.length && !(headerOf(transfer)?.type === Container.Response && isSureContainer(transfer))
    ? header
    : undefined;
}

function decodeMessage({ data, length, isWhole }: Transfer, header: Header): Decoding {
  const parameters = readLayout(data, PARAMETERS, HEADER_BYTES).map(({ value = 0 }) => hex(value, 1));
  const fields = (): Field[] => {
    const read = readWithRest(data, [...HEADER, ...PARAMETERS]);
    if (isWhole && header.length !== length) flagProblem(read, 'Length', `The container has ${byteCount(length)}`);
    return read;
  };
  const list = parameters.length > 0 ? ` (${parameters.join(', ')})` : '';
  return { summary: `${Container[header.type]}: ${codeName(header.code)}${list}`, fields };
}

function decodeData(transfer: Transfer, header: Header): Decoding {
  const head = transfer.head(HEADER_BYTES + PREVIEW_BYTES);
  const dataset = decodeDataset(header.code, () => transfer.data, HEADER_BYTES);
  const fields = (): Field[] => {
    const read = readLayout(head, HEADER);
    if (header.length < transfer.length) flagProblem(read, 'Length', `The container has ${byteCount(transfer.length)}`);
    return [...read, ...(dataset?.fields() ?? readRest(head, HEADER_BYTES, 'Data', transfer.length))];
  };
  const subject = `${codeName(header.code)} data, ${byteCount(Math.max(0, header.length - HEADER_BYTES))}`;
  return { summary: detailed(subject, dataset?.summary), fields };
}

function decodeRequest({ setup, data }: ControlTransfer): RequestDecoding | undefined {
  const reading = (layout: Layout) => (): Field[] => readWithRest(data, layout);
  switch (setup.bRequest) {
    case PtpRequest.Cancel:
      return {
        name: 'CANCEL_REQUEST',
        summary: detailed('Cancel transaction', data.length >= 6 && String(littleEndian(data, 2, 4))),
        data: reading([CODE, TRANSACTION]),
      };
    case PtpRequest.GetExtendedEventData:
      return { name: 'GET_EXTENDED_EVENT_DATA', data: reading([CODE, TRANSACTION, uint('NumberOfParameters', 2)]) };
    case PtpRequest.Reset:
      return { name: 'DEVICE_RESET_REQUEST', summary: 'Reset device' };
    case PtpRequest.GetDeviceStatus:
      return {
        name: 'GET_DEVICE_STATUS',
        summary: detailed('Get device status', data.length >= 4 && codeName(littleEndian(data, 2, 2))),
        data: reading([uint('Length', 2), CODE, ...PARAMETERS]),
      };
    default:
      return undefined;
  }
}
