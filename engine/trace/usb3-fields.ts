/**
 * What the `pid` and `fields` columns hold for USB 3 events.
 *
 * | Kind                         | `pid`                    | `fields`                        |
 * | ---------------------------- | ------------------------ | ------------------------------- |
 * | TSEQ, TS1, TS2               | link functionality byte  | repeats                         |
 * | SKP, logical idle            |                          | symbols                         |
 * | Inter-packet symbols         | 1 if cut off             | symbols                         |
 * | LFPS                         | `LfpsType`               | 1 if cut off                    |
 * | Link command                 | `LinkCommand`            | both words                      |
 * | LMP, TP                      | subtype                  | see the `header` readers below  |
 * | ITP, data packet, other      | `PayloadFlag` bits       | see the `header` readers below  |
 */

/** Numbered as scripts know them, which is not their code on the wire. */
export enum LinkCommand {
  Lgood0 = 0,
  Lbad = 8,
  LcrdA = 9,
  Lrty = 13,
  LgoU1 = 14,
  LgoU2 = 15,
  LgoU3 = 16,
  Lau = 17,
  Lxu = 18,
  Lpma = 19,
  Lup = 20,
  Ldn = 23,
  Lgood8 = 24,
  Lcrd2A = 32,
  Unknown = 255,
}

export interface LinkCommandCode {
  name: string;
  command: number;
  /** Bits 0-10 of the word on the wire. */
  code: number;
}

const series = (prefix: string, suffixes: string, command: number, code: number): LinkCommandCode[] =>
  suffixes.split(' ').map((suffix, step) => ({ name: prefix + suffix, command: command + step, code: code + step }));

export const LINK_COMMANDS: readonly LinkCommandCode[] = [
  ...series('LGOOD_', '0 1 2 3 4 5 6 7', LinkCommand.Lgood0, 0x000),
  ...series('LGOOD_', '8 9 10 11 12 13 14 15', LinkCommand.Lgood8, 0x008),
  ...series('LCRD_', 'A B C D', LinkCommand.LcrdA, 0x080),
  ...series('LCRD2_', 'A B C D', LinkCommand.Lcrd2A, 0x084),
  ...series('LGO_U', '1 2 3', LinkCommand.LgoU1, 0x201),
  { name: 'LRTY', command: LinkCommand.Lrty, code: 0x100 },
  { name: 'LBAD', command: LinkCommand.Lbad, code: 0x180 },
  { name: 'LAU', command: LinkCommand.Lau, code: 0x280 },
  { name: 'LXU', command: LinkCommand.Lxu, code: 0x300 },
  { name: 'LPMA', command: LinkCommand.Lpma, code: 0x380 },
  { name: 'LUP', command: LinkCommand.Lup, code: 0x400 },
  { name: 'LDN', command: LinkCommand.Ldn, code: 0x580 },
];

const COMMAND_OF_CODE = new Map(LINK_COMMANDS.map(({ code, command }) => [code, command]));
export const linkCommandOf = (code: number): LinkCommand => COMMAND_OF_CODE.get(code) ?? LinkCommand.Unknown;

export enum LfpsType {
  /** The recording holds only a part of the burst. */
  Unknown = 64,
  Illegal,
  Reset,
  Ping,
  Polling,
  ExitU1,
  ExitU2OrLoopback,
  WakeU3,
}

export enum HeaderType {
  LinkManagement = 0,
  Transaction = 4,
  Data = 8,
  IsochronousTimestamp = 12,
}

export enum LmpSubtype {
  SetLinkFunction = 1,
  U2InactivityTimeout,
  VendorDeviceTest,
  PortCapability,
  PortConfiguration,
  PortConfigurationResponse,
  PrecisionTime,
}

export enum TpSubtype {
  Ack = 1,
  Nrdy,
  Erdy,
  Status,
  Stall,
  DeviceNotification,
  Ping,
  PingResponse,
}

export enum PayloadFlag {
  /** It ends with EDB. */
  Aborted = 1,
  /** No data header stands before it. */
  Headless = 2,
  /** The recording begins after the header, or ends before the payload does. */
  CutOff = 4,
}

/** Bits of a training set's link functionality byte. */
export enum LinkFunction {
  Reset = 1,
  SuperSpeedDisable = 2,
  Loopback = 4,
  ScramblingOff = 8,
}

/** Three double words, the CRC-16 and the link control word. */
export const HEADER_BYTES = 16;
export const CRC32_BYTES = 4;
export const LARGEST_PAYLOAD = 1024;
export const LINK_FUNCTION_SYMBOL = 5;
export const DATA_SEQUENCE_MASK = 31;

/** `bitCount` bits (at most 32) from a position counted in wire order. Missing bytes read as 0. */
export function bitsAt(bytes: Uint8Array, bitOffset: number, bitCount: number): number {
  let value = 0;
  for (let at = (bitOffset + bitCount - 1) >> 3; at >= bitOffset >> 3; at--) value = value * 256 + (bytes[at] ?? 0);
  return Math.floor(value / (1 << (bitOffset & 7))) % 2 ** bitCount;
}

export const headerType = (bytes: Uint8Array, at: number): number => bytes[at] & 0x1f;

/** The `fields` of the header that begins at `at`. */
export function packHeader(bytes: Uint8Array, at: number): number {
  const linkControl = ((bytes[at + 14] & 7) << 24) | ((bytes[at + 15] & 6) << 26);
  const type = headerType(bytes, at);
  if (type !== HeaderType.Data && type !== HeaderType.Transaction) return linkControl;
  const word = bytes[at + 4] | (bytes[at + 5] << 8) | (bytes[at + 6] << 16) | (bytes[at + 7] << 24);
  const common = linkControl | (bytes[at + 3] >> 1) | ((word & 0xf00) >> 1) | ((word & 0x80) << 4);
  if (type === HeaderType.Data) return common | ((word & 0x1f) << 12) | ((word & 0x8000) << 8);
  return common | (((word >>> 21) & 0x1f) << 12) | (((word >>> 16) & 0x1f) << 17) | ((word & 0x40) << 16);
}

export const headerAddress = (fields: number): number => fields & 0x7f;
export const headerEndpoint = (fields: number): number => (fields >>> 7) & 0xf;
/** 1 is device to host. */
export const headerDirection = (fields: number): number => (fields >>> 11) & 1;
export const headerDataSequence = (fields: number): number => (fields >>> 12) & DATA_SEQUENCE_MASK;
export const headerPacketCount = (fields: number): number => (fields >>> 17) & 0x1f;
export const headerRetry = (fields: number): number => (fields >>> 22) & 1;
export const headerSetup = (fields: number): number => (fields >>> 23) & 1;
export const headerSequence = (fields: number): number => (fields >>> 24) & 7;
export const headerDelayed = (fields: number): number => (fields >>> 27) & 1;
export const headerDeferred = (fields: number): number => (fields >>> 28) & 1;
/** What stays the same when the link layer sends a header again. */
export const headerIdentity = (fields: number): number => fields & 0x7ffffff;

export const headerStream = (header: Uint8Array): number => bitsAt(header, 64, 16);
export const headerDataLength = (header: Uint8Array): number => bitsAt(header, 48, 16);

/** Inter-packet symbols are stored as two bytes each: the value, and 1 for a K symbol. */
export const K_FLAG = 0x100;
export const storedSymbol = (bytes: Uint8Array, position: number): number => bitsAt(bytes, position * 16, 9);
