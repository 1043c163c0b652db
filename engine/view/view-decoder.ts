import { statsOf } from '../common/file-identity.ts';
import type { Trace } from '../trace/trace.ts';
import type { Field } from '../usb/field.ts';
import { findDecoders } from '../vse/decoders/load-decoders.ts';
import { TransferDecoder } from '../vse/decoders/transfer-decoder.ts';
import type { LoadOptions } from '../vse/run-types.ts';
import { builtInDecoder, type TransferDescriber } from './row-text.ts';

/** The built-in decoders, joined by the user's `.dec` files once those are loaded. */
export class ViewDecoder implements TransferDescriber {
  /** Rises whenever a transfer's text may have changed. */
  revision = 0;
  warnings: string[] = [];
  private current: TransferDescriber;
  /** Absent if a decoder was left out, because what it includes is then unknown. */
  private source: { files: string[]; stamp: string } | undefined;

  constructor(
    private readonly trace: Trace,
    private readonly onChange: () => void,
  ) {
    this.current = builtInDecoder(trace);
  }

  /** Reads the `.dec` files anew, and so gives those that had failed another try. False if none has changed. */
  load(options: LoadOptions): boolean {
    if (this.source && this.source.stamp === stampOf(options, this.source.files)) return false;
    const onFirstFailure = (problem: string): void => {
      this.warnings.push(`A decoder failed: ${problem}`);
      this.onChange();
    };
    const decoders = new TransferDecoder(this.trace, { ...options, isTimed: true, onFirstFailure });
    this.current = decoders;
    this.warnings = decoders.failures.map(({ problem }) => `A decoder was left out: ${problem}`);
    const { files, failures } = decoders;
    this.source = failures.length > 0 ? undefined : { files, stamp: stampOf(options, files) };
    this.revision++;
    this.onChange();
    return true;
  }

  summary(transfer: number): string | undefined {
    return this.current.summary(transfer);
  }

  fields(transfer: number): Field[] {
    return this.current.fields(transfer);
  }
}

function stampOf(options: LoadOptions, knownFiles: string[]): string {
  const versions = [...findDecoders(options), ...knownFiles].map((path) => {
    const stats = statsOf(path);
    return `${path} ${stats?.size} ${stats?.ctimeNs}`;
  });
  return JSON.stringify([options, versions]);
}
