import type { Trace } from '../trace/trace.ts';
import type { Level } from '../trace/vocabulary.ts';
import type { ScriptDiagnostic } from './run-types.ts';

export interface CompiledEventFilter {
  /** Absent when the expression has an error. An unknown name is an error here. */
  matches?: (level: Level, index: number) => boolean;
  diagnostics: ScriptDiagnostic[];
}

/** Compiles an expression over `in.` and the stock constants, such as `in.Pid == PID_STALL`. */
export function compileEventFilter(_trace: Trace, _expression: string): CompiledEventFilter {
  throw new Error('compileEventFilter is not wired to the compiler.');
}
