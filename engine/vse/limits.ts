/** The limits of one run, besides those of the language. docs/limits.md lists them. */
export const RUN_LIMITS = {
  openFiles: 256,
  /** Different files written. */
  files: 100_000,
  /** Bytes in all files together. */
  fileBytes: 64 * 2 ** 30,
  timers: 1_000_000,
  /** Remarks and lines of Trace() among the diagnostics. The rest are counted. */
  notes: 1000,
} as const;
