import type { Bindings, DebugFrame } from '../embedding.ts';
import { share } from '../values/store.ts';
import type { Value } from '../values/value.ts';
import type { RunState } from './run-state.ts';
import { ScriptError } from './script-error.ts';

interface Frame {
  site: number;
  /** In the order of the routine's `locals`. */
  readonly values: Value[];
}

/** The calls under way in a debug build. */
export class DebugStack {
  private readonly frames: Frame[] = [];
  private muted = false;

  constructor(
    private readonly state: RunState,
    private readonly bindings: Bindings,
  ) {}

  enter(site: number, values: Value[]): Value[] {
    const { size } = this.state.routineAt(site).locals;
    while (values.length < size) values.push(null);
    this.frames.push({ site, values });
    return values;
  }

  leave(): void {
    this.frames.pop();
  }

  reach(site: number, firstOnLine: boolean): void {
    this.frames.at(-1)!.site = site;
    if (!this.muted) this.bindings.onStatement?.(this.state.locate(site), this.frames.length, firstOnLine);
  }

  /** Every frame that is unwound calls this. Only in the innermost has the error no frames yet. */
  fail(thrown: unknown): void {
    const isNew = thrown instanceof ScriptError && thrown.frames.length === 0;
    if (isNew && !this.muted) this.bindings.onFailure?.(thrown.message);
  }

  /** Runs code for the debugger itself, which must not stop in it. */
  silently<T>(run: () => T): T {
    const { muted } = this;
    this.muted = true;
    try {
      return run();
    } finally {
      this.muted = muted;
    }
  }

  /** Counted from the innermost. */
  frame(index: number): Frame | undefined {
    return this.frames[this.frames.length - 1 - index];
  }

  describe(): DebugFrame[] {
    const described = this.frames.map(({ site, values }) => {
      const { name, locals } = this.state.routineAt(site);
      const named = [...locals].map((local, index) => [local, share(values[index])] as const);
      return { name, ...this.state.locate(site), locals: new Map(named) };
    });
    return described.reverse();
  }
}
