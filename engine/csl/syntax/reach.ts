import type { Routine, Symbols } from './symbols.ts';
import type { Call } from './tree.ts';
import { walk } from './walk.ts';

/** The names used by the initialisers and by the functions that the entry points can reach. */
export interface ReachedNames {
  /** Both the script's own functions and built-in ones. A `Call` of a computed name reaches them all. */
  readonly functions: ReadonlySet<string>;
  /** Catalogue constants. */
  readonly constants: ReadonlySet<string>;
  readonly inMembers: ReadonlySet<string>;
  readonly outMembers: ReadonlySet<string>;
}

/** The name that a string given to `Call` or `Resolve` stands for. */
export function spelledName(text: string): string {
  return text.replaceAll(' ', '_');
}

function literalName({ args: [first] }: Call): string | undefined {
  return first?.kind === 'literal' && typeof first.value === 'string' ? spelledName(first.value) : undefined;
}

/** Follows calls from `roots`. `routines` holds only those that are called by a name written in the script. */
export function findReached(symbols: Symbols, roots: readonly Routine[]): { routines: Routine[]; names: ReachedNames } {
  const names = {
    functions: new Set<string>(),
    constants: new Set<string>(),
    inMembers: new Set<string>(),
    outMembers: new Set<string>(),
  };
  const routines = new Set(roots);
  let callsAnything = false;

  function reach(name: string): void {
    names.functions.add(name);
    const routine = symbols.functions.get(name);
    if (routine !== undefined) routines.add(routine);
  }

  function visit(routine: Routine): void {
    if (symbols.functions.has(routine.name)) names.functions.add(routine.name);
    walk(routine.body, (node) => {
      if (node.kind === 'member') names[`${node.context}Members`].add(node.name.text);
      if (node.kind === 'variable' && symbols.variable(node.name.text, routine).kind === 'catalogue') {
        names.constants.add(node.name.text);
      }
      if (node.kind !== 'call') return;
      reach(node.name.text);
      const named = literalName(node);
      if (node.name.text === 'Resolve' && named !== undefined && symbols.constants.has(named))
        names.constants.add(named);
      if (node.name.text !== 'Call') return;
      if (named === undefined) callsAnything = true;
      else reach(named);
    });
  }

  for (const routine of routines) visit(routine);
  const calledByName = [...routines];
  if (callsAnything) {
    symbols.functions.forEach(visit);
    for (const name of symbols.builtins.keys()) names.functions.add(name);
  }
  return { routines: calledByName, names };
}
