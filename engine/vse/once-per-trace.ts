import type { Trace } from '../trace/trace.ts';

/** Shares what `study` finds among all runs over a trace. A trace that has grown since is studied again. */
export function oncePerTrace<Result>(study: (trace: Trace) => Result): (trace: Trace) => Result {
  const results = new WeakMap<Trace, { size: number; result: Result }>();
  return (trace) => {
    const size = trace.packets.count + trace.transactions.count;
    const known = results.get(trace);
    if (known?.size === size) return known.result;
    const result = study(trace);
    results.set(trace, { size, result });
    return result;
  };
}
