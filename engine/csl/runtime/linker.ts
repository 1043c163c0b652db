import { compileRoutine, type Compiled } from '../compiler/routine-emitter.ts';
import type { Bindings, Builtin, MemberReader } from '../embedding.ts';
import type { Problem } from '../syntax/diagnostic.ts';
import { LIMITS } from '../syntax/limits.ts';
import { displayName, nameProblem, unknownFunctionProblem, unsupportedProblem } from '../syntax/name-problems.ts';
import { spelledName } from '../syntax/reach.ts';
import type { Routine, Symbols } from '../syntax/symbols.ts';
import type { ArithmeticOperator, Member, OrderOperator, Variable } from '../syntax/tree.ts';
import type { ConstantLookup } from '../values/fold.ts';
import { ListIterator } from '../values/list-iterator.ts';
import { isGrownFrom, OPERATIONS } from '../values/operators.ts';
import { share } from '../values/store.ts';
import { List, type Value } from '../values/value.ts';
import { BitCursor } from './bit-cursor.ts';
import { DebugStack } from './debug-stack.ts';
import { createPrimitives } from './primitives.ts';
import { RunState } from './run-state.ts';
import { limitExceeded } from './script-error.ts';

/** A script without errors, as all its runs share it. */
export interface CheckedScript {
  readonly symbols: Symbols;
  readonly constants: ConstantLookup;
  /** The names that the compiler has already warned about. */
  readonly reported: ReadonlySet<string>;
  readonly debug: boolean;
}

const BULK_PRIMITIVES = ['Array', 'Map', 'Format', 'FormatEx', 'Trace'];

export class Cell {
  value: Value = null;
}

function cached<T>(cache: Map<string, T>, key: string, make: () => T): T {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}

function padded(values: readonly Value[], length: number): Value[] {
  return Array.from({ length }, (_, index) => values[index] ?? null);
}

/** What each name stands for in one run. Generated code is bound to these things and can reach no others. */
export class Linker {
  readonly state: RunState;
  readonly stack: DebugStack;
  readonly outCells = new Map<string, Cell>();
  private readonly globalCells = new Map<string, Cell>();
  private readonly functions = new Map<string, { call: Compiled }>();
  private readonly builtins: Map<string, Builtin>;
  private readonly readers = new Map<string, MemberReader>();
  private readonly operations = new Map<string, Builtin>();
  private readonly iterators = new Map<string, ListIterator>();
  private readonly bitCursor = new BitCursor((copy) => this.state.charge(null, copy));

  constructor(
    readonly script: CheckedScript,
    private readonly bindings: Bindings,
  ) {
    this.state = new RunState(bindings);
    this.stack = new DebugStack(this.state, bindings);
    this.builtins = new Map(Object.entries(createPrimitives(this.bitCursor, (text) => bindings.onTrace?.(text))));
    for (const name of BULK_PRIMITIVES) {
      const primitive = this.builtins.get(name)!;
      this.builtins.set(name, (...args) => this.state.charge(args[0], primitive(...args)));
    }
    this.builtins.set('Resolve', (name) => this.resolve(name));
  }

  /** Gives a function that puts the globals, the list iterators and the bit cursor back as they are now. */
  checkpoint(): () => void {
    for (const name of this.script.symbols.globals.keys()) share(this.global(name).value);
    const parts: object[] = [...this.globalCells.values(), ...this.iterators.values(), this.bitCursor];
    const saved = parts.map((part) => ({ ...part }));
    return () => parts.forEach((part, index) => Object.assign(part, saved[index]));
  }

  global(name: string): Cell {
    return cached(this.globalCells, name, () => new Cell());
  }

  out(name: string): Cell {
    return cached(this.outCells, name, () => new Cell());
  }

  cellOf(node: Variable | Member): Cell | undefined {
    const { text } = node.name;
    if (node.kind === 'member') return node.context === 'out' ? this.out(text) : undefined;
    return this.script.symbols.globals.has(text) ? this.global(text) : undefined;
  }

  iterator(key: string): ListIterator {
    return cached(this.iterators, key, () => new ListIterator());
  }

