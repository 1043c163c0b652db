import { existingFolders, existingPaths } from '../common/existing-paths.ts';
import { checkScript as checkFile } from '../vse/check-script.ts';
import type { LoadOptions, ScriptDiagnostic } from '../vse/run-types.ts';
import { resolveScripts } from '../vse/script-library.ts';

/** The one script that a file or a library name stands for. */
export function resolveScript(script: string): string {
  const paths = resolveScripts(script);
  if (paths.length > 1) throw new Error(`"${script}" stands for ${paths.length} scripts. Name one of them.`);
  return paths[0];
}

/** Compiles a script, given as a file or a library name, and runs nothing. */
export function checkScript(script: string, options: LoadOptions = {}): ScriptDiagnostic[] {
  return checkFile(resolveScript(script), withExistingPaths(options));
}

export function withExistingPaths<Options extends LoadOptions>(options: Options): Options {
  const { includeFolders, decoders } = options;
  return { ...options, includeFolders: existingFolders(includeFolders), decoders: existingPaths(decoders) };
}
