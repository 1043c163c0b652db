import { writeSamples } from './samples.mjs';

/** @typedef {import('esbuild').BuildOptions} BuildOptions */
/** @typedef {'engine' | 'app'} Group */
/**
 * @typedef {object} Part
 * @property {string} name
 * @property {Group} group
 * @property {string} entry
 * @property {BuildOptions} options
 * @property {(code: string) => Promise<string[]>} [generate] runs the bundle, which is not kept, to write other files
 */

/**
 * CommonJS, because the oldest Electron that we support cannot load ES modules.
 * @type {BuildOptions}
 */
const FOR_NODE = {
  platform: 'node',
  format: 'cjs',
  target: 'node18.15',
  // It inlines constants, which matters in the hot loops.
  minifySyntax: true,
  external: ['electron'],
  define: { 'import.meta.url': '__bundleUrl' },
  banner: { js: `'use strict';const __bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
};

/** @type {BuildOptions} */
const FOR_BROWSER = {
  platform: 'browser',
  format: 'iife',
  target: 'chrome114',
  minify: true,
  define: { 'process.env.NODE_ENV': '"production"' },
  loader: { '.ttf': 'file', '.woff2': 'file', '.svg': 'file', '.html': 'copy' },
};

/**
 * Each part becomes dist/NAME.js. Workers lie flat beside the bundle that starts them.
 * @type {Part[]}
 */
export const PARTS = [
  { name: 'cli', group: 'engine', entry: 'engine/cli/main.ts', options: FOR_NODE },
  { name: 'index', group: 'engine', entry: 'engine/index.ts', options: FOR_NODE },
  { name: 'script-worker', group: 'engine', entry: 'engine/runner/script-worker.ts', options: FOR_NODE },
  { name: 'samples', group: 'engine', entry: 'engine/synth/samples.ts', options: FOR_NODE, generate: writeSamples },
  { name: 'main', group: 'app', entry: 'electron/main.ts', options: FOR_NODE },
  { name: 'trace-worker', group: 'app', entry: 'electron/trace/trace-worker.ts', options: FOR_NODE },
  { name: 'library-worker', group: 'app', entry: 'electron/library/library-worker.ts', options: FOR_NODE },
  { name: 'report-worker', group: 'app', entry: 'electron/runs/report-worker.ts', options: FOR_NODE },
  { name: 'language-worker', group: 'app', entry: 'electron/editor/language-worker.ts', options: FOR_NODE },
  { name: 'preload', group: 'app', entry: 'electron/preload.ts', options: { format: 'cjs', external: ['electron'] } },
  { name: 'icon', group: 'app', entry: 'build/package/icons/256x256.png', options: { loader: { '.png': 'copy' } } },
  { name: 'renderer/index', group: 'app', entry: 'renderer/index.html', options: FOR_BROWSER },
  {
    name: 'renderer/editor-worker',
    group: 'app',
    entry: 'node_modules/monaco-editor/esm/vs/editor/editor.worker.js',
    options: FOR_BROWSER,
  },
  {
    name: 'renderer/app',
    group: 'app',
    entry: 'renderer/main.tsx',
    options: { ...FOR_BROWSER, format: 'esm', splitting: true },
  },
];
