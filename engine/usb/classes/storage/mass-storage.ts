import { DescriptorType, Recipient, requestRecipient } from '../../requests.ts';
import type { ClassDecoder, RequestDecoding } from '../class-decoder.ts';
import { ClassCode } from '../class-names.ts';
import { readWithRest, uint } from '../layout.ts';
import { detailed } from '../text.ts';
import { type ControlTransfer, mayBeBulk } from '../transfer.ts';
import { decodeBulkOnly, isBulkOnly } from './bulk-only.ts';
import { commandFields, commandSummary } from './scsi-commands.ts';
import { decodeUas, PIPE_USAGE } from './uas.ts';

const BULK_ONLY_PROTOCOL = 0x50;
const UAS_PROTOCOL = 0x62;

enum StorageRequest {
  /** How the older CBI transport sends a command. */
  AcceptCommand = 0,
  GetMaxLun = 0xfe,
  Reset = 0xff,
}

export const MASS_STORAGE: ClassDecoder = {
  classCodes: [ClassCode.MassStorage],
  recognises: (transfer) => {
    const { setup, isIn } = transfer;
    if (!setup) return mayBeBulk(transfer.pipe.type) && isBulkOnly(transfer);
    if (requestRecipient(setup.bmRequestType) !== Recipient.Interface || setup.wValue !== 0) return false;
    return (
      setup.bRequest === (isIn ? StorageRequest.GetMaxLun : StorageRequest.Reset) && setup.wLength === (isIn ? 1 : 0)
    );
  },
  request: decodeRequest,
  payload: (transfer) => {
    const protocol = transfer.setting?.protocol;
    if (protocol === UAS_PROTOCOL) return decodeUas(transfer);
    return protocol === BULK_ONLY_PROTOCOL || isBulkOnly(transfer) ? decodeBulkOnly(transfer) : undefined;
  },
  descriptor: (bytes, { protocol }) =>
    protocol === UAS_PROTOCOL && bytes[1] === DescriptorType.ClassInterface ? PIPE_USAGE : undefined,
};

function decodeRequest({ setup, data }: ControlTransfer): RequestDecoding | undefined {
  switch (setup.bRequest) {
    case StorageRequest.AcceptCommand:
      return {
        name: 'ADSC',
        summary: detailed('Command', data.length > 0 && commandSummary(data)),
        data: () => commandFields(data),
      };
    case StorageRequest.GetMaxLun:
      return {
        name: 'GET_MAX_LUN',
        summary: detailed('Get highest unit number', data.length > 0 && String(data[0])),
        data: () => readWithRest(data, [uint('bMaxLUN', 1)]),
      };
    case StorageRequest.Reset:
      return { name: 'BULK_ONLY_MASS_STORAGE_RESET', summary: 'Reset mass storage' };
    default:
      return undefined;
  }
}
