import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const LATER = [/stock-includes|decoders\.test/, /vfscripts|checks/];
const turnOf = ({ moduleId }: TestSpecification): number => LATER.findIndex((pattern) => pattern.test(moduleId));

/** A long script uses many names and is slow to repeat, so those tests get only the names that are left. */
class ShortScriptsFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return [...files].sort((one, other) => turnOf(one) - turnOf(other));
  }
}

export default defineConfig({
  test: {
    include: ['{engine/vse,engine/csl/runtime,vfscripts}/**/*.test.ts'],
    exclude: ['**/every-name-tested.test.ts'],
    setupFiles: 'engine/vse/testing/mutate-names.ts',
    sequence: { sequencer: ShortScriptsFirst },
    maxWorkers: 1,
    testTimeout: 120_000,
    hookTimeout: 600_000,
  },
});
