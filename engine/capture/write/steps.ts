/** Work that yields how far it is, from 0 to 1, so that its caller can pause or stop it. */
export type Steps<Result> = Generator<number, Result>;

export const EVENTS_PER_STEP = 256;

export interface Written {
  /** Rows; in pcapng, packets and host-side transfers; for a payload, the transfers that gave bytes. */
  events: number;
  /** What the file lacks, to be shown to the user. */
  warnings: string[];
}
