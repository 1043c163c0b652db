import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{engine,electron,renderer,vfscripts,build}/**/*.test.{ts,tsx}'],
    globalSetup: 'build/vitest-setup.mjs',
    // Generous, because a time limit here only catches a hang; speed is the benchmarks' subject.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
