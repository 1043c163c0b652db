/**
 * Readers of a USB 2 packet's `fields` column (USB 2.0, section 8.4). It holds the bytes after the PID as a
 * little-endian number; for a data packet, the CRC-16; for a bus condition, the `BusCondition`.
 * CRCs are in wire order.
 */

/** With the PID. A SOF, an LPM packet and a data packet with no payload are as long as a token. */
export const TOKEN_BYTES = 3;
export const SPLIT_BYTES = 4;
/** The PID before a payload, and the CRC-16 after it. */
export const DATA_FRAMING_BYTES = 3;
/** No legal packet is longer. */
export const LONGEST_DATA_BYTES = DATA_FRAMING_BYTES + 1024;

export const tokenAddress = (fields: number): number => fields & 0x7f;
export const tokenEndpoint = (fields: number): number => (fields >>> 7) & 0xf;
/** Also of a SOF and an LPM packet. */
export const tokenCrc5 = (fields: number): number => (fields >>> 11) & 0x1f;

export const sofFrame = (fields: number): number => fields & 0x7ff;
/** Not on the wire: the decoder counts it at high speed. */
export const sofMicroframe = (fields: number): number => (fields >>> 16) & 7;

export const dataCrc16 = (fields: number): number => fields & 0xffff;

export const splitHub = (fields: number): number => fields & 0x7f;
export const splitIsComplete = (fields: number): number => (fields >>> 7) & 1;
export const splitPort = (fields: number): number => (fields >>> 8) & 0x7f;
export const splitS = (fields: number): number => (fields >>> 15) & 1;
export const splitE = (fields: number): number => (fields >>> 16) & 1;
export const splitEndpointType = (fields: number): number => (fields >>> 17) & 3;
export const splitCrc5 = (fields: number): number => (fields >>> 19) & 0x1f;

export const lpmLinkState = (fields: number): number => fields & 0xf;
export const lpmBesl = (fields: number): number => (fields >>> 4) & 0xf;
export const lpmRemoteWake = (fields: number): number => (fields >>> 8) & 1;
export const lpmReserved = (fields: number): number => (fields >>> 9) & 3;
