/** USB Attached SCSI: the information units on its command and status pipes. */
import { bigEndian } from '../../../common/bits.ts';
import { descriptorsIn } from '../../devices/configuration.ts';
import { DescriptorType, ENDPOINT_IN } from '../../requests.ts';
import type { Decoding } from '../class-decoder.ts';
import type { DescriptorKind } from '../descriptor.ts';
import {
  asHex,
  block,
  type Layout,
  moved,
  oneOf,
  readLayout,
  readWithRest,
  reserved,
  sizeOf,
  uint,
  uintBe,
} from '../layout.ts';
import { opaquePayload } from '../opaque-payload.ts';
import { detailed, numbered } from '../text.ts';
import type { Transfer } from '../transfer.ts';
import { commandFields, commandSummary, SCSI_STATUSES } from './scsi-commands.ts';
import { decodeSense } from './scsi-data.ts';

const STATUS_PIPE = 2;
const COMMAND_UNIT = 1;
const SENSE_UNIT = 3;
const unitName = oneOf(numbered(1, 'Command||Status|Response|Task management|Read ready|Write ready'));
const pipeName = oneOf(numbered(1, 'Command|Status|Data in|Data out'));

const HEADER: Layout = [uint('IU ID', 1, unitName), reserved(1), uintBe('Tag', 2)];
const COMMAND: Layout = [
  ...HEADER,
  uint('Task Attribute', 1, asHex),
  reserved(1),
  uint('Additional CDB Length', 1),
  reserved(1),
  block('LUN', 8),
];
const SENSE: Layout = [
  ...HEADER,
  uintBe('Status Qualifier', 2),
  uint('Status', 1, oneOf(SCSI_STATUSES)),
  reserved(7),
  uintBe('Sense Length', 2),
];

export const PIPE_USAGE: DescriptorKind = {
  name: 'Pipe usage',
  layout: [uint('bPipeID', 1, pipeName), uint('Reserved', 1)],
  gist: (bytes) => pipeName(bytes[2]),
};

export function decodeUas(transfer: Transfer): Decoding | undefined {
  const role = pipeRole(transfer);
  if (role === undefined) return undefined;
  if (role > STATUS_PIPE) return opaquePayload(transfer, 'SCSI data');
  const { data } = transfer;
  if (data.length < sizeOf(HEADER)) return undefined;
  const subject = `${unitName(data[0])}, tag ${bigEndian(data, 2, 2)}`;
  const body = data.subarray(sizeOf(COMMAND));
  if (data[0] === COMMAND_UNIT && body.length > 0) {
    return {
      summary: detailed(subject, commandSummary(body)),
      fields: () => [...readLayout(data, COMMAND), ...moved(commandFields(body), sizeOf(COMMAND))],
    };
  }
  if (data[0] !== SENSE_UNIT || data.length < sizeOf(SENSE))
    return { summary: subject, fields: () => readWithRest(data, HEADER) };
  const sense = decodeSense(body.subarray(0, bigEndian(data, 14, 2)));
  return {
    summary: detailed(subject, [oneOf(SCSI_STATUSES)(data[6]), sense.summary].filter(Boolean).join(', ')),
    fields: () => [...readLayout(data, SENSE), ...moved(sense.fields(), sizeOf(SENSE))],
  };
}

/** The bPipeID of the pipe usage descriptor that follows the transfer's endpoint. */
function pipeRole({ device, pipe, isIn }: Transfer): number | undefined {
  const address = pipe.endpoint | (isIn ? ENDPOINT_IN : 0);
  for (const { bytes } of device.descriptors.filter(({ type }) => type === DescriptorType.Configuration)) {
    let endpoint: number | undefined;
    for (const [, type, value] of descriptorsIn(bytes)) {
      if (type === DescriptorType.Interface) endpoint = undefined;
      if (type === DescriptorType.Endpoint) endpoint = value;
      if (type === DescriptorType.ClassInterface && endpoint === address) return value;
    }
  }
  return undefined;
}
