// What npm runs before it packs Busproof, or installs it from git: a clean build, and the library's type declarations.
import { join } from 'node:path';
import { bundleAfresh } from './bundle.mjs';
import { runMain, runQuietly } from './commands.mjs';
import { tool } from './dependencies.mjs';
import { undoLinkToTemporaryClone } from './git-install.mjs';
import { ROOT } from './root.mjs';

await runMain(async () => {
  undoLinkToTemporaryClone();
  await bundleAfresh();
  runQuietly(...tool('typescript', 'tsc', ['--project', join(ROOT, 'build', 'tsconfig.types.json')]));
});
