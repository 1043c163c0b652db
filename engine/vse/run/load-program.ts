import { resolve } from 'node:path';
import { compileScript } from '../../csl/compile.ts';
import type { Program } from '../../csl/embedding.ts';
import { fileResolver } from '../../csl/source/file-resolver.ts';
import { diagnose, type Diagnostic } from '../../csl/syntax/diagnostic.ts';
import type { SourceResolver } from '../../csl/syntax/load-script.ts';
import { SourceFile } from '../../csl/syntax/source-file.ts';
import { CATALOGUE } from '../catalogue/catalogue.ts';
import type { LoadOptions } from '../run-types.ts';
import { stockFolder } from '../stock-folder.ts';
import { BlindSpots } from './blind-spots.ts';
import { type DiagnosticLog, fromCompiler } from './diagnostics.ts';

export interface LoadedProgram extends Program {
  readonly blindSpots: BlindSpots;
}

export function scriptResolver({ includeFolders, unsavedTexts = {} }: LoadOptions): SourceResolver {
  const buffers = new Map(Object.entries(unsavedTexts));
  return fileResolver({ searchFolders: includeFolders, stockFolder: stockFolder(), buffers });
}

/** Undefined if the log has errors afterwards. */
export function loadProgram(
  path: string,
  options: LoadOptions,
  log: DiagnosticLog,
  debug = false,
): LoadedProgram | undefined {
  const file = resolve(path);
  const resolver = scriptResolver(options);
  const { program, diagnostics } = compileScript({ file, resolver, catalogue: CATALOGUE, debug });
  const loaded = program && { ...program, blindSpots: new BlindSpots(program) };
  for (const diagnostic of [...diagnostics, ...(loaded?.blindSpots.valuesNeverSeen() ?? [])]) {
    log.add(fromCompiler(diagnostic));
  }
  return log.hasErrors ? undefined : loaded;
}

export function missingProcessEvent(path: string): Diagnostic {
  const message = 'The script has no ProcessEvent() function, which every verification script needs.';
  return diagnose(
    new SourceFile(resolve(path), ''),
    { start: 0, end: 0 },
    { severity: 'error', code: 'no-entry', message },
  );
}
