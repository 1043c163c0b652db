// `npm run icons`: renders icon.svg. The PNG files are committed, so that starting the app needs no renderer.
import { readFileSync, writeFileSync } from 'node:fs';
import { runMain } from '../commands.mjs';
import { packagingTools } from './tools.mjs';

const SIZES = [16, 32, 48, 128, 256, 512, 1024];
const FOLDER = new URL('icons/', import.meta.url);

await runMain(async () => {
  const load = packagingTools();
  const { initWasm, Resvg } = load('@resvg/resvg-wasm');
  await initWasm(readFileSync(load.resolve('@resvg/resvg-wasm/index_bg.wasm')));
  const source = readFileSync(new URL('icon.svg', FOLDER), 'utf8');
  for (const size of SIZES) {
    const image = new Resvg(source, { fitTo: { mode: 'width', value: size } }).render();
    writeFileSync(new URL(`${size}x${size}.png`, FOLDER), image.asPng());
  }
});
