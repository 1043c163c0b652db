// What npm runs before it packs Busproof, or installs it from git: a clean build, and the library's type declarations.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.mjs';
import { runMain, runQuietly } from './commands.mjs';
import { tool } from './dependencies.mjs';
import { DIST, ROOT } from './root.mjs';

await runMain(async () => {
  // These two gather files under names that later builds no longer use.
  for (const folder of ['renderer', 'types']) rmSync(join(DIST, folder), { recursive: true, force: true });
  await bundle(['engine', 'app']);
  runQuietly(...tool('typescript', 'tsc', ['--project', join(ROOT, 'build', 'tsconfig.types.json')]));
});
