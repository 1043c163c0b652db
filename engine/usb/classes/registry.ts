import { RequestKind, requestKind } from '../requests.ts';
import { CDC } from './cdc/cdc.ts';
import type { ClassDecoder } from './class-decoder.ts';
import { ClassCode } from './class-names.ts';
import { deviceClass } from './device-facts.ts';
import { HID } from './hid/hid.ts';
import { HUB } from './hub.ts';
import { PTP } from './ptp/ptp.ts';
import { classRequestsTo } from './request-history.ts';
import { MASS_STORAGE } from './storage/mass-storage.ts';
import type { Transfer } from './transfer.ts';

/** Those with the surest signs come first. */
const DECODERS: readonly ClassDecoder[] = [MASS_STORAGE, PTP, HUB, CDC, HID];

export function decoderOfClass(classCode: number): ClassDecoder | undefined {
  return DECODERS.find(({ classCodes }) => classCodes.includes(classCode));
}

/** By the class that the descriptors state; where they state none, or only "vendor-specific", by the traffic's looks. */
export function decoderOfTransfer(transfer: Transfer): ClassDecoder | undefined {
  const { setup, setting } = transfer;
  if (setup && requestKind(setup.bmRequestType) !== RequestKind.Class) return undefined;
  if (setting && setting.classCode !== ClassCode.VendorSpecific) return decoderOfClass(setting.classCode);
  const ofDevice = setting ? undefined : deviceClass(transfer.device);
  return (
    DECODERS.find((decoder) => decoder.recognises?.(transfer)) ??
    (ofDevice && decoderOfClass(ofDevice.classCode)) ??
    (setup || setting ? undefined : decoderByRequests(transfer))
  );
}

function decoderByRequests(transfer: Transfer): ClassDecoder | undefined {
  const requests = classRequestsTo(transfer);
  return DECODERS.find(
    (decoder) => decoder.claimsPipe?.(transfer.pipe.type) && requests.some((request) => decoder.recognises?.(request)),
  );
}
