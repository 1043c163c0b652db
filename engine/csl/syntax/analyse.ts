import type { Catalogue } from '../catalogue/declarations.ts';
import { hasErrors, type Diagnostic } from './diagnostic.ts';
import type { LoadedScript } from './load-script.ts';
import { checkNames, type NameCheck } from './name-problems.ts';
import { parseExpression } from './parser.ts';
import { findReached, type ReachedNames } from './reach.ts';
import { SourceFile } from './source-file.ts';
import { Symbols, type Routine } from './symbols.ts';

/** All that is known about a script short of running it. The compiler and the editor share it. */
export interface Analysis extends NameCheck {
  readonly script: LoadedScript;
  readonly symbols: Symbols;
  readonly reached: ReachedNames;
}

export function analyseScript(script: LoadedScript, catalogue: Catalogue): Analysis {
  const symbols = new Symbols(script, catalogue);
  const entryPoints = catalogue.entryPoints.flatMap((name) => symbols.functions.get(name) ?? []);
  const { routines, names } = findReached(symbols, [...symbols.initialisers, ...entryPoints]);
  const paths = script.files.map(({ source }) => source.path);
  // With definitions missing, warnings about unknown names would only bury the error that matters.
  const check = checkNames(symbols, script.complete ? routines : [], paths[0]);
  const inTextOrder = (a: Diagnostic, b: Diagnostic): number =>
    paths.indexOf(a.file) - paths.indexOf(b.file) || a.line - b.line || a.column - b.column;
  const diagnostics = [...script.diagnostics, ...symbols.diagnostics, ...check.diagnostics].sort(inTextOrder);
  return { script, symbols, reached: names, diagnostics, reported: check.reported };
}

interface ExpressionAnalysis extends NameCheck {
  /** Undefined if there are errors. */
  readonly routine: Routine | undefined;
  readonly reached: ReachedNames;
}

const EXPRESSION = '(expression)';

/**
 * Checks a filter, watch or condition that may also use `locals`. It never meets the vendor's engine, so an unknown
 * name is an error and portability is of no concern.
 */
export function analyseExpression(text: string, symbols: Symbols, locals: readonly string[] = []): ExpressionAnalysis {
  const source = new SourceFile(EXPRESSION, text);
  const parsed = parseExpression(source);
  const routines = parsed.expression ? [symbols.expressionRoutine(EXPRESSION, source, parsed.expression, locals)] : [];
  const check = checkNames(symbols, routines, EXPRESSION);
  const diagnostics = [...parsed.diagnostics, ...check.diagnostics]
    .filter(({ severity }) => severity !== 'info')
    .map((diagnostic) => (diagnostic.code.startsWith('unknown-') ? asUnknownNameError(diagnostic, text) : diagnostic));
  return {
    routine: hasErrors(diagnostics) ? undefined : routines[0],
    reached: findReached(symbols, routines).names,
    reported: check.reported,
    diagnostics,
  };
}

function asUnknownNameError(warning: Diagnostic, text: string): Diagnostic {
  const { code, line, column, endColumn, suggestion } = warning;
  const name = text.split(/\r\n?|\n/)[line - 1].slice(column - 1, endColumn - 1);
  const hint = suggestion === undefined ? '' : ` Did you mean "${suggestion}"?`;
  return { ...warning, severity: 'error', message: `Unknown ${code.slice('unknown-'.length)} "${name}".${hint}` };
}
