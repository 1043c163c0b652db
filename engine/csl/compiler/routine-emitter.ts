import type { Linker } from '../runtime/linker.ts';
import { TURNS_BETWEEN_POLLS } from '../runtime/run-state.ts';
import { LIMITS } from '../syntax/limits.ts';
import type { Range } from '../syntax/source-file.ts';
import type { Routine } from '../syntax/symbols.ts';
import type { Block, Branch, Expression, Loop, Select, Statement } from '../syntax/tree.ts';
import { namesAssignedIn } from '../syntax/walk.ts';
import type { Value } from '../values/value.ts';
import type { Operand } from './code-writer.ts';
import { ExpressionEmitter } from './expression-emitter.ts';
import { ANY, INTEGER, LocalTypes, NULL, type StaticType } from './static-types.ts';
import { firstStops } from './stops.ts';

/**
 * How the compiled function takes the routine's parameters, after the call depth:
 * - `plain`: one by one;
 * - `debug`: likewise, and it keeps a frame and calls the statement hook;
 * - `in-frame`: as the array of an existing frame.
 */
type Convention = 'plain' | 'debug' | 'in-frame';

export type Compiled<Argument = Value> = (depth: number, ...args: Argument[]) => Value;

/** Where a statement leaves its value: that of the last one is the result of a function or of a `select` branch. */
interface Sink {
  readonly js: string;
  type: StaticType;
}

/** Types settle in two or three passes. Code that needs more than this is compiled without them. */
const MOST_PASSES = 8;

const unchanged = (value: Value): Value => value;

class RoutineEmitter extends ExpressionEmitter {
  /** Set in a debug build. */
  private readonly firstOnLine: ReadonlySet<Range> | undefined;

  constructor(
    routine: Routine,
    linker: Linker,
    types: LocalTypes,
    private readonly convention: Convention,
  ) {
    const framed = { plain: 0, debug: routine.locals.size, 'in-frame': routine.parameters.length }[convention];
    super(routine, linker, types, framed);
    if (convention === 'debug') this.firstOnLine = new Set(firstStops(routine).values());
    types.conditionally(() => {
      for (const name of routine.parameters) types.assign(name, ANY);
      const result = { js: this.code.temporary('null'), type: NULL };
      this.statement(routine.body, result);
      this.code.line(`return ${result.js};`);
    });
  }

  build<Argument>(): Compiled<Argument> {
    const { routine, state, convention, code } = this;
    const given = routine.parameters.map((_, index) => `v${index}`);
    const own = [...this.locals.values()].slice(Math.max(given.length, this.framed));
    const lazy = [...this.localIterators.values(), ...this.keptMembers.values()];
    const variables = [...own.map((js) => `let ${js} = null;`), ...lazy.map((js) => `let ${js};`)];
    const start = this.site(routine.body);
    const stack = code.bind(this.linker.stack);
    return code.build(['depth', ...(convention === 'in-frame' ? ['frame'] : given)], (body) =>
      [
        `let at = ${start}, turns = ${TURNS_BETWEEN_POLLS}; ${variables.join(' ')}`,
        convention === 'debug' ? `const frame = ${stack}.enter(${start}, [${given.join(', ')}]);` : '',
        'try {',
        // Without a call or a loop, code can neither recurse nor run for long.
        this.callsScriptCode ? `if (depth > ${LIMITS.callDepth} || --${state}.fuel < 0) ${state}.check(depth);` : '',
        body,
        '} catch (error) {',
        convention === 'debug' ? `${stack}.fail(error);` : '',
        `throw ${state}.unwind(error, at); }`,
        convention === 'debug' ? `finally { ${stack}.leave(); }` : '',
      ].join('\n'),
    );
  }

  protected select({ branches }: Select): Operand {
    const result = { js: this.code.temporary('null'), type: NULL };
    this.branches(branches, result, false);
    return result;
  }

  private stop(range: Range): void {
    if (this.firstOnLine === undefined) return;
    const hook = `${this.code.bind(this.linker.stack)}.reach(at, ${this.firstOnLine.has(range)})`;
    this.code.line(`${this.blaming(range, hook)};`);
  }

