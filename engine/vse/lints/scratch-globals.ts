/**
 * VSTools.inc makes `str` and `val` global, so two functions that each take one for a local share it. That matters only
 * if one of them gives it a value, calls the other, and then reads it.
 */
import type { Analysis } from '../../csl/syntax/analyse.ts';
import { diagnose, type Diagnostic } from '../../csl/syntax/diagnostic.ts';
import type { Routine } from '../../csl/syntax/symbols.ts';
import type { Call, Variable } from '../../csl/syntax/tree.ts';
import { children, type Node } from '../../csl/syntax/walk.ts';

/** Where the variable's value may have come from: the caller, this function, or a call that overwrote this function's. */
type Origin = 'caller' | 'own' | Call;
type Origins = ReadonlySet<Origin>;

interface Effect {
  /** It sets the variable afresh, or calls a function that does. One that only appends to it shares it on purpose. */
  overwrites: boolean;
  /** Each call that destroys a value, with a read that then misses it. */
  readonly losses: Map<Call, Variable>;
}

const UNREACHABLE: Origins = new Set();
/** Beyond this depth of calls, nothing is assumed. */
const DEEPEST_CALLS = 16;

const either = (...ways: Origins[]): Origins => new Set(ways.flatMap((way) => [...way]));

export function overwrittenScratchGlobals(analysis: Analysis): Diagnostic[] {
  const { script, symbols, reached } = analysis;
  const definitionsOf = (name: string): string[] =>
    script.definitions.flatMap(({ source, node }) =>
      node.kind === 'global' && node.name.text === name ? source.path : [],
    );
  const isScratch = (name: string): boolean =>
    symbols.globals.has(name) && definitionsOf(name).every((path) => /(^|[\\/])VSTools\.inc$/i.test(path));

  return ['str', 'val'].filter(isScratch).flatMap((name) => {
    const effects = new Effects(name, symbols.functions);
    const routines = [...symbols.functions.values()].filter((routine) => reached.functions.has(routine.name));
    return routines.flatMap(({ source, name: routineName }) =>
      Array.from(effects.of(routineName)?.losses ?? [], ([call, read]) => {
        const message =
          `${call.name.text}() overwrites "${name}", which line ${source.lineAt(read.start)} reads afterwards: ` +
          `"${name}" is a global of VSTools.inc, not a local. Use another name.`;
        return diagnose(source, call.name, { severity: 'warning', code: 'scratch-global', message });
      }),
    );
  });
}

/** What each function does to one global. */
class Effects {
  private readonly known = new Map<string, Effect>();
  private depth = 0;

  constructor(
    readonly variable: string,
    private readonly functions: ReadonlyMap<string, Routine>,
  ) {}

  /** A recursive call gets the effect as far as it has been worked out. */
  of(name: string): Effect | undefined {
    const routine = this.functions.get(name);
    if (!routine || this.known.has(name) || this.depth >= DEEPEST_CALLS) return this.known.get(name);
    const effect: Effect = { overwrites: false, losses: new Map() };
    this.known.set(name, effect);
    this.depth++;
    const flow = new Flow(this, effect, routine.parameters.includes(this.variable));
    const atEnd = flow.throughFunction(routine.body, new Set(['caller']));
    // What it leaves is there for the next event.
    if (name === 'ProcessEvent') flow.throughFunction(routine.body, atEnd);
    this.depth--;
    return effect;
  }
}

/** Follows the variable's value through one function, in the order in which its code runs. */
class Flow {
  private returns = UNREACHABLE;
  private jumps = UNREACHABLE;
  private loopDepth = 0;

  constructor(
    private readonly effects: Effects,
    private readonly effect: Effect,
    private readonly isHiddenByParameter: boolean,
  ) {}

  throughFunction(body: Node, before: Origins): Origins {
    return either(this.through(body, before), this.returns);
  }

  private isVariable(node: Node): node is Variable {
    return node.kind === 'variable' && node.name.text === this.effects.variable && !this.isHiddenByParameter;
  }

  private inOrder(nodes: readonly (Node | undefined)[], before: Origins): Origins {
    return nodes.reduce((origins, node) => this.through(node, origins), before);
  }

  private through(node: Node | undefined, before: Origins): Origins {
    if (node === undefined || before.size === 0) return before;
    switch (node.kind) {
      case 'variable':
        if (this.isVariable(node)) this.read(node, before);
        return before;
      case 'assignment': {
        const { target, operator, value } = node;
        const after = this.inOrder([...target.indexes, value], before);
        if (!this.isVariable(target.root)) return after;
        if (operator !== undefined || target.indexes.length > 0) this.read(target.root, after);
        else this.effect.overwrites ||= !this.mentionsVariable(value);
        return new Set(['own']);
      }
      case 'call': {
        const after = this.inOrder(node.args, before);
        if (!this.effects.of(node.name.text)?.overwrites) return after;
        this.effect.overwrites = true;
        return new Set([...after].map((origin) => (origin === 'own' ? node : origin)));
      }
      case 'if':
      case 'select': {
        let untaken = before;
        const taken = node.branches.map(({ condition, body }) =>
          this.through(body, (untaken = this.through(condition, untaken))),
        );
        return either(...taken, node.branches.some(({ condition }) => !condition) ? UNREACHABLE : untaken);
      }
      case 'loop':
        return this.loop(node, before);
      case 'return':
        this.returns = either(this.through(node.value, before), this.returns);
        return UNREACHABLE;
      case 'break':
      case 'continue':
        this.jumps = either(this.jumps, before);
        return UNREACHABLE;
      default:
        return this.inOrder(children(node), before);
    }
  }

  /** A second turn shows what one turn leaves for the next. Deep nests get one, or the work would double at each level. */
  private loop({ setup, condition, body, advance }: Extract<Node, { kind: 'loop' }>, before: Origins): Origins {
    const outerJumps = this.jumps;
    let origins = this.inOrder([setup, condition], before);
    for (let turns = ++this.loopDepth > 4 ? 1 : 2; turns > 0; turns--) {
      this.jumps = UNREACHABLE;
      const afterBody = either(this.through(body, origins), this.jumps);
      origins = either(origins, this.inOrder([advance, condition], afterBody));
    }
    this.loopDepth--;
    this.jumps = outerJumps;
    return origins;
  }

  private read(variable: Variable, origins: Origins): void {
    for (const origin of origins) {
      if (typeof origin === 'object' && !this.effect.losses.has(origin)) this.effect.losses.set(origin, variable);
    }
  }

  private mentionsVariable(node: Node | undefined): boolean {
    return (
      node !== undefined && (this.isVariable(node) || children(node).some((child) => this.mentionsVariable(child)))
    );
  }
}
