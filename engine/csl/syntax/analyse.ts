import type { Catalogue } from '../catalogue/declarations.ts';
import type { Diagnostic } from './diagnostic.ts';
import type { LoadedScript } from './load-script.ts';
import { checkNames, type NameCheck } from './name-problems.ts';
import { findReached, type ReachedNames } from './reach.ts';
import { Symbols } from './symbols.ts';

/** All that is known about a script short of running it. The compiler and the editor share it. */
export interface Analysis extends NameCheck {
  readonly script: LoadedScript;
  readonly symbols: Symbols;
  readonly reached: ReachedNames;
}

export function analyseScript(script: LoadedScript, catalogue: Catalogue): Analysis {
  const symbols = new Symbols(script.definitions, catalogue);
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
