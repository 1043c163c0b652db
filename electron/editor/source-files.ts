/** Reads and saves the files that the editor shows. */
import { createHash } from 'node:crypto';
import { readFile, realpath, stat } from 'node:fs/promises';
import { causeOf, codeOf } from '../../engine/common/errors.ts';
import { decodeText, encodeText, UnencodableTextError } from '../../engine/csl/source/encoding.ts';
import { LIMITS } from '../../engine/csl/syntax/limits.ts';
import { writeWholeFile } from '../write-file.ts';
import type { Draft, SaveResult } from './contract.ts';
import { restoreLineEnds } from './line-ends.ts';

const ANY_WRITE_PERMISSION = 0o222;

function stampOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Undefined if there is no such file. */
export async function readSource(given: string): Promise<Draft | undefined> {
  try {
    const path = await realpath(given);
    const stats = await stat(path);
    if (!stats.isFile()) throw new Error('it is not a regular file.');
    if (stats.size > LIMITS.fileSize) throw new Error(`it exceeds the limit of ${LIMITS.fileSize / 2 ** 20} MiB.`);
    const bytes = await readFile(path);
    return { path, ...decodeText(bytes), stamp: stampOf(bytes) };
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error))) return undefined;
    throw new Error(`${given} cannot be read: ${causeOf(error)}`, { cause: error });
  }
}

/** Without `overwrite`, a file that someone else has changed is left as it is. */
export async function saveSource({ path, text, format, stamp }: Draft, overwrite: boolean): Promise<SaveResult> {
  const onDisk = await readSource(path);
  if (onDisk && onDisk.stamp !== stamp && !overwrite) return { outcome: 'changedOnDisk' };
  if (onDisk && ((await stat(onDisk.path)).mode & ANY_WRITE_PERMISSION) === 0) {
    throw new Error(`${path} was not saved: it is read-only.`);
  }
  try {
    const stored = format.mixedLineEnds ? restoreLineEnds(text, onDisk?.text ?? '', format.lineEnd) : text;
    const bytes = encodeText(stored, format);
    await writeWholeFile(onDisk?.path ?? path, bytes);
    return { outcome: 'saved', stamp: stampOf(bytes) };
  } catch (error) {
    if (error instanceof UnencodableTextError) return { outcome: 'unencodable', reason: error.message };
    throw error;
  }
}
