import type { LoadOptions, ScriptDiagnostic } from './run-types.ts';

/** Compiles a script, or an include file, and runs nothing. */
export function checkScript(_scriptPath: string, _options: LoadOptions = {}): ScriptDiagnostic[] {
  throw new Error('checkScript is not wired to the compiler.');
}
