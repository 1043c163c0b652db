/** USB 3 packets, link commands and ordered sets as symbols, before scrambling. */
import { KSymbol, TS_COMMAS, TS_IDENTIFIERS } from '../../capture/usb3/symbols.ts';
import { HEADER_BYTES, LINK_COMMANDS } from '../../trace/usb3-fields.ts';
import { withCrc5 } from '../../usb/crc.ts';
import { headerCrc16, payloadCrc32 } from '../../usb/usb3/crc.ts';
import { headerLayout } from '../../usb/usb3/header-layouts.ts';
import { word } from '../devices/device-model.ts';

/** Values by the field names of the trace view. Fields that are left out are 0. */
export type HeaderFields = Readonly<Record<string, number>>;

const framing = (symbol: KSymbol): number[] => [symbol, symbol, symbol, KSymbol.EPF];

/** The 16 bytes of a header, with both CRCs. */
export function headerBytes(fields: HeaderFields): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  // The type decides where the subtype lies, and the subtype where the rest does.
  for (const name of new Set(['Type', 'SubType', ...Object.keys(fields)])) {
    if (!(name in fields)) continue;
    const layout = headerLayout(bytes).find((field) => field.name === name);
    if (!layout) throw new Error(`This header has no field ${name}.`);
    for (let bit = 0, at = layout.bitOffset; bit < layout.bitLength; bit++, at++) {
      bytes[at >> 3] |= ((fields[name] >>> bit) & 1) << (at & 7);
    }
  }
  bytes.writeUInt16LE(headerCrc16(bytes), 12);
  bytes.writeUInt16LE(withCrc5(bytes.readUInt16LE(14)), 14);
  return bytes;
}

export const headerSymbols = (bytes: Uint8Array): number[] => [...framing(KSymbol.SHP), ...bytes];

export function payloadSymbols(
  payload: Uint8Array,
  crc: number = payloadCrc32(payload),
  ending = KSymbol.END,
): number[] {
  return [...framing(KSymbol.SDP), ...payload, ...word(crc), ...word(crc >>> 16), ...framing(ending)];
}

/** `name` is such as `LGOOD_3`. */
export function linkCommandSymbols(name: string): number[] {
  const command = LINK_COMMANDS.find((one) => one.name === name);
  if (!command) throw new Error(`There is no link command ${name}.`);
  const bytes = word(withCrc5(command.code));
  return [...framing(KSymbol.SLC), ...bytes, ...bytes];
}

export function trainingSet(identifier: number, linkFunctions = 0): number[] {
  return [
    ...Array<number>(TS_COMMAS).fill(KSymbol.COM),
    0,
    linkFunctions,
    ...Array<number>(TS_IDENTIFIERS).fill(identifier),
  ];
}
