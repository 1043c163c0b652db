import { resolve } from 'node:path';
import { type Analysis, analyseScript } from '../csl/syntax/analyse.ts';
import type { Diagnostic } from '../csl/syntax/diagnostic.ts';
import { loadScript } from '../csl/syntax/load-script.ts';
import { CATALOGUE } from './catalogue/catalogue.ts';
import { DECODER_CATALOGUE, isDecoderFile } from './catalogue/decoder-modules.ts';
import { checkDecoder } from './decoders/load-decoders.ts';
import { missingParts } from './lints/missing-parts.ts';
import { overwrittenScratchGlobals } from './lints/scratch-globals.ts';
import { BlindSpots } from './run/blind-spots.ts';
import { DiagnosticLog, fromCompiler } from './run/diagnostics.ts';
import { loadProgram, scriptResolver } from './run/load-program.ts';
import type { LoadOptions, ScriptDiagnostic } from './run-types.ts';
import { isScriptFile } from './script-library.ts';

/** A diagnostic with what an editor needs besides: where it ends, and a name that would mend it. */
export type Problem = ScriptDiagnostic & Partial<Pick<Diagnostic, 'endLine' | 'endColumn' | 'suggestion'>>;

/** An include that is checked alone may use functions and globals that its script is to define. */
const NAMES_A_SCRIPT_MAY_SUPPLY = /^unknown-(function|names?)$/;

export function analyseFile(path: string, options: LoadOptions): Analysis {
  const script = loadScript({ file: resolve(path), resolver: scriptResolver(options) });
  return analyseScript(script, isDecoderFile(path) ? DECODER_CATALOGUE : CATALOGUE);
}

/** All that `busproof check` and the editor have to say about a script, an include file or a decoder. */
export function findProblems(path: string, options: LoadOptions = {}): Problem[] {
  if (isDecoderFile(path)) return checkDecoder(path, options);
  const analysis = analyseFile(path, options);
  const blindSpots = new BlindSpots({ parsedFiles: analysis.script.files, reached: analysis.reached });
  const isInclude = /\.inc$/i.test(path);
  const diagnostics = [
    ...analysis.diagnostics.filter(({ code }) => !(isInclude && NAMES_A_SCRIPT_MAY_SUPPLY.test(code))),
    ...(analysis.script.complete ? blindSpots.valuesNeverSeen() : []),
    ...(isScriptFile(path) ? missingParts(analysis) : []),
    ...overwrittenScratchGlobals(analysis),
  ];
  return diagnostics.map((diagnostic) => {
    const { endLine, endColumn, suggestion } = diagnostic;
    return { ...fromCompiler(diagnostic), endLine, endColumn, suggestion };
  });
}

/** Compiles a script, an include file or a decoder, and runs nothing. */
export function checkScript(scriptPath: string, options: LoadOptions = {}): ScriptDiagnostic[] {
  const log = new DiagnosticLog(options.strict);
  const problems = findProblems(scriptPath, options);
  for (const { endLine: _line, endColumn: _column, suggestion: _name, ...diagnostic } of problems) log.add(diagnostic);
  return log.all();
}

/** The globals of a script and its includes; undefined if it does not compile. Runs nothing. */
export function declaredGlobals(scriptPath: string, options: LoadOptions = {}): string[] | undefined {
  const program = loadProgram(scriptPath, options, new DiagnosticLog());
  return program && [...program.globals];
}
