/** The built-in class decoders and the user's together, as the trace view, export and scripts all see them. */
import { realPathOf } from '../../common/file-identity.ts';
import { ScriptError } from '../../csl/runtime/script-error.ts';
import type { Trace } from '../../trace/trace.ts';
import { decodeTransfer, summariseContent } from '../../usb/classes/decode-transfer.ts';
import { detailed } from '../../usb/classes/text.ts';
import { Transfer } from '../../usb/classes/transfer.ts';
import type { Field } from '../../usb/field.ts';
import type { LoadOptions, ScriptDiagnostic } from '../run-types.ts';
import { findDecoders, loadDecoder, problemOf } from './load-decoders.ts';
import type { DecoderHooks, UserDecoder } from './user-decoder.ts';

const MOST_DIAGNOSTICS = 1000;

interface DecoderOptions extends LoadOptions, Omit<DecoderHooks, 'onWarning'> {
  /** The decoders beside it are used too. */
  scriptPath?: string;
  /** Told of each decoder's first run-time error. */
  onFirstFailure?(problem: string): void;
}

export class TransferDecoder {
  /** From loading, and then from decoding as it goes on. A file with an error at loading is left out. */
  readonly diagnostics: ScriptDiagnostic[] = [];
  /** The files that were left out, each with its first error, and whether the user named that very file. */
  readonly failures: { problem: string; isNamed: boolean }[] = [];
  private readonly decoders: UserDecoder[] = [];
  private readonly failed = new Set<UserDecoder>();

  constructor(
    private readonly trace: Trace,
    private readonly options: DecoderOptions = {},
  ) {
    const onWarning = (warning: ScriptDiagnostic): void => {
      if (this.diagnostics.length < MOST_DIAGNOSTICS) this.diagnostics.push(warning);
    };
    const named = new Set(options.decoders?.map(realPathOf));
    for (const path of findDecoders(options, options.scriptPath)) {
      const { decoder, diagnostics } = loadDecoder(path, options, { ...options, onWarning });
      this.diagnostics.push(...diagnostics.filter(({ severity }) => severity !== 'info'));
      const error = diagnostics.find(({ severity }) => severity === 'error');
      if (decoder) this.decoders.push(decoder);
      else if (error) this.failures.push({ problem: describeProblem(error), isNamed: named.has(path) });
    }
  }

  /** The decoders in use, and what they include. */
  get files(): string[] {
    return this.decoders.flatMap(({ program }) => program.files);
  }

  /** Undefined for data that no decoder knows. */
  summary(transfer: number): string | undefined {
    const added = this.addedFields(transfer).at(0);
    return added ? detailed(added.name, added.text) : summariseContent(this.trace, transfer);
  }

  /** A decoder that fails gives one flagged field in place of its own. */
  fields(transfer: number): Field[] {
    return [...this.addedFields(transfer), ...decodeTransfer(this.trace, transfer).fields];
  }

  /** One field for each of the user's decoders that takes the transfer. `onFailure` may throw. */
  addedFields(index: number, onFailure?: (problem: string) => void): Field[] {
    const transfer = new Transfer(this.trace, index);
    return this.decoders.flatMap((decoder) => {
      try {
        return (decoder.accepts(transfer) && decoder.decode(transfer)) || [];
      } catch (error) {
        if (!(error instanceof ScriptError)) throw error;
        const failure = { file: decoder.path, ...problemOf(error) };
        const problem = describeProblem(failure);
        onFailure?.(problem);
        if (!this.failed.has(decoder)) {
          this.failed.add(decoder);
          this.diagnostics.push({ severity: 'warning', ...failure });
          this.options.onFirstFailure?.(problem);
        }
        return { name: decoder.name, text: 'the decoder failed', problem };
      }
    });
  }
}

/** As `file:line:column: message`. */
export function describeProblem({ file, line, column, message }: Omit<ScriptDiagnostic, 'severity'>): string {
  return `${[file, line, column].filter(Boolean).join(':')}: ${message}`;
}
