import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where downloaded runtimes are kept, outside any checkout. */
export function cacheFolder() {
  if (process.platform === 'win32') return join(process.env.LOCALAPPDATA ?? homedir(), 'busproof', 'Cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'busproof');
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'busproof');
}
