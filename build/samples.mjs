import { createRequire } from 'node:module';
import { join } from 'node:path';
import { DIST, ROOT } from './root.mjs';
import { writeAtomically } from './write-atomically.mjs';

export const SAMPLES_FOLDER = join(DIST, 'samples');

/**
 * Runs the bundled synthesizer, and writes each sample and their list.
 * @param {string} code engine/synth/samples.ts as a CommonJS bundle
 * @returns {Promise<string[]>} the files written
 */
export async function writeSamples(code) {
  const module = { exports: /** @type {typeof import('../engine/synth/samples.ts')} */ ({}) };
  const filename = join(ROOT, 'build', 'samples.cjs');
  new Function('module', 'require', '__filename', code)(module, createRequire(filename), filename);
  const { SAMPLES } = module.exports;
  for (const { fileName, build } of SAMPLES) writeAtomically(join(SAMPLES_FOLDER, fileName), await build());
  writeAtomically(join(SAMPLES_FOLDER, 'index.json'), JSON.stringify(SAMPLES, ['fileName', 'title', 'description']));
  return [...SAMPLES.map(({ fileName }) => fileName), 'index.json'].map((name) => join(SAMPLES_FOLDER, name));
}
