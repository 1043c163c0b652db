/** A limit that has become text, such as `10ms`, is never exceeded, so its check would pass whatever happens. */
import { loadScript } from '../csl/syntax/load-script.ts';
import { foldGlobals } from '../csl/values/fold.ts';
import type { RunOutcome } from '../runner/runner-types.ts';
import { scriptResolver } from '../vse/run/load-program.ts';
import type { LoadOptions, PlainValue, ScriptDiagnostic } from '../vse/run-types.ts';

/** The globals that start as integers, with their values. */
export function integerGlobals(file: string, options: LoadOptions): Map<string, number> {
  const { definitions } = loadScript({ file, resolver: scriptResolver(options) });
  const globals = [...foldGlobals(definitions.map(({ node }) => node))];
  return new Map(globals.filter((entry): entry is [string, number] => typeof entry[1] === 'number'));
}

/** Scripts also use 0 for a value that is yet to come, of any type, so there a word may be meant. */
export function isMistakenForInteger(text: string, initial: number): boolean {
  return initial !== 0 || /^\s*([-+.\d]|$)/.test(text);
}

/** Adds a warning, or under `strict` an error, for each text that a client has put in the place of an integer. */
export function withTextsNoted(
  outcome: RunOutcome,
  assigned: Map<string, PlainValue>,
  file: string,
  options: LoadOptions,
): RunOutcome {
  const texts = [...assigned].filter((entry): entry is [string, string] => typeof entry[1] === 'string');
  if (texts.length === 0 || !outcome.hasStarted) return outcome;
  const integers = integerGlobals(file, options);
  const faults = texts
    .filter(([name, text]) => integers.has(name) && isMistakenForInteger(text, integers.get(name)!))
    .map(([name]): ScriptDiagnostic => ({
      severity: options.strict ? 'error' : 'warning',
      message: `${name} starts as an integer but was given text, and text is neither above nor below any number.`,
      file,
    }));
  const verdict = options.strict && faults.length > 0 ? 'ERROR' : outcome.verdict;
  return { ...outcome, verdict, diagnostics: [...faults, ...outcome.diagnostics] };
}
