/** A rename either keeps the meaning of every script that it touches, or is refused with the reason. */
import type { Analysis } from '../syntax/analyse.ts';
import type { SourceLocation } from '../syntax/diagnostic.ts';
import { LIST_WORDS } from '../syntax/expression-parser.ts';
import { KEYWORDS } from '../syntax/token-reader.ts';
import type { Cursor } from './cursor.ts';
import { findUses, type Neighbours, type Uses } from './navigation.ts';
import { isBuiltIn, type Occurrence, occurrenceAt, occurrencesIn } from './occurrences.ts';

export type Rename = { readonly locations: readonly SourceLocation[] } | { readonly refusal: string };

interface RenameOptions extends Neighbours {
  /** Globals that the embedder reads by name. */
  readonly fixedNames: RegExp;
}

const fileName = (path: string): string => path.replace(/^.*[\\/]/, '');

/** Without `newName`, it only tells whether the name can be changed at all. */
export function renameAt(cursor: Cursor, options: RenameOptions, newName?: string): Rename {
  const symbol = occurrenceAt(cursor);
  if (!symbol) return { refusal: 'There is no name here, or its statement has a syntax error.' };
  const uses = findUses(symbol, cursor.analysis, options);
  const refusal =
    whyFixed(symbol, uses, options) ??
    whyUncertain(symbol, uses) ??
    whyNotOnlyLocal(symbol, uses) ??
    (newName === undefined || newName === symbol.text ? undefined : whyUnsuitable(newName, symbol, uses, options));
  return refusal === undefined ? { locations: uses.occurrences.map((one) => one.source.locate(one)) } : { refusal };
}

function isUsedByEngine(
  { symbols }: Analysis,
  kind: Occurrence['kind'],
  name: string,
  options: RenameOptions,
): boolean {
  if (kind === 'function') return symbols.catalogue.entryPoints.includes(name);
  return kind === 'global' && options.fixedNames.test(name);
}

function whyFixed(
  { kind, text }: Occurrence,
  { occurrences, scripts }: Uses,
  options: RenameOptions,
): string | undefined {
  const isDefined = occurrences.some(({ role }) => role === 'definition');
  if (kind === 'in' || (!isDefined && isBuiltIn(scripts[0], kind, text))) return `"${text}" is built in.`;
  if (isUsedByEngine(scripts[0], kind, text, options)) return `The engine looks for the name "${text}".`;
  const shipped = occurrences.find(({ source }) => options.isShipped(source.path));
  return shipped && `"${text}" is in ${fileName(shipped.source.path)}, which ships with Busproof and is never changed.`;
}

function whyUncertain(symbol: Occurrence, { scripts }: Uses): string | undefined {
  const { start, end } = symbol.within;
  const couldHideUse = ({ file, line, column }: SourceLocation): boolean => {
    const offset = symbol.source.offsetAt(line, column);
    return symbol.kind !== 'local' || (file === symbol.source.path && start <= offset && offset <= end);
  };
  const error = scripts
    .flatMap(({ script }) => script.diagnostics)
    .find((one) => one.severity === 'error' && one.code !== 'missing-semicolon' && couldHideUse(one));
  return (
    error && `Fix the error on line ${error.line} of ${fileName(error.file)} first: it may hide a use of this name.`
  );
}

/** What an include assigns is a local only in the scripts that define no global of that name. */
function whyNotOnlyLocal({ kind, text }: Occurrence, { occurrences, scripts }: Uses): string | undefined {
  const isParameter = occurrences.some(({ role }) => role === 'definition');
  const other = kind === 'local' && !isParameter ? scripts.find(({ symbols }) => symbols.globals.has(text)) : undefined;
  const script = other && fileName(other.script.files[0].source.path);
  return script && `"${text}" is a global in ${script}, which also includes this file. Rename it there.`;
}

function whyUnsuitable(
  name: string,
  symbol: Occurrence,
  { scripts }: Uses,
  options: RenameOptions,
): string | undefined {
  if (!/^[A-Za-z_]\w*$/.test(name)) return 'A name holds only A-Z, a-z, digits and "_", and cannot start with a digit.';
  if (KEYWORDS.has(name) || LIST_WORDS.has(name) || name === 'break' || name === 'continue') {
    return `"${name}" is a reserved word.`;
  }
  const { kind, within } = symbol;
  // Assigning to a name changes the global if there is one, so a new global would swallow any local of that name.
  const clashes = (other: Occurrence): boolean =>
    other.kind === 'local'
      ? kind === 'global' || (kind === 'local' && other.within === within)
      : other.kind === (kind === 'local' ? 'global' : kind);
  for (const analysis of scripts) {
    if (isBuiltIn(analysis, kind, name) || isUsedByEngine(analysis, kind, name, options))
      return `"${name}" is built in.`;
    const all = analysis.script.files.flatMap((file) => occurrencesIn(file, analysis.symbols));
    const taken = all.find((other) => other.text === name && clashes(other));
    if (taken) {
      return `"${name}" is already used on line ${taken.source.lineAt(taken.start)} of ${fileName(taken.source.path)}.`;
    }
  }
  return undefined;
}
