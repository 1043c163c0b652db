import type { Symbols } from '../syntax/symbols.ts';
import { fold, type ConstantLookup } from '../values/fold.ts';
import type { Value } from '../values/value.ts';

/** Works out the constants that need no running: the catalogue's, and the script's that are built from others. */
export function foldConstants(symbols: Symbols): ConstantLookup {
  const folded = new Map<string, Value | undefined>();

  function lookUp(name: string): Value | undefined {
    const meaning = symbols.variable(name);
    if (meaning.kind !== 'catalogue') return folded.get(name);
    const { value, unsupported } = meaning.declaration;
    if (unsupported !== undefined) return undefined;
    return typeof value === 'number' ? value | 0 : value;
  }

  for (const { node } of symbols.initialisers) {
    if (node.keyword === 'const') folded.set(node.name.text, fold(node.value!, lookUp));
  }
  return lookUp;
}
