import type { Range } from '../syntax/source-file.ts';
import type { Routine, Symbols } from '../syntax/symbols.ts';
import { walk, type Node } from '../syntax/walk.ts';

/** The places in a node, not counting its children, before which a debug build calls the statement hook. */
function stopsOf(node: Node): readonly Range[] {
  if (node.kind === 'if') return node.branches.flatMap(({ condition }) => condition ?? []);
  return ['expression', 'return', 'break', 'continue', 'loop'].includes(node.kind) ? [node] : [];
}

/** The first stop on each line that has one. */
export function firstStops({ source, body }: Pick<Routine, 'source' | 'body'>): Map<number, Range> {
  const first = new Map<number, Range>();
  walk(body, (node) => {
    for (const stop of stopsOf(node)) {
      const line = source.lineAt(stop.start);
      if (stop.start < (first.get(line)?.start ?? Infinity)) first.set(line, stop);
    }
  });
  return first;
}

export function breakpointLines(symbols: Symbols, file: string): number[] {
  const routines = [...symbols.functions.values()].filter(({ source }) => source.path === file);
  return [...new Set(routines.flatMap((routine) => [...firstStops(routine).keys()]))].sort((a, b) => a - b);
}
