import type { Timestamp } from '../records.ts';

export interface Usb3Record extends Timestamp {
  bus: number;
}
