import { findReached } from '../syntax/reach.ts';
import type { Routine, Symbols } from '../syntax/symbols.ts';
import { walk } from '../syntax/walk.ts';
import { ScriptError } from './script-error.ts';

/**
 * Throws if an expression that is meant only to look at a run would change it in a way that cannot be taken back.
 * @returns whether it calls anything, and so may change globals, list iterators or the bit cursor
 */
export function checkInspection(routine: Routine, symbols: Symbols): boolean {
  const refuse = (message: string): never => {
    throw new ScriptError(`A watch or condition ${message}`, 'side-effect');
  };
  walk(routine.body, (node) => {
    if (node.kind === 'assignment') refuse('cannot assign. To compare, write "==".');
    if (node.kind === 'iteration' && node.operator !== 'more') refuse(`cannot move a list's iterator. Use an index.`);
  });
  const { functions } = findReached(symbols, [routine]).names;
  for (const name of functions) {
    walk(symbols.functions.get(name)?.body, (node) => {
      const root = node.kind === 'assignment' ? node.target.root : undefined;
      if (root?.kind === 'member') refuse(`cannot call ${name}(), which sets out.${root.name.text}.`);
    });
  }
  return functions.size > 0;
}
