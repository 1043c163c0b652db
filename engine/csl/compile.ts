/** The way in: script text to something that runs. */
import type { Catalogue } from './catalogue/declarations.ts';
import { foldConstants } from './compiler/constants.ts';
import { breakpointLines } from './compiler/stops.ts';
import type { Compilation, ExpressionCompilation } from './embedding.ts';
import { ScriptInstance } from './runtime/instance.ts';
import { analyseExpression, analyseScript } from './syntax/analyse.ts';
import { hasErrors } from './syntax/diagnostic.ts';
import { loadScript, type ScriptInput } from './syntax/load-script.ts';
import { Symbols } from './syntax/symbols.ts';

interface CompileOptions extends ScriptInput {
  readonly catalogue: Catalogue;
  /** Adds the statement hook and inspectable frames, at a cost in speed. */
  readonly debug?: boolean;
}

/** Never throws: a file that cannot be read is a diagnostic too. */
export function compileScript(options: CompileOptions): Compilation {
  const { script, symbols, reached, reported, diagnostics } = analyseScript(loadScript(options), options.catalogue);
  if (hasErrors(diagnostics)) return { program: undefined, diagnostics };
  const checked = { symbols, reported, constants: foldConstants(symbols), debug: options.debug ?? false };
  const variables = [...symbols.globals].filter(([, { node }]) => node.keyword !== 'const');
  return {
    diagnostics,
    program: {
      files: script.files.map(({ source }) => source.path),
      parsedFiles: script.files,
      functions: new Set(symbols.functions.keys()),
      globals: new Set(variables.map(([name]) => name)),
      reached,
      breakpointLines: (file) => breakpointLines(symbols, file),
      instantiate: (bindings) => new ScriptInstance(checked, bindings),
    },
  };
}

/** Compiles an expression over the catalogue's names alone, such as a filter. An unknown name is an error. */
export function compileExpression(text: string, catalogue: Catalogue): ExpressionCompilation {
  const symbols = new Symbols({ files: [], definitions: [] }, catalogue);
  const { routine, reached, reported, diagnostics } = analyseExpression(text, symbols);
  if (routine === undefined) return { expression: undefined, diagnostics };
  const checked = { symbols, reported, constants: foldConstants(symbols), debug: false };
  return {
    diagnostics,
    expression: { reached, bind: (bindings) => new ScriptInstance(checked, bindings).bindExpression(routine) },
  };
}
