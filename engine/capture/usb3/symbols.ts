/** The symbols of a Gen 1 link, as 9-bit numbers: the byte, and `K_FLAG` for a K symbol. */
import { hexDigits } from '../../common/number-text.ts';
import { K_FLAG } from '../../trace/usb3-fields.ts';

export const SYMBOL_NS = 2;

export enum KSymbol {
  SKP = 0x13c,
  SDP = 0x15c,
  EDB = 0x17c,
  SUB = 0x19c,
  COM = 0x1bc,
  EPF = 0x1f7,
  SHP = 0x1fb,
  END = 0x1fd,
  SLC = 0x1fe,
}

/** Three times the same K symbol, then EPF. */
export const FRAMING_SYMBOLS = 4;
export const LINK_COMMAND_BYTES = 4;

/** TSEQ ends with the same identifier. */
export const TS1_IDENTIFIER = 0x4a;
export const TS2_IDENTIFIER = 0x45;
export const TS_SYMBOLS = 16;
export const TS_COMMAS = 4;
export const TS_IDENTIFIERS = 10;
export const TSEQ_IDENTIFIERS = 16;

export const TSEQ: readonly number[] = [
  KSymbol.COM,
  ...Buffer.from('ff17c014b2e70282726e28a6be6dbf', 'hex'),
  ...Array<number>(TSEQ_IDENTIFIERS).fill(TS1_IDENTIFIER),
];

/** Such as `COM`, `K28.6` or `4A`. */
export function symbolName(symbol: number): string {
  if (symbol < K_FLAG) return hexDigits(symbol, 2);
  return KSymbol[symbol] ?? `K${symbol & 0x1f}.${(symbol >> 5) & 7}`;
}