  /** A function is compiled when it is first called, so the unused bulk of an include costs nothing. */
  scriptFunction(name: string): { call: Compiled } {
    return cached(this.functions, name, () => {
      const { symbols, debug } = this.script;
      const slot = {
        call: (depth: number, ...args: Value[]): Value => {
          slot.call = compileRoutine(symbols.functions.get(name)!, this, debug ? 'debug' : 'plain');
          return slot.call(depth, ...args);
        },
      };
      return slot;
    });
  }

  builtin(name: string): Builtin {
    return cached(this.builtins, name, () => {
      const { symbols } = this.script;
      const declaration = symbols.builtins.get(name);
      const shown = `${name}()`;
      if (declaration === undefined) return this.missing(shown, () => unknownFunctionProblem(name, symbols));
      const bound = declaration.unsupported === undefined ? this.bindings.bindFunction(name) : undefined;
      return bound ?? this.missing(shown, () => unsupportedProblem(shown, declaration.unsupported));
    });
  }

  /** For an `in.` member, or a name that has no value. */
  reader(node: Variable | Member, routine: Routine): MemberReader {
    const shown = displayName(node);
    return cached(this.readers, shown, () => {
      const { symbols } = this.script;
      const isKnown = nameProblem(node, routine, symbols, false) === undefined;
      const bound = isKnown ? this.bindings.bindMember(node.name.text) : undefined;
      return bound ?? this.missing(shown, () => nameProblem(node, routine, symbols) ?? unsupportedProblem(shown));
    });
  }

  /** An operator for operands of any type. */
  operation(operator: ArithmeticOperator | OrderOperator): Builtin {
    return cached(this.operations, operator, (): Builtin => {
      const operate = OPERATIONS[operator];
      const divides = operator === '/' || operator === '%';
      return (a, b) => {
        if (divides && b === 0 && typeof a === 'number') {
          this.state.warnOnceHere('division-by-zero', 'Division by zero gives null.');
        }
        const result = operate(share(a), share(b));
        if (!isGrownFrom(a, result)) return this.state.charge(a, result);
        this.state.charge(b, null);
        return result;
      };
    });
  }

  callWith(depth: number, name: string, args: readonly Value[]): Value {
    const { parameters } = this.script.symbols.functions.get(name)!;
    return this.scriptFunction(name).call(depth, ...padded(args, parameters.length));
  }

  callByName(depth: number, spelled: Value, given: Value): Value {
    if (typeof spelled !== 'string') return null;
    const { symbols } = this.script;
    const name = spelledName(spelled);
    const args = given instanceof List ? given.toArray() : given === null ? [] : [given];
    if (args.length > LIMITS.chainLength) throw limitExceeded('A call', LIMITS.chainLength, 'arguments');
    if (symbols.functions.has(name)) return this.callWith(depth, name, args);
    if (name === 'Call') return this.callByName(depth, args[0] ?? null, args[1] ?? null);
    const declaration = symbols.builtins.get(name);
    // An unknown name is not kept, since a script can make up any number of them.
    if (declaration === undefined) return this.missing(`${name}()`, () => unknownFunctionProblem(name, symbols))();
    const declared = declaration.parameters.filter(({ rest }) => !rest).length;
    return this.builtin(name)(...padded(args, Math.max(declared, args.length)));
  }

  resolve(spelled: Value, localNames: readonly string[] = [], localValues: readonly Value[] = []): Value {
    if (typeof spelled !== 'string') return null;
    const name = spelledName(spelled);
    if (localNames.includes(name)) return share(localValues[localNames.indexOf(name)]);
    const { symbols, constants } = this.script;
    if (symbols.globals.has(name)) return constants(name) ?? share(this.global(name).value);
    const feature = symbols.constants.get(name)?.unsupported;
    if (feature === undefined) return constants(name) ?? null;
    return this.missing(name, () => unsupportedProblem(name, feature))();
  }

  /** Stands in for a name that gives null, and says so once unless the compiler has. */
  private missing(shown: string, describe: () => Problem): () => null {
    if (this.script.reported.has(shown)) return () => null;
    return () => {
      this.state.warn(shown, describe);
      return null;
    };
  }
}
