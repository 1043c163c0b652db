import { bundle } from './bundle.mjs';

/** Tests start the bundled command line and workers, so those must match the source. */
export async function setup() {
  await bundle(['engine']);
}
