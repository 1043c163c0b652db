export const isLongMode = process.env.BUSPROOF_FUZZ === 'long';

/**
 * Parameters for `fc.assert`. By default the seed is fixed, so a run can be repeated. `BUSPROOF_FUZZ=long` makes fifty
 * times the runs from a new seed, which a failure prints and `BUSPROOF_SEED` sets.
 */
export function fuzzRuns(quickRuns: number): { numRuns: number; seed: number } {
  return {
    numRuns: isLongMode ? quickRuns * 50 : quickRuns,
    seed: Number(process.env.BUSPROOF_SEED ?? (isLongMode ? Date.now() : 1)),
  };
}
