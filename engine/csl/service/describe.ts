/** What hover, completion and signature help say about a name. */
import type { Declaration, ParameterDeclaration } from '../catalogue/declarations.ts';
import { foldConstants } from '../compiler/constants.ts';
import type { Analysis } from '../syntax/analyse.ts';
import type { Located } from '../syntax/load-script.ts';
import type { FunctionDefinition, GlobalDefinition } from '../syntax/tree.ts';
import type { ConstantLookup } from '../values/fold.ts';
import { commentOn } from './comments.ts';
import type { Occurrence } from './occurrences.ts';

export interface Description {
  readonly name: string;
  readonly kind: 'function' | 'constant' | 'global' | 'local' | 'member';
  /** Such as `SetMarker(text, level?)` or `const PID_NAK = 90  # 0x5A`. */
  readonly declaration: string;
  readonly doc: string;
  /** Where the script or an include defines it. */
  readonly file?: string;
  readonly parameters?: readonly { readonly label: string; readonly doc?: string; readonly rest?: boolean }[];
  /** A constant's, if it is known without running. */
  readonly value?: number | string;
  readonly isUnsupported?: boolean;
}

const LONGEST_INITIALISER = 200;

function hexOf(value: number): string {
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(2, '0')}`;
}

function documented({ name, doc, unsupported }: Declaration): Pick<Description, 'name' | 'doc' | 'isUnsupported'> {
  if (unsupported === undefined) return { name, doc };
  return { name, doc: `Unsupported (${unsupported}). ${doc}`, isUnsupported: true };
}

function callable(name: string, declared: readonly ParameterDeclaration[]): Omit<Description, 'doc'> {
  const parameters = declared.map(({ name, doc, optional, rest }) => {
    return { label: rest ? `...${name}` : optional ? `${name}?` : name, doc, rest };
  });
  return {
    name,
    kind: 'function',
    declaration: `${name}(${parameters.map(({ label }) => label).join(', ')})`,
    parameters,
  };
}

export class Describer {
  private readonly valueOf: ConstantLookup;

  constructor(private readonly analysis: Analysis) {
    this.valueOf = foldConstants(analysis.symbols);
  }

  /** Undefined for a name that means nothing. */
  describe(kind: Occurrence['kind'], name: string): Description | undefined {
    if (kind === 'function') return this.function(name);
    if (kind === 'global') return this.global(name);
    if (kind === 'local') return { name, kind, declaration: name, doc: 'A local of this function.' };
    const declared = this.analysis.symbols.members[kind].get(name);
    const member = { kind: 'member', declaration: `${kind}.${name}` } as const;
    if (declared) return { ...member, ...documented(declared) };
    return kind === 'out' ? { ...member, name, doc: 'A member that this script made.' } : undefined;
  }

  private function(name: string): Description | undefined {
    const { functions, builtins } = this.analysis.symbols;
    const [own, builtin] = [functions.get(name), builtins.get(name)];
    if (!own) return builtin && { ...callable(name, builtin.parameters), ...documented(builtin) };
    const parameters = own.parameters.map((parameter) => ({ name: parameter }));
    return { ...callable(name, parameters), ...this.origin(own) };
  }

  private global(name: string): Description | undefined {
    const meaning = this.analysis.symbols.variable(name);
    if (meaning.kind === 'catalogue') return { ...this.constant(name, 'null'), ...documented(meaning.declaration) };
    if (!('definition' in meaning)) return undefined;
    const { source, node } = meaning.definition;
    const written = node.value ? source.text.slice(node.value.start, node.value.end) : '';
    const shown = written.length > LONGEST_INITIALISER ? `${written.slice(0, LONGEST_INITIALISER)} …` : written;
    const origin = this.origin(meaning.definition);
    if (meaning.kind === 'constant') return { ...this.constant(name, shown), ...origin };
    return { name, kind: 'global', declaration: `${node.keyword} ${name}${shown && ` = ${shown}`}`, ...origin };
  }

  private constant(name: string, asWritten: string): Omit<Description, 'doc'> {
    const folded = this.valueOf(name);
    const value = typeof folded === 'object' ? undefined : folded;
    const shown = typeof value === 'number' ? `${value}  # ${hexOf(value)}` : (JSON.stringify(value) ?? asWritten);
    return { name, kind: 'constant', declaration: `const ${name} = ${shown}`, value };
  }

  private origin({ source, node }: Located<FunctionDefinition | GlobalDefinition>): { doc: string; file: string } {
    const file = this.analysis.script.files.find((one) => one.source === source)!;
    return { doc: commentOn(file, node), file: source.path };
  }
}
