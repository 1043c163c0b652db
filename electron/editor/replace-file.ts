import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';

/** The file keeps its permissions, and even after a power cut holds either all of the old bytes or all of the new. */
export async function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  const temporary = `${path}.${randomUUID().slice(0, 8)}.tmp`;
  const before = await stat(path).catch(() => undefined);
  await mkdir(dirname(path), { recursive: true });
  const file = await open(temporary, 'wx');
  try {
    try {
      // Some file systems have no permissions or owners, and most users may not give a file away.
      if (before) await Promise.allSettled([file.chmod(before.mode), file.chown(before.uid, before.gid)]);
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
