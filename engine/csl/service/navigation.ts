import type { Analysis } from '../syntax/analyse.ts';
import type { SourceLocation } from '../syntax/diagnostic.ts';
import type { Cursor } from './cursor.ts';
import {
  isBuiltIn,
  isSameSymbol,
  type Occurrence,
  occurrenceAt,
  occurrencesIn,
  occurrencesWithin,
} from './occurrences.ts';

/** The definition that takes effect; for a local, its first assignment; for an include, its file. */
export function definitionAt(cursor: Cursor): SourceLocation | undefined {
  const { script, symbols } = cursor.analysis;
  const found = occurrenceAt(cursor);
  if (!found) {
    const node = cursor.file.definitions.find(({ start, end }) => start <= cursor.offset && cursor.offset <= end);
    const path = node?.kind === 'include' ? script.includes.get(node) : undefined;
    return script.files.find(({ source }) => source.path === path)?.source.locate({ start: 0, end: 0 });
  }
  if (found.kind === 'function' || found.kind === 'global') {
    const defined = (found.kind === 'function' ? symbols.functions : symbols.globals).get(found.text);
    return defined?.source.locate(defined.node.name);
  }
  const first = usesIn(cursor.analysis, found).find(({ role }) => role !== 'read');
  return first?.source.locate(first);
}

function usesIn({ script, symbols }: Analysis, symbol: Occurrence): Occurrence[] {
  const candidates =
    symbol.kind === 'local'
      ? occurrencesWithin(symbol.within, symbol.source, symbols)
      : script.files.flatMap((file) => occurrencesIn(file, symbols));
  return candidates.filter((one) => isSameSymbol(one, symbol));
}

/** The scripts around the one at the cursor. */
export interface Neighbours {
  readonly scripts: readonly Analysis[];
  /** A file that every script may include, and that therefore ties no two together. It is never edited. */
  isShipped(path: string): boolean;
}

export interface Uses {
  readonly occurrences: readonly Occurrence[];
  /** The scripts that have a file in which they were found. */
  readonly scripts: readonly Analysis[];
}

/** A name in a shared include is the same name in every script that includes it, and so on through their includes. */
export function findUses(symbol: Occurrence, home: Analysis, neighbours: Neighbours): Uses {
  const scripts = new Set([home]);
  const occurrences = new Map<string, Occurrence>();
  for (const script of scripts) {
    const found = usesIn(script, symbol);
    for (const one of found) occurrences.set(`${one.start} ${one.source.path}`, one);
    const definitions = found.filter(({ role }) => role === 'definition');
    const isProvided =
      definitions.length === 0
        ? isBuiltIn(script, symbol.kind, symbol.text)
        : definitions.every(({ source }) => neighbours.isShipped(source.path));
    if (isProvided) continue;
    const shared = new Set(found.map(({ source }) => source.path).filter((path) => !neighbours.isShipped(path)));
    for (const other of neighbours.scripts) {
      if (other.script.files.some(({ source }) => shared.has(source.path))) scripts.add(other);
    }
  }
  return { occurrences: [...occurrences.values()], scripts: [...scripts] };
}

export function referencesAt(cursor: Cursor, neighbours: Neighbours): SourceLocation[] {
  const symbol = occurrenceAt(cursor);
  return symbol ? findUses(symbol, cursor.analysis, neighbours).occurrences.map((one) => one.source.locate(one)) : [];
}
