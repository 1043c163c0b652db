import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { causeOf } from '../engine/common/errors.ts';

type Content = string | Uint8Array | AsyncIterable<string>;

/** Writes all of a file or none of it, even in a power cut. It makes the folder, and keeps the file's permissions. */
export async function writeWholeFile(path: string, content: Content): Promise<void> {
  const temporary = `${path}.${randomUUID().slice(0, 8)}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeInPlaceOf(path, temporary, content);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new Error(`${path} was not saved: ${causeOf(error)}`, { cause: error });
  }
}

async function writeInPlaceOf(path: string, temporary: string, content: Content): Promise<void> {
  const before = await stat(path).catch(() => undefined);
  const file = await open(temporary, 'wx');
  try {
    // Some file systems have no permissions or owners, and most users may not give a file away.
    if (before) await Promise.allSettled([file.chmod(before.mode), file.chown(before.uid, before.gid)]);
    await writeFile(file, content);
    await file.sync();
  } finally {
    await file.close();
  }
}
