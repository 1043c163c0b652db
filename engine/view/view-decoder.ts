import type { Trace } from '../trace/trace.ts';
import type { Field } from '../usb/field.ts';
import { TransferDecoder as UserDecoders } from '../vse/decoders/transfer-decoder.ts';
import type { LoadOptions } from '../vse/run-types.ts';
import { builtInDecoder, type TransferDecoder } from './row-text.ts';

/** The built-in decoders, joined by the user's `.dec` files once those are loaded. */
export class ViewDecoder implements TransferDecoder {
  /** Rises whenever a transfer's text may have changed. */
  revision = 0;
  warnings: string[] = [];
  private current: TransferDecoder;

  constructor(
    private readonly trace: Trace,
    private readonly onChange: () => void,
  ) {
    this.current = builtInDecoder(trace);
  }

  /** Reads the `.dec` files anew, which gives those that had failed another try. */
  load(options: LoadOptions): void {
    const onFirstFailure = (problem: string): void => {
      this.warnings.push(`A decoder failed: ${problem}`);
      this.onChange();
    };
    const decoders = new UserDecoders(this.trace, { ...options, isTimed: true, onFirstFailure });
    this.current = decoders;
    this.warnings = decoders.failures.map(({ problem }) => `A decoder was left out: ${problem}`);
    this.revision++;
    this.onChange();
  }

  summary(transfer: number): string | undefined {
    return this.current.summary(transfer);
  }

  fields(transfer: number): Field[] {
    return this.current.fields(transfer);
  }
}
