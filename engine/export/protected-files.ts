import { type BigIntStats, closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { APPLICATION_PREFIX, EXPORT_FORMAT_VERSION } from '../capture/pcap/pcapng-layout.ts';
import { orUndefined } from '../common/errors.ts';
import { isSameFile, isSameInode, statsOf } from '../common/file-identity.ts';
import type { Trace } from '../trace/trace.ts';
import { STANDARD_OUTPUT } from './export-file.ts';
import { ExportError } from './export-types.ts';
import { JSON_LINES_VERSION } from './row-formats.ts';

const HEAD_BYTES = 128;
const JSON_LINES_START = /^\{"version":(\d+),"level":/;

/** Throws if `path` is the trace's own file under any name, or an export from a newer version. */
export function refuseProtectedFile(trace: Trace, path: string): void {
  const target = statsOfStream(path, 1);
  if (!target?.isFile()) return;
  const isSource = (source: string): boolean =>
    isSameInode(target, statsOfStream(source, 0)) || (path !== STANDARD_OUTPUT && isSameFile(path, source));
  if (isSource(trace.facts.path) || isSource(trace.bytes.source.path)) {
    throw new ExportError(`Cannot write ${path}: it is the trace being exported. Choose another name.`);
  }
  if (path !== STANDARD_OUTPUT && isFromNewerVersion(path)) {
    throw new ExportError(`Cannot write ${path}: a newer Busproof made it. Choose another name, or delete it first.`);
  }
}

/** `-` stands for the standard stream with that descriptor, which a shell may have tied to a file. */
function statsOfStream(path: string, descriptor: number): BigIntStats | undefined {
  return path === STANDARD_OUTPUT ? orUndefined(() => fstatSync(descriptor, { bigint: true })) : statsOf(path);
}

/** A file that cannot be opened is left for the writer to refuse. */
function isFromNewerVersion(path: string): boolean {
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    const descriptor = openSync(path, 'r');
    readSync(descriptor, head);
    closeSync(descriptor);
  } catch {
    return false;
  }
  const text = head.toString('latin1');
  const pcapngVersion = parseInt(text.split(APPLICATION_PREFIX)[1]);
  return pcapngVersion > EXPORT_FORMAT_VERSION || Number(JSON_LINES_START.exec(text)?.[1]) > JSON_LINES_VERSION;
}
