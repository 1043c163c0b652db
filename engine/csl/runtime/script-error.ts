import type { SourceLocation } from '../syntax/diagnostic.ts';

export interface StackFrame extends SourceLocation {
  /** The script function, or `(globals)` for an initialiser and `(expression)` for a lone expression. */
  readonly name: string;
}

/** A run-time error. Built-in functions throw it with a message only; the frames are added as it leaves the script. */
export class ScriptError extends Error {
  override readonly name = 'ScriptError';
  /** Innermost first. */
  readonly frames: StackFrame[] = [];

  constructor(
    message: string,
    readonly code = 'run-time-error',
  ) {
    super(message);
  }
}

export function limitExceeded(what: string, limit: number, unit: string): ScriptError {
  return new ScriptError(`${what} exceeds the limit of ${limit.toLocaleString('en-US')} ${unit}.`, 'limit');
}
