/** Every limit of the language. docs/limits.md lists them. */
export const LIMITS = {
  /** Bytes in one script file. */
  fileSize: 4 * 2 ** 20,
  includeDepth: 64,
  /** Brackets, blocks and prefix operators inside one another. */
  nesting: 128,
  /** Operators in one unbracketed chain, branches of one `if` or `select`, and arguments of one call. */
  chainLength: 4096,
  callDepth: 1000,
  stringLength: 2 ** 24,
  listLength: 2 ** 24,
  rawLength: 2 ** 28,
  /** Lists inside lists, when a value is compared, printed or exported. */
  valueNesting: 256,
  /** Elements at all depths, when a value is compared, printed or exported. */
  valueElements: 2 ** 25,
  formatWidth: 65536,
  errorsPerFile: 100,
  /** Of each kind, such as the note on `//` comments. */
  notesPerFile: 100,
  warningsPerRun: 1000,
  /** The innermost calls that a run-time error lists. */
  framesPerError: 50,
} as const;
