/** The synthesizer counts time in nanoseconds. */
export const MICROSECOND = 1_000;
export const MILLISECOND = 1_000_000;
