import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { LIMITS } from '../syntax/limits.ts';
import type { SourceResolver } from '../syntax/load-script.ts';
import { decodeText } from './encoding.ts';

interface FileResolverOptions {
  /** The user's include folders. */
  readonly searchFolders?: readonly string[];
  /** Our own includes. They come last, even for one another, so that a user's copy of any of them wins. */
  readonly stockFolder?: string;
  /** Unsaved text by path, read in place of the file. */
  readonly buffers?: ReadonlyMap<string, string>;
}

const READ_FAILURES = new Map([
  ['ENOENT', 'there is no such file.'],
  ['ENOTDIR', 'there is no such file.'],
  ['EACCES', 'permission denied.'],
  ['EPERM', 'permission denied.'],
]);

function orUndefined<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

function identity(file: string): string {
  return orUndefined(() => realpathSync.native(file)) ?? path.resolve(file);
}

function isFile(file: string): boolean {
  return orUndefined(() => statSync(file, { throwIfNoEntry: false })?.isFile()) ?? false;
}

function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** Follows the parts of a path as Windows would, without regard to letter case. An exact match is preferred. */
function descend(folder: string, parts: readonly string[]): string {
  return parts.reduce((current, part) => {
    const exact = path.join(current, part);
    if (existsSync(exact)) return exact;
    const entries = orUndefined(() => readdirSync(current).sort()) ?? [];
    return path.join(current, entries.find((entry) => folded(entry) === folded(part)) ?? part);
  }, folder);
}

/** In a copy of the vendor's Scripts tree, includes are also found in VFScripts and Shared. */
function vendorFolders(scriptFolder: string): string[] {
  const folders: string[] = [];
  for (let folder = scriptFolder; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    const name = folded(path.basename(folder));
    if (name === 'vfscripts') folders.push(folder);
    if (name === 'scripts') folders.push(descend(folder, ['VFScripts']), descend(folder, ['Shared']));
  }
  return folders;
}

function* candidates(name: string, folders: readonly string[]): Generator<string> {
  const slashed = name.replaceAll('\\', '/');
  const parts = slashed.split('/').filter((part) => part !== '');
  if (path.isAbsolute(slashed)) {
    const { root } = path.parse(slashed);
    yield descend(root, slashed.slice(root.length).split('/'));
  }
  // A path into another computer's drive or share: the longest end of it that exists here is the best guess.
  const isForeign = /^([a-z]:|\\\\)/i.test(name);
  if (path.isAbsolute(slashed) && !isForeign) return;
  for (const skipped of isForeign ? parts.keys() : [0]) {
    for (const folder of folders) yield descend(folder, parts.slice(skipped));
  }
}

function readScriptFile(file: string): string {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder.' : 'it is not a regular file.');
    if (stats.size > LIMITS.fileSize) throw new Error(`it exceeds the limit of ${LIMITS.fileSize / 2 ** 20} MiB.`);
    return decodeText(readFileSync(file)).text;
  } catch (error) {
    const reason = READ_FAILURES.get((error as NodeJS.ErrnoException).code ?? '');
    throw reason === undefined ? error : new Error(reason, { cause: error });
  }
}

/** Looks for an include beside the including file, beside the script, in the search folders, then among the stock. */
export function fileResolver({ searchFolders = [], stockFolder, buffers }: FileResolverOptions = {}): SourceResolver {
  const unsaved = new Map([...(buffers ?? [])].map(([file, text]) => [identity(file), text]));
  const unsavedText = (file: string): string | undefined =>
    unsaved.size > 0 ? unsaved.get(identity(file)) : undefined;
  const stock = stockFolder === undefined ? [] : [identity(stockFolder)];
  const isStock = (folder: string): boolean => stock.some((root) => (folder + path.sep).startsWith(root + path.sep));

  return {
    find(name, includingFile, script) {
      const beside = path.dirname(path.resolve(includingFile));
      const scriptFolder = path.dirname(path.resolve(script));
      const own = [scriptFolder, ...searchFolders, ...vendorFolders(scriptFolder)];
      const folders = isStock(beside) ? [...own, beside, ...stock] : [beside, ...own, ...stock];
      for (const candidate of candidates(name, folders)) {
        if (!isFile(candidate) && unsavedText(candidate) === undefined) continue;
        const found = identity(candidate);
        return found === identity(script) ? script : found;
      }
      return undefined;
    },
    read: (file) => unsavedText(file) ?? readScriptFile(file),
  };
}
