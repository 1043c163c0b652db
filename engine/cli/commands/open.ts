import { existingPaths } from '../../common/existing-paths.ts';

/** The launcher finds or fetches Electron, and lies beside the folder of this bundle. */
const LAUNCHER = '../build/open.mjs';

export async function open(trace: string | undefined): Promise<number> {
  const files = existingPaths(trace === undefined ? [] : [trace]);
  const launcher: { openApp(args: string[]): Promise<number> } = await import(new URL(LAUNCHER, import.meta.url).href);
  return launcher.openApp(files);
}
