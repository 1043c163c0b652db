/** What the compiler, the editor and the reference page know about a name that scripts do not define themselves. */
export interface Declaration {
  readonly name: string;
  /** One line of documentation. */
  readonly doc: string;
  /** The feature that we lack, such as "Power Delivery". Using the name gives null and one warning. */
  readonly unsupported?: string;
}

export interface ParameterDeclaration {
  readonly name: string;
  readonly doc?: string;
  readonly optional?: boolean;
  /** Stands for any number of arguments. */
  readonly rest?: boolean;
}

export interface FunctionDeclaration extends Declaration {
  readonly parameters: readonly ParameterDeclaration[];
}

export interface ConstantDeclaration extends Declaration {
  /** A number is wrapped to 32 bits, so 0xFFFFFFFF may be written as such. Null only for an unsupported name. */
  readonly value: number | string | null;
}

/** A member of `in` or `out`, named without that prefix. */
type MemberDeclaration = Declaration;

/** The embedder's names. The language's own primitives are always present besides these. */
export interface Catalogue {
  readonly functions: readonly FunctionDeclaration[];
  readonly constants: readonly ConstantDeclaration[];
  readonly inMembers: readonly MemberDeclaration[];
  /** Members that the embedder reads. Scripts may create others. */
  readonly outMembers: readonly MemberDeclaration[];
  /** The script functions that the embedder calls. Code that these cannot reach raises no warnings. */
  readonly entryPoints: readonly string[];
}
