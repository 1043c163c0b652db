import { compileRoutine, type Compiled } from '../compiler/routine-emitter.ts';
import type { Bindings, DebugFrame, Instance } from '../embedding.ts';
import { analyseExpression } from '../syntax/analyse.ts';
import type { Routine } from '../syntax/symbols.ts';
import { fold } from '../values/fold.ts';
import { share } from '../values/store.ts';
import type { Value } from '../values/value.ts';
import { checkInspection } from './inspection.ts';
import { Linker, type Cell, type CheckedScript } from './linker.ts';
import { ScriptError } from './script-error.ts';

interface Expression {
  readonly routine: Routine;
  readonly run: Compiled<Value[]>;
  /** Known once it has been inspected. */
  callsAnything?: boolean;
}

export class ScriptInstance implements Instance {
  private readonly linker: Linker;
  /** By the routine whose locals they can use, then by their text. */
  private readonly expressions = new Map<Routine | undefined, Map<string, Expression>>();

  constructor(
    private readonly script: CheckedScript,
    private readonly bindings: Bindings,
  ) {
    this.linker = new Linker(script, bindings);
  }

  initialise(): void {
    const { script, linker } = this;
    const overridden = new Set<string>();
    for (const [name, value] of this.bindings.overrides ?? []) if (this.setGlobal(name, value)) overridden.add(name);
    for (const routine of script.symbols.initialisers) {
      const { name, value } = routine.node;
      if (overridden.has(name.text)) continue;
      const folded = fold(value!, script.constants);
      linker.global(name.text).value = folded === undefined ? compileRoutine(routine, linker, 'plain')(0) : folded;
    }
  }

  getFunction(name: string): ((...args: Value[]) => Value) | undefined {
    const routine = this.script.symbols.functions.get(name);
    if (routine === undefined) return undefined;
    if (routine.parameters.length > 0) return (...args) => this.linker.callWith(1, name, args);
    const slot = this.linker.scriptFunction(name);
    return () => slot.call(1);
  }

  getGlobal(name: string): Value | undefined {
    return this.script.symbols.globals.has(name) ? share(this.linker.global(name).value) : undefined;
  }

  setGlobal(name: string, value: Value): boolean {
    if (this.script.symbols.variable(name).kind !== 'global') return false;
    this.linker.global(name).value = value;
    return true;
  }

  outMember(name: string): Cell {
    return this.linker.out(name);
  }

  outMembers(): Map<string, Value> {
    const assigned = [...this.linker.outCells].filter(([, { value }]) => value !== null);
    return new Map(assigned.map(([name, { value }]) => [name, share(value)]));
  }

  warn(code: string, message: string): void {
    this.linker.state.warnOnceHere(code, message);
  }

  frames(): DebugFrame[] {
    return this.linker.stack.describe();
  }

  evaluate(expression: string, frameIndex = 0): Value {
    const { state, stack } = this.linker;
    const frame = stack.frame(frameIndex);
    const compiled = this.compiledExpression(expression, frame && state.routineAt(frame.site));
    const { site } = state;
    try {
      return stack.silently(() => compiled.run(0, frame?.values ?? []));
    } finally {
      state.site = site;
    }
  }

  inspect(expression: string, frameIndex = 0): Value {
    const { linker } = this;
    const frame = linker.stack.frame(frameIndex);
    const compiled = this.compiledExpression(expression, frame && linker.state.routineAt(frame.site));
    compiled.callsAnything ??= checkInspection(compiled.routine, this.script.symbols);
    const restore = compiled.callsAnything ? linker.checkpoint() : undefined;
    try {
      return this.evaluate(expression, frameIndex);
    } finally {
      restore?.();
    }
  }

  /** For an expression that has been checked against this instance's symbols. */
  bindExpression(routine: Routine): () => Value {
    const compiled = compileRoutine(routine, this.linker, 'plain');
    return () => compiled(0);
  }

  private compiledExpression(text: string, scope: Routine | undefined): Expression {
    const known = this.expressions.get(scope) ?? new Map<string, Expression>();
    this.expressions.set(scope, known);
    let compiled = known.get(text);
    if (compiled === undefined) {
      const { routine, diagnostics } = analyseExpression(text, this.script.symbols, [...(scope?.locals ?? [])]);
      if (routine === undefined) {
        const { message, code } = diagnostics.find(({ severity }) => severity === 'error')!;
        throw new ScriptError(message, code);
      }
      known.set(text, (compiled = { routine, run: compileRoutine<Value[]>(routine, this.linker, 'in-frame') }));
    }
    return compiled;
  }
}
