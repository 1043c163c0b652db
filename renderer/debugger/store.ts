import { create } from 'zustand';
import type { RunSummary } from '../../electron/runs/contract.ts';
import type { Breakpoint, Halt, Scopes, ShownValue } from '../../engine/runner/debug/debug-types.ts';

interface Debugger {
  breakpoints: Breakpoint[];
  watches: string[];
  /** The debug run under way. There is one at a time. */
  run?: RunSummary;
  /** The latest. Like the values below, it stays on show while the script runs on, so that a step does not flicker. */
  halt?: Halt;
  isHalted: boolean;
  /** The frame being looked at, counted from the innermost. */
  frame: number;
  scopes?: Scopes;
  watchValues: ShownValue[];
  /** The breakpoint whose condition is being edited. It need not exist yet. */
  editing?: Breakpoint;
}

export const useDebugger = create<Debugger>(() => ({
  breakpoints: [],
  watches: [],
  isHalted: false,
  frame: 0,
  watchValues: [],
}));
