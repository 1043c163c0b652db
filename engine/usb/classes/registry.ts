import { RequestKind, requestKind } from '../requests.ts';
import type { ClassDecoder } from './class-decoder.ts';
import { ClassCode } from './class-names.ts';
import { deviceClass } from './device-facts.ts';
import type { Transfer } from './transfer.ts';

const DECODERS: readonly ClassDecoder[] = [];

export function decoderOfClass(classCode: number): ClassDecoder | undefined {
  return DECODERS.find(({ classCodes }) => classCodes.includes(classCode));
}

/** By the class that the descriptors state; where they state none, or only "vendor-specific", by the transfer's looks. */
export function decoderOfTransfer(transfer: Transfer): ClassDecoder | undefined {
  if (transfer.setup && requestKind(transfer.setup.bmRequestType) !== RequestKind.Class) return undefined;
  const classCode = (transfer.setting ?? deviceClass(transfer.device))?.classCode ?? ClassCode.PerInterface;
  const isOpen = !transfer.setting || classCode === ClassCode.VendorSpecific;
  return decoderOfClass(classCode) ?? (isOpen ? DECODERS.find((one) => one.recognises?.(transfer)) : undefined);
}
