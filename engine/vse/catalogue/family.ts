/** Related names, declared once. The compiler, the editor and docs/reference.md all derive from these. */
export interface Family {
  /** Its heading in the reference. */
  readonly title: string;
  readonly introduction?: string;
  /** The feature that we lack. Such a family has no implementation, and using one of its names warns. */
  readonly unsupported?: string;
  /** In `takes`, an optional parameter ends in `?`. */
  readonly functions?: Readonly<Record<string, { readonly takes: readonly string[]; readonly doc: string }>>;
  readonly constants?: Readonly<Record<string, { readonly value: number; readonly doc: string }>>;
  /** Members of `in`, each with its documentation. */
  readonly members?: Readonly<Record<string, string>>;
}
