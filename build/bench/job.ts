import type { Inputs } from './inputs.ts';

export interface Target {
  text: string;
  isMet(value: number): boolean;
}

export interface Figure {
  name: string;
  value: number;
  unit: string;
  /** The measurements that the value comes from. */
  basis: string;
  target?: Target;
}

export interface Job {
  /** As given on the command line. */
  name: string;
  run(inputs: Inputs): Promise<Figure[]>;
}

export const atLeast = (bound: number): Target => ({ text: `at least ${bound}`, isMet: (value) => value >= bound });
export const atMost = (bound: number): Target => ({ text: `at most ${bound}`, isMet: (value) => value <= bound });

/** A quick wrong answer is worth nothing, so a difference ends the benchmark. */
export function requireSame(what: string, ours: unknown, theirs: unknown): void {
  if (String(ours) !== String(theirs) || String(ours) === '') {
    throw new Error(`${what}: the answers differ: "${ours}" against "${theirs}".`);
  }
}