  private statement(node: Statement, sink?: Sink): void {
    const { code } = this;
    const mark = code.temporariesInUse;
    if (node.kind === 'block') this.block(node, sink);
    else if (node.kind === 'if') this.branches(node.branches, sink, true);
    else {
      this.stop(node);
      if (node.kind === 'loop') this.loop(node);
      else if (node.kind === 'expression') this.effect(node.expression, sink);
      else if (node.kind !== 'return') code.line(`break ${this.loops.at(-1)![node.kind]};`);
      else code.line(`return ${node.value === undefined ? 'null' : this.shared(this.value(node.value)).js};`);
    }
    code.temporariesInUse = mark;
  }

  private effect(node: Expression | undefined, sink?: Sink): void {
    if (node === undefined) return;
    const value = this.value(node.kind === 'assignment' && !sink ? { ...node, givesOldValue: false } : node);
    if (sink === undefined) return;
    this.code.line(`${sink.js} = ${this.shared(value).js};`);
    sink.type |= value.type;
  }

  private block({ statements }: Block, sink?: Sink): void {
    const last = statements.findLast((node) => node.kind !== 'block' || node.statements.length > 0);
    for (const node of statements) this.statement(node, node === last ? sink : undefined);
  }

  /** Written flat, with jumps to the end, so that a long chain does not nest. */
  private branches(branches: readonly Branch[], sink: Sink | undefined, stopsAtConditions: boolean): void {
    const { code, types } = this;
    const mark = code.temporariesInUse;
    const end = code.label();
    code.line(`${end}: {`);
    types.conditionally(() => {
      for (const { condition, body } of branches) {
        if (condition !== undefined && stopsAtConditions) this.stop(condition);
        code.line(condition === undefined ? '{' : `if (${this.condition(condition)}) {`);
        code.temporariesInUse = mark;
        types.conditionally(() => this.statement(body, sink));
        code.line(`break ${end}; }`);
      }
    });
    code.line('}');
  }

  private loop(node: Loop): void {
    const { code, types, state, calls } = this;
    const labels = { break: code.label(), continue: code.label() };
    this.effect(node.setup);
    // The inner loop is left for each poll.
    code.line(`${labels.break}: for (;;) {`);
    this.restateIntegers(node);
    code.line('for (;;) {');
    this.loops.push(labels);
    types.conditionally(() => {
      if (node.condition !== undefined) code.line(`if (!${this.condition(node.condition)}) break ${labels.break};`);
      code.line(`${labels.continue}: {`);
      types.conditionally(() => this.statement(node.body));
      code.line('}');
      this.stop(node);
      this.effect(node.advance);
    });
    this.loops.pop();
    // A loop without calls counts its turns in a register, which is faster than sharing the run's count.
    const due = this.calls === calls ? '(turns = (turns - 1) | 0) < 0' : `--${state}.fuel < 0`;
    code.line(`if (${due}) break; }`);
    code.line(`turns = ${TURNS_BETWEEN_POLLS}; ${this.blaming(node, `${state}.check(depth)`)}; }`);
  }

  /**
   * A loop that is optimised while it runs takes its variables for values of any type, and in Electron then allocates
   * for each integer beyond 31 bits. This changes no value, but from the next poll on they are known to be integers.
   */
  private restateIntegers(loop: Loop): void {
    const { code, types } = this;
    for (const name of namesAssignedIn(loop)) {
      const js = this.locals.get(name);
      if (js === undefined || !types.isAssigned(name) || !(types.read(name) & INTEGER)) continue;
      // While a call has never run, the optimiser assumes that its branch is not taken.
      code.line(`${js} = typeof ${js} === 'number' ? ${js} | 0 : ${code.bind(unchanged)}(${js});`);
    }
  }
}

export function compileRoutine<Argument = Value>(
  routine: Routine,
  linker: Linker,
  convention: Convention,
): Compiled<Argument> {
  const types = new LocalTypes();
  for (let pass = 1; ; pass++) {
    if (pass === MOST_PASSES) types.conditionally(() => routine.locals.forEach((name) => types.assign(name, ANY)));
    types.widened = false;
    const emitter = new RoutineEmitter(routine, linker, types, convention);
    if (!types.widened) return emitter.build();
  }
}
