import { isDecoderFile } from './catalogue/decoder-modules.ts';
import { checkDecoder } from './decoders/load-decoders.ts';
import { DiagnosticLog, fromCompiler } from './run/diagnostics.ts';
import { loadProgram, missingProcessEvent } from './run/load-program.ts';
import type { LoadOptions, ScriptDiagnostic } from './run-types.ts';
import { isScriptFile } from './script-library.ts';

/** Compiles a script, an include file or a decoder, and runs nothing. */
export function checkScript(scriptPath: string, options: LoadOptions = {}): ScriptDiagnostic[] {
  if (isDecoderFile(scriptPath)) return checkDecoder(scriptPath, options);
  const log = new DiagnosticLog(options.strict);
  const program = loadProgram(scriptPath, options, log);
  if (program && isScriptFile(scriptPath) && !program.functions.has('ProcessEvent')) {
    log.add(fromCompiler(missingProcessEvent(scriptPath)));
  }
  return log.all();
}

/** The globals of a script and its includes; undefined if it does not compile. Runs nothing. */
export function declaredGlobals(scriptPath: string, options: LoadOptions = {}): string[] | undefined {
  const program = loadProgram(scriptPath, options, new DiagnosticLog());
  return program && [...program.globals];
}
