import type { Level } from '../trace/vocabulary.ts';
import type { TransferDecoder } from '../view/row-text.ts';

export const EXPORT_FORMATS = ['pcapng', 'csv', 'jsonl', 'payload'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface EndpointChoice {
  /** bEndpointAddress: the endpoint's number, plus 0x80 for data from the device. */
  endpointAddress: number;
  /** The device's address on the bus. It may be left out when only one device has the endpoint. */
  address?: number;
  bus?: number;
  /** Index into `trace.devices`, which tells apart devices that had the same address. */
  device?: number;
}

export interface ExportOptions {
  /** By default it follows the file name's extension. */
  format?: ExportFormat;
  /** The level of the rows and of `includes`. By default packets, or transfers in a host-side capture. */
  level?: Level;
  /** Keeps only some events of that level. Without it, pcapng holds the whole trace. */
  includes?: (index: number) => boolean;
  /** Required by the format `payload`. */
  endpoint?: EndpointChoice;
  /** Words the summaries of transfers. By default, the built-in class decoders. */
  decoder?: TransferDecoder;
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface ExportResult {
  format: ExportFormat;
  /** Rows; in pcapng, packets and host-side transfers; for a payload, the transfers that gave bytes. */
  events: number;
  bytes: number;
  /** What the file lacks, to be shown to the user. */
  warnings: string[];
}

/** The message names the cause, and is shown as it is. */
export class ExportError extends Error {
  override name = 'ExportError';
}

/** Must be done with the bytes when it returns, and throw if it cannot keep them all. */
export type Output = (bytes: Uint8Array) => void;

/** Work that yields how far it is, from 0 to 1, so that its caller can pause or stop it. */
export type Steps<Result> = Generator<number, Result>;
export type Written = Pick<ExportResult, 'events' | 'warnings'>;

export const EVENTS_PER_STEP = 256;
