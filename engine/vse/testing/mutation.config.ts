import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{engine/vse,engine/csl/runtime,vfscripts}/**/*.test.ts'],
    exclude: ['**/every-name-tested.test.ts'],
    setupFiles: 'engine/vse/testing/mutate-names.ts',
    maxWorkers: 1,
    testTimeout: 120_000,
    hookTimeout: 600_000,
  },
});
