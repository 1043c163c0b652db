import type { Trace } from '../trace/trace.ts';
import type { Field } from '../usb/field.ts';
import { TransferDecoder as UserDecoders } from '../vse/decoders/transfer-decoder.ts';
import { builtInDecoder, type TransferDecoder } from './row-text.ts';

const PATIENCE_MS = 2000;

class TooSlow extends Error {}

/** The built-in decoders with the user's `.dec` files. One that runs away is switched off, so that the view lives on. */
export class GuardedDecoder implements TransferDecoder {
  /** Rises whenever a transfer's text may have changed. */
  revision = 0;
  warnings: string[] = [];
  private current: TransferDecoder;
  private deadline = Infinity;

  constructor(
    private readonly trace: Trace,
    private readonly onChange: () => void,
    private readonly patienceMs: number = PATIENCE_MS,
  ) {
    this.current = builtInDecoder(trace);
  }

  /** Reads the `.dec` files in these folders, and the shipped ones, anew. */
  load(folders: string[]): void {
    const poll = (): void => {
      if (performance.now() > this.deadline) throw new TooSlow();
    };
    this.guard(
      () => {
        const decoders = new UserDecoders(this.trace, { decoders: folders, includeFolders: folders, poll });
        this.use(
          decoders,
          decoders.failures.map(({ problem }) => `A decoder was left out: ${problem}`),
        );
      },
      () => {},
    );
  }

  summary(transfer: number): string | undefined {
    const decode = (): string | undefined => this.current.summary(transfer);
    return this.guard(decode, decode);
  }

  fields(transfer: number): Field[] {
    const decode = (): Field[] => this.current.fields(transfer);
    return this.guard(decode, decode);
  }

  private guard<Result>(attempt: () => Result, withoutUserDecoders: () => Result): Result {
    this.deadline = performance.now() + this.patienceMs;
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof TooSlow)) throw error;
      const warning = `A .dec decoder ran for more than ${this.patienceMs / 1000} s, so only the built-in decoders are used. Look for an endless loop in it.`;
      this.use(builtInDecoder(this.trace), [warning]);
      return withoutUserDecoders();
    }
  }

  private use(decoder: TransferDecoder, warnings: string[]): void {
    this.current = decoder;
    this.warnings = warnings;
    this.revision++;
    this.onChange();
  }
}
