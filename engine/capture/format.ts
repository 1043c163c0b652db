import type { RecordSink } from './records.ts';

export interface ReadOptions {
  /** For a VCD file: the user's choice of signal for each role, where the names do not tell. */
  signals?: Record<string, string>;
  /** For a VCD file: throw `SignalChoiceError` even if the choice is clear, so that the user can change it. */
  asksForSignals?: boolean;
}

/** Is pushed the input piece by piece. A piece is valid only during the call. */
export interface CaptureReader {
  push(piece: Uint8Array): void;
  finish(): void;
  /** Called when damage ends the reading, for a reader that holds records or warnings back. */
  salvage?(): void;
}

export interface CaptureFormat {
  /** As `busproof info` prints it. */
  name: string;
  /** True when records' bytes stand in the input as they are; false when the reader rebuilds and stores them. */
  keepsBytesInPlace: boolean;
  /** `head` is the first 4 KiB, or all of a shorter input. */
  recognises(head: Uint8Array): boolean;
  createReader(sink: RecordSink, options: ReadOptions): CaptureReader;
}

/** The input cannot be read at all. The message names the cause and what to do, and is shown as it is. */
export class CaptureError extends Error {
  override name = 'CaptureError';
}

/** Reading cannot go on. Everything before the damage is kept, with a warning that gives the offset. */
export class CaptureDamage extends Error {
  override name = 'CaptureDamage';

  constructor(
    readonly offset: number,
    cause: string,
  ) {
    super(cause);
  }
}
