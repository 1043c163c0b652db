import type { Range, SourceFile } from './source-file.ts';

type Severity = 'error' | 'warning' | 'info';

/** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** The text of `line`. */
  readonly sourceLine: string;
}

export interface Diagnostic extends SourceLocation {
  readonly severity: Severity;
  /** A stable name for the kind of problem, such as `unknown-function`. */
  readonly code: string;
  readonly message: string;
  /** A name that could replace the text of the range. */
  readonly suggestion?: string;
}

export type Problem = Pick<Diagnostic, 'severity' | 'code' | 'message' | 'suggestion'>;

export function diagnose(file: SourceFile, range: Range, problem: Problem): Diagnostic {
  return { ...problem, ...file.locate(range) };
}

export function portabilityNote(code: string, feature: string, instead: string): Problem {
  return { severity: 'info', code, message: `The vendor's engine may refuse ${feature}. ${instead}` };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}
