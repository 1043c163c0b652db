import { defineConfig } from 'vitest/config';
import { isLongMode } from './engine/testing/fuzz.ts';

export default defineConfig({
  test: {
    include: ['{engine,electron,renderer,vfscripts,build}/**/*.test.{ts,tsx}'],
    globalSetup: 'build/vitest-setup.mjs',
    // The default leaves a processor idle, and loads the whole engine again for each file.
    maxWorkers: '100%',
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // Generous, because a time limit here only catches a hang; speed is the benchmarks' subject.
    testTimeout: isLongMode ? 3_600_000 : 300_000,
    hookTimeout: 120_000,
  },
});
