import { existsSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ensureDependencies } from './dependencies.mjs';
import { copyLicences } from './licences.mjs';
import { PARTS } from './parts.mjs';
import { DIST, ROOT } from './root.mjs';
import { isFresh, recordStamps } from './stamps.mjs';
import { writeAtomically } from './write-atomically.mjs';

const SETTINGS = [
  'build/parts.mjs',
  'build/bundle.mjs',
  'build/licences.mjs',
  'build/samples.mjs',
  'package-lock.json',
  'tsconfig.json',
];

/**
 * Brings dist/ up to date, and writes nothing to standard output.
 * @param {import('./parts.mjs').Group[]} groups
 */
export async function bundle(groups) {
  if (!existsSync(join(DIST, 'package.json'))) writeAtomically(join(DIST, 'package.json'), '{ "type": "commonjs" }\n');
  const stale = PARTS.filter((part) => groups.includes(part.group) && !isFresh(part.name));
  if (stale.length > 0) ensureDependencies();
  await Promise.all(stale.map(bundlePart));
}

/** For what is handed to others: dist/ gathers files under names that later builds no longer use. */
export async function bundleAfresh() {
  rmSync(DIST, { recursive: true, force: true });
  await bundle(['engine', 'app']);
}

/** @param {import('./parts.mjs').Part} part */
async function bundlePart({ name, entry, options, generate }) {
  // Loaded late: it takes longer than finding that nothing is stale.
  const { build } = await import('esbuild');
  const { outputFiles, metafile } = await build({
    ...options,
    absWorkingDir: ROOT,
    entryPoints: { [name]: entry },
    outdir: DIST,
    chunkNames: 'renderer/[name]-[hash]',
    assetNames: 'renderer/[name]-[hash]',
    bundle: true,
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  const written = generate ? await generate(outputFiles[0].text) : outputFiles.map(writeBundle);
  copyLicences(Object.keys(metafile.inputs));
  const sources = Object.keys(metafile.inputs).filter((file) => !file.includes('node_modules/'));
  recordStamps(name, [...SETTINGS, ...sources, ...written.map((path) => relative(ROOT, path))]);
}

/** @param {import('esbuild').OutputFile} file */
function writeBundle({ path, contents, text }) {
  writeAtomically(path, contents, text.startsWith('#!') ? 0o755 : undefined);
  return path;
}
