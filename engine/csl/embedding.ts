import type { StackFrame } from './runtime/script-error.ts';
import type { Diagnostic, SourceLocation } from './syntax/diagnostic.ts';
import type { ReachedNames } from './syntax/reach.ts';
import type { ParsedFile } from './syntax/tree.ts';
import type { Value } from './values/value.ts';

export type { ReachedNames };

/** Gets at least as many arguments as it declares, the missing ones as null. May throw `ScriptError`. */
export type Builtin = (...args: Value[]) => Value;

/**
 * Called directly to read `in.Name`, so it should be small and keep any list or raw that it makes. Its value must not
 * change while script code is under way: a loop asks only once.
 */
export type MemberReader = () => Value;

/** What one run supplies. Whatever a callback throws, other than `ScriptError`, reaches the embedder unchanged. */
export interface Bindings {
  /** Asked once for each catalogue function, when code that uses it first runs. Undefined makes the name unsupported. */
  bindFunction(name: string): Builtin | undefined;
  /** Likewise for each `in.` member. Undefined makes the name unsupported. */
  bindMember(name: string): MemberReader | undefined;
  /** Run-time warnings, each once. They do not repeat the compiler's. */
  onWarning?(warning: Diagnostic): void;
  /** The output of `Trace()`. */
  onTrace?(text: string): void;
  /** Called about every thousand loop turns or calls, and after each step on a huge value. Throw from it to stop the script. */
  poll?(): void;
  /** Values that replace the initialisers of globals. Later initialisers see them. */
  overrides?: ReadonlyMap<string, Value>;
  /**
   * Called before each statement of a debug build. It may block, and use the instance's `frames` and `evaluate`.
   * `depth` counts the frames. A breakpoint should heed only the statement that is `firstOnLine`.
   */
  onStatement?(location: SourceLocation, depth: number, firstOnLine: boolean): void;
  /** Called in a debug build on a run-time error, while its frames still stand. It may block as `onStatement` may. */
  onFailure?(message: string): void;
}

export interface Program {
  /** The script and its includes. */
  readonly files: readonly string[];
  /** Their syntax trees, in the same order. */
  readonly parsedFiles: readonly ParsedFile[];
  /** The functions that the script defines. */
  readonly functions: ReadonlySet<string>;
  /** The names defined by `set` and `extern`. */
  readonly globals: ReadonlySet<string>;
  readonly reached: ReachedNames;
  /** The lines of a file on which `onStatement` can fire, in order. */
  breakpointLines(file: string): number[];
  /** Fresh globals, all null until `initialise` is called. Runs no script code. */
  instantiate(bindings: Bindings): Instance;
}

export interface DebugFrame extends StackFrame {
  readonly locals: ReadonlyMap<string, Value>;
}

/** One run of a program. Whatever runs script code may throw `ScriptError`. */
export interface Instance {
  /** Evaluates the initialisers of globals and constants, in text order. */
  initialise(): void;
  /** A script function, to be looked up once and then called directly. */
  getFunction(name: string): ((...args: Value[]) => Value) | undefined;
  /** A global or one of the script's constants. */
  getGlobal(name: string): Value | undefined;
  /** False if the script has no such global. */
  setGlobal(name: string, value: Value): boolean;
  /** The cell that holds `out.Name`: take it once, then read or write `value`. */
  outMember(name: string): { value: Value };
  outMembers(): Map<string, Value>;
  /** For built-ins and member readers: warns at the place in the script that called them, once for each place. */
  warn(code: string, message: string): void;
  /** The call stack, innermost first. Empty unless this is a debug build. */
  frames(): DebugFrame[];
  /**
   * Evaluates an expression over the globals, and over the locals of `frames()[frame]` if there is one. The compiled
   * form is kept, so a breakpoint's condition is cheap. A syntax error or an unknown name throws `ScriptError`.
   */
  evaluate(expression: string, frame?: number): Value;
  /** Like `evaluate`, but it leaves the script's variables and bit cursor as they were, or refuses the expression. */
  inspect(expression: string, frame?: number): Value;
}

export interface Compilation {
  /** Undefined if there are errors. */
  readonly program: Program | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export interface ExpressionCompilation {
  /** Undefined if there are errors. */
  readonly expression: { readonly reached: ReachedNames; bind(bindings: Bindings): () => Value } | undefined;
  readonly diagnostics: readonly Diagnostic[];
}
