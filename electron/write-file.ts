import { fsync, writeFile } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { causeOf } from '../engine/common/errors.ts';
import { statsOf } from '../engine/common/file-identity.ts';
import { WholeFile } from '../engine/common/whole-file.ts';

type Content = string | Uint8Array | AsyncIterable<string>;

/** Writes all of a file or none of it, and makes its folder. The window goes on while the disk works. */
export async function writeWholeFile(path: string, content: Content): Promise<void> {
  let file: WholeFile | undefined;
  try {
    // Opening a pipe, for one, would hold up the main thread until something reads it.
    if (statsOf(path)?.isFile() === false) throw new Error('it is not a regular file');
    await mkdir(dirname(path), { recursive: true });
    file = new WholeFile(path);
    const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    for await (const piece of pieces) await promisify(writeFile)(file.descriptor, piece);
    // This leaves `commit` nothing to wait for.
    await promisify(fsync)(file.descriptor);
    file.commit();
  } catch (error) {
    file?.discard();
    throw new Error(`${path} was not saved: ${causeOf(error)}`, { cause: error });
  }
}
