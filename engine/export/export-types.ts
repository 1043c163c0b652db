import type { Written } from '../capture/write/steps.ts';
import type { Level } from '../trace/vocabulary.ts';
import type { TransferDescriber } from '../view/row-text.ts';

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
  decoder?: TransferDescriber;
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface ExportResult extends Written {
  format: ExportFormat;
  bytes: number;
}

/** The message names the cause, and is shown as it is. */
export class ExportError extends Error {
  override name = 'ExportError';
}
