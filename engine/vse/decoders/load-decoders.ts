/** Finds and compiles `.dec` files. */
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { orUndefined } from '../../common/errors.ts';
import { realPathOf, statsOf } from '../../common/file-identity.ts';
import { compileScript } from '../../csl/compile.ts';
import { ScriptError } from '../../csl/runtime/script-error.ts';
import { DECODER_CATALOGUE, isDecoderFile } from '../catalogue/decoder-modules.ts';
import type { LoadOptions, ScriptDiagnostic } from '../run-types.ts';
import { scriptResolver } from '../run/load-program.ts';
import { stockFolder } from '../stock-folder.ts';
import { DecoderTargetError } from './decoder-target.ts';
import { type DecoderHooks, UserDecoder } from './user-decoder.ts';

const DEEPEST_FOLDER = 8;

/** In order of precedence: those asked for, those beside the script and in the include folders, the shipped ones. */
export function findDecoders({ decoders = [], includeFolders = [] }: LoadOptions, scriptPath?: string): string[] {
  const nearby = [...(scriptPath === undefined ? [] : [dirname(scriptPath)]), ...includeFolders];
  const paths = [
    ...decoders.flatMap((path) => (statsOf(path)?.isDirectory() ? decodersIn(path, DEEPEST_FOLDER) : [path])),
    ...nearby.flatMap((folder) => decodersIn(folder, 0)),
    ...decodersIn(join(stockFolder(), 'decoders'), DEEPEST_FOLDER),
  ];
  return [...new Set(paths.map(realPathOf))];
}

/** Links to folders are not followed, so the walk cannot go round in circles. */
function decodersIn(folder: string, depth: number): string[] {
  const entries = orUndefined(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return depth > 0 ? decodersIn(path, depth - 1) : [];
      return isDecoderFile(path) ? [path] : [];
    });
}

/** There is no decoder if there is an error among the diagnostics. */
export function loadDecoder(
  path: string,
  options: LoadOptions,
  hooks: DecoderHooks,
): { decoder?: UserDecoder; diagnostics: ScriptDiagnostic[] } {
  const resolver = scriptResolver(options);
  const { program, diagnostics } = compileScript({ file: path, resolver, catalogue: DECODER_CATALOGUE });
  const failure = (problem: Omit<ScriptDiagnostic, 'severity'>): { diagnostics: ScriptDiagnostic[] } => ({
    diagnostics: [...diagnostics, { severity: 'error', file: path, line: 1, column: 1, ...problem }],
  });
  if (!program) return { diagnostics: [...diagnostics] };
  if (!DECODER_CATALOGUE.entryPoints.some((name) => program.functions.has(name))) {
    return failure({ message: 'A decoder needs a ProcessData function.' });
  }
  try {
    return { decoder: new UserDecoder(path, program, hooks), diagnostics: [...diagnostics] };
  } catch (error) {
    if (!(error instanceof ScriptError || error instanceof DecoderTargetError)) throw error;
    return failure(problemOf(error));
  }
}

export function problemOf(error: Error): Omit<ScriptDiagnostic, 'severity'> {
  const frame = error instanceof ScriptError ? error.frames.at(0) : undefined;
  return { message: error.message, ...(frame && { file: frame.file, line: frame.line, column: frame.column }) };
}

/** Compiles a decoder and evaluates its globals, which must say what it is for. */
export function checkDecoder(path: string, options: LoadOptions = {}): ScriptDiagnostic[] {
  const warnings: ScriptDiagnostic[] = [];
  const { diagnostics } = loadDecoder(path, options, { onWarning: (warning) => warnings.push(warning) });
  return [...diagnostics, ...warnings].map((one) =>
    options.strict && one.severity === 'warning' ? { ...one, severity: 'error' } : one,
  );
}
