import { z } from 'zod';
import { filePath, request } from '../ipc/request.ts';

export interface LibraryScript {
  path: string;
  name: string;
  description: string;
  /** Milliseconds since 1970. */
  changedAt: number;
  /** `opened` is a single file from outside the script folders. */
  origin: 'opened' | 'user' | 'shipped';
  /** The folders above it in the list, outermost first. */
  folders: { id: string; name: string }[];
}

export interface Library {
  scripts: LibraryScript[];
  /** Folders that could not be read. */
  problems: string[];
}

const sourcePath = filePath.refine(isSourceFile, 'Only scripts and include files can be edited.');
const sourcePaths = z.array(sourcePath).max(1000);

export function isSourceFile(path: string): boolean {
  return /\.(pevs|vse|inc|dec)$/i.test(path);
}

export const libraryRequests = {
  'library.list': request(z.void()).returns<Library>(),
  /** Lists scripts that lie outside the script folders. */
  'library.add': request(sourcePaths).returns(),
  'library.remove': request(sourcePaths).returns(),
  /** Asks where to put a new script: the template, or a copy of a file. Gives nothing if that was cancelled. */
  'library.create': request(z.object({ copyOf: sourcePath.optional() })).returns<string | undefined>(),
  'library.shippedAmong': request(sourcePaths).returns<string[]>(),
  /** The user's own files that these include, directly or not. */
  'library.includesOf': request(sourcePaths).returns<string[]>(),
  'library.editExternally': request(
    z.array(z.object({ file: sourcePath, line: z.int().optional(), column: z.int().optional() })).max(1000),
  ).returns(),
};

export interface LibraryEvents {
  'library.changed': Library;
}
