export const NS_PER_UNIT: Readonly<Record<string, number>> = {
  sec: 1e9,
  s: 1e9,
  ms: 1e6,
  us: 1e3,
  ns: 1,
  ps: 1e-3,
  fs: 1e-6,
};
