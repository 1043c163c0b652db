import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  // Typed arrays are freed in the background; the second collection waits for that.
  runInNewContext('gc(); gc();');
}
