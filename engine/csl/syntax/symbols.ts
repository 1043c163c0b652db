import type { Catalogue, ConstantDeclaration, Declaration, FunctionDeclaration } from '../catalogue/declarations.ts';
import { PRIMITIVES } from '../catalogue/primitives.ts';
import { diagnose, type Diagnostic } from './diagnostic.ts';
import type { LoadedScript, Located } from './load-script.ts';
import type { SourceFile } from './source-file.ts';
import type { Expression, FunctionDefinition, GlobalDefinition, Name, Statement } from './tree.ts';
import { namesAssignedIn, type Node } from './walk.ts';

/** Code with locals of its own: a function, an initialiser or a lone expression. */
export interface Routine {
  readonly name: string;
  readonly source: SourceFile;
  readonly parameters: readonly string[];
  readonly body: Statement;
  /** The parameters come first. */
  readonly locals: ReadonlySet<string>;
  /** A syntax error may have hidden some assignments. */
  readonly damaged: boolean;
}

type VariableMeaning =
  | { readonly kind: 'local' | 'unknown' }
  | { readonly kind: 'global' | 'constant'; readonly definition: Located<GlobalDefinition> }
  | { readonly kind: 'catalogue'; readonly declaration: ConstantDeclaration };

function byName<T extends Declaration>(declarations: readonly T[]): Map<string, T> {
  return new Map(declarations.map((declaration) => [declaration.name, declaration]));
}

/** What each name of a loaded script means. The script's own definitions hide the catalogue's. */
export class Symbols {
  /** The first definition of each global and constant. */
  readonly globals = new Map<string, Located<GlobalDefinition>>();
  /** The last definition of each function. */
  readonly functions = new Map<string, Routine & Located<FunctionDefinition>>();
  /** The initialisers that take effect, in text order. */
  readonly initialisers: (Routine & Located<GlobalDefinition>)[] = [];
  readonly builtins: ReadonlyMap<string, FunctionDeclaration>;
  readonly constants: ReadonlyMap<string, ConstantDeclaration>;
  readonly members: Readonly<Record<'in' | 'out', ReadonlyMap<string, Declaration>>>;
  /** Warnings about names defined twice. */
  readonly diagnostics: Diagnostic[] = [];

  constructor(
    { files, definitions }: Pick<LoadedScript, 'files' | 'definitions'>,
    readonly catalogue: Catalogue,
  ) {
    this.builtins = byName<FunctionDeclaration>([...catalogue.functions, ...PRIMITIVES]);
    this.constants = byName(catalogue.constants);
    this.members = { in: byName(catalogue.inMembers), out: byName(catalogue.outMembers) };
    for (const { source, node } of definitions) {
      if (node.kind === 'global' && !this.globals.has(node.name.text))
        this.globals.set(node.name.text, { source, node });
    }
    for (const { source, node } of definitions) {
      if (node.kind === 'global') this.defineGlobal(source, node);
      else this.defineFunction(source, node, files[0].source);
    }
  }

  variable(name: string, routine?: Routine): VariableMeaning {
    if (routine?.locals.has(name)) return { kind: 'local' };
    const definition = this.globals.get(name);
    if (definition !== undefined)
      return { kind: definition.node.keyword === 'const' ? 'constant' : 'global', definition };
    const declaration = this.constants.get(name);
    return declaration === undefined ? { kind: 'unknown' } : { kind: 'catalogue', declaration };
  }

  /** Wraps an expression as a routine that gives its value. */
  expressionRoutine(
    name: string,
    source: SourceFile,
    expression: Expression,
    parameters: readonly string[] = [],
  ): Routine {
    const body: Statement = { kind: 'expression', expression, start: expression.start, end: expression.end };
    return { name, source, parameters, body, locals: this.localsOf(parameters, expression), damaged: false };
  }

  /** The parameters, then the names that the code assigns and that are neither globals nor constants. */
  localsOf(parameters: readonly string[], code: Node | undefined): Set<string> {
    const assigned = code === undefined ? [] : [...namesAssignedIn(code)];
    return new Set([...parameters, ...assigned.filter((name) => this.variable(name).kind === 'unknown')]);
  }

  private defineGlobal(source: SourceFile, node: GlobalDefinition): void {
    const first = this.globals.get(node.name.text)!;
    if (node.value === undefined) return;
    if (first.node === node || (first.node.keyword !== 'const' && node.keyword === 'set')) {
      this.initialisers.push({ ...this.expressionRoutine('(globals)', source, node.value), node });
    } else if (textOf(first) !== textOf({ source, node })) {
      this.warnOfRedefinition(source, node.name, first, 'The first definition stays.');
    }
  }

  private defineFunction(source: SourceFile, node: FunctionDefinition, script: SourceFile): void {
    const { name, body, damaged } = node;
    const earlier = this.functions.get(name.text);
    // Replacing a function of an include is a way to customise it. Any other replacement is a slip.
    if (earlier?.source === source) this.warnOfRedefinition(source, name, earlier, 'This definition replaces it.');
    else if (earlier?.source === script) {
      this.warnOfRedefinition(script, earlier.node.name, { source, node }, 'That one comes later and replaces this.');
    }
    const parameters = node.parameters.map(({ text }) => text);
    const locals = this.localsOf(parameters, body);
    this.functions.set(name.text, { name: name.text, source, parameters, body, locals, damaged, node });
  }

  private warnOfRedefinition(source: SourceFile, name: Name, other: Located<{ name: Name }>, outcome: string): void {
    const line = other.source.lineAt(other.node.name.start);
    const place = other.source === source ? `line ${line}` : `line ${line} of ${other.source.path}`;
    const message = `"${name.text}" is also defined on ${place}. ${outcome}`;
    this.diagnostics.push(diagnose(source, name, { severity: 'warning', code: 'redefinition', message }));
  }
}

function textOf({ source, node }: Located<GlobalDefinition>): string {
  return source.text.slice(node.start, node.end).replace(/\s+/g, ' ');
}
