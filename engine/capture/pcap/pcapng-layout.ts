export enum BlockType {
  Section = 0x0a0d0d0a,
  Interface = 1,
  ObsoletePacket = 2,
  SimplePacket = 3,
  Statistics = 5,
  EnhancedPacket = 6,
  Custom = 0x00000bad,
  CustomNotCopied = 0x40000bad,
}

/** Host names, the system's journal, decryption secrets, and macOS's list of processes. */
export const BLOCKS_WITHOUT_TRAFFIC: readonly number[] = [4, 9, 10, 0x80000001];

export enum OptionCode {
  End = 0,
  Comment = 1,
  InterfaceName = 2,
  SectionApplication = 4,
  DroppedByInterface = 5,
  DroppedBySystem = 7,
  InterfaceSpeed = 8,
  TimeResolution = 9,
  TimeOffset = 14,
}

/** Values of the `TimeResolution` option: decimals of a second. */
export const MICROSECONDS = 6;
export const NANOSECONDS = 9;

export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
/** Type and length in front, and the length again behind. */
export const BLOCK_FRAMING_BYTES = 12;
export const PACKET_DATA_START = 28;

/** The version of what Busproof adds to pcapng: bus names, bus notes and its USB 3 link type. */
export const EXPORT_FORMAT_VERSION = 1;
export const APPLICATION_PREFIX = 'Busproof trace format ';
/** Interfaces with the same number after this prefix carry one bus, at different speeds. */
export const BUS_NAME_PREFIX = 'busproof-bus-';

export const paddedLength = (length: number): number => length + (-length & 3);
