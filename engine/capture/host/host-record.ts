import type { Timestamp } from '../records.ts';

export interface HostRecord extends Timestamp {
  bus: number;
}
