import type { EventContext } from '../builtins/implementation.ts';

export const LARGEST_INTEGER = 2 ** 31 - 1;

/** Wrapping would make a long suspend look short, so a duration that no integer holds becomes the largest one. */
export function integerDuration(context: EventContext, nanoseconds: number): number {
  if (nanoseconds <= LARGEST_INTEGER) return nanoseconds | 0;
  const message = `A duration of ${nanoseconds} ns does not fit into an integer and reads as ${LARGEST_INTEGER}.`;
  context.warn('duration-clamped', message);
  return LARGEST_INTEGER;
}
