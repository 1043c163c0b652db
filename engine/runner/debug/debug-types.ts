import type { EventRef } from '../../trace/vocabulary.ts';

export interface Breakpoint {
  file: string;
  /** On a line without a statement, it stands for the next line that has one. */
  line: number;
  /** An expression. The run stops only where it is true. */
  condition?: string;
}

/** How a halted run goes on. `event` runs to the first statement of the next event. */
export type Step = 'continue' | 'over' | 'into' | 'out' | 'event';

/** Where a debug run has stopped, before the statement of its innermost frame. */
export interface Halt {
  reason: 'entry' | 'breakpoint' | 'step' | 'interrupt' | 'error';
  /** The run-time error, or why the breakpoint's condition could not be worked out. */
  problem?: string;
  event?: EventRef;
  /** Innermost first. */
  frames: { name: string; file: string; line: number; column: number }[];
}

/** A value in words, cut down to what a person can look through. */
export interface ShownValue {
  name: string;
  text: string;
  kind: 'integer' | 'string' | 'raw' | 'list' | 'null' | 'note' | 'error';
  children?: ShownValue[];
}

export type Scopes = Record<'locals' | 'input' | 'output' | 'globals', ShownValue[]>;

/** What the owner of a debug run can ask of it. */
export interface DebugCalls {
  setBreakpoints(breakpoints: Breakpoint[]): void;
  /** Halts before the next statement. */
  interrupt(): void;
  /** This and `evaluate` give nothing unless the run is halted. `frame` counts from the innermost. */
  scopes(frame: number): Scopes | undefined;
  evaluate(expressions: string[], frame: number): ShownValue[] | undefined;
}
