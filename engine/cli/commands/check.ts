import { resolve } from 'node:path';
import { existingFolders } from '../../common/existing-paths.ts';
import { counted } from '../../common/number-text.ts';
import { checkScript } from '../../vse/check-script.ts';
import { resolveScripts, scriptName, ScriptNotFoundError } from '../../vse/script-library.ts';
import { decodersUnder } from '../decoder-files.ts';
import { ExitStatus } from '../exit-status.ts';
import { shortPath } from '../short-path.ts';
import { diagnosticText } from '../terminal/diagnostic-text.ts';
import { stdout } from '../terminal/streams.ts';

interface CheckOptions {
  include?: string[];
  strict?: boolean;
  json?: boolean;
}

export function check(wanted: string[], options: CheckOptions): ExitStatus {
  const loadOptions = { includeFolders: existingFolders(options.include), strict: options.strict };
  const scripts = wanted
    .flatMap((one) => filesOf(one))
    .map((path) => ({ script: scriptName(path), scriptPath: path, diagnostics: checkScript(path, loadOptions) }));
  // A fault in a shared include is one fault.
  const distinct = new Map(scripts.flatMap((one) => one.diagnostics).map((one) => [JSON.stringify(one), one]));
  const diagnostics = [...distinct.values()];
  const count = (severity: string): number => diagnostics.filter((one) => one.severity === severity).length;

  if (options.json) stdout.post(`${JSON.stringify({ scripts }, null, 2)}\n`);
  else {
    const asTyped = (path: string): string => wanted.find((one) => resolve(one) === path) ?? shortPath(path);
    for (const diagnostic of diagnostics) stdout.post(diagnosticText(diagnostic, 0, asTyped));
    const found = ['error', 'warning'].filter((one) => count(one) > 0).map((one) => counted(count(one), one));
    stdout.post(`Checked ${counted(scripts.length, 'script')}: ${found.join(', ') || 'no problems'}.\n`);
  }
  return count('error') > 0 ? ExitStatus.Error : ExitStatus.Success;
}

/** A folder stands for its decoders too. */
function filesOf(wanted: string): string[] {
  if (wanted.trim() === '') throw new Error('A script was given an empty name.');
  const decoders = decodersUnder(wanted);
  try {
    return [...resolveScripts(wanted), ...decoders];
  } catch (error) {
    if (error instanceof ScriptNotFoundError && decoders.length > 0) return decoders;
    throw error;
  }
}
