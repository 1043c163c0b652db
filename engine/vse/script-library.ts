/** Finds scripts by file, folder or name, and describes them without running them. */
import { readdirSync, realpathSync } from 'node:fs';
import { basename, extname, join, relative, resolve, sep } from 'node:path';
import { statsOf } from '../common/file-identity.ts';
import { describeScript } from './script-description.ts';
import { stockFolder } from './stock-folder.ts';

export interface ScriptEntry {
  /** The file name without its extension. */
  name: string;
  path: string;
  /** Its folder below the library folder, with `/` between parts, such as `checks`; empty at the top. */
  group: string;
  /** The library folder in which it was found. */
  root: string;
  description: string;
}

export class ScriptNotFoundError extends Error {
  override readonly name = 'ScriptNotFoundError';
}

export function isScriptFile(path: string): boolean {
  return /\.(pevs|vse)$/i.test(path);
}

export function scriptName(path: string): string {
  return basename(path, extname(path));
}

export function templatePath(): string {
  return join(stockFolder(), 'VSTemplate.vs_');
}

/** The scripts in the user's folders, subfolders included, and then the shipped ones. */
export function listScripts(userFolders: string[] = []): ScriptEntry[] {
  return libraryFiles(userFolders).map((file) => ({ ...file, description: describeScript(file.path) }));
}

export function standardChecks(): string[] {
  return scriptsUnder(join(stockFolder(), 'checks'));
}

/** The scripts that a file, a folder, or a library name such as `stalls`, `examples/stalls` or `checks` stands for. */
export function resolveScripts(wanted: string, userFolders: string[] = []): string[] {
  const stats = statsOf(wanted);
  if (stats && !stats.isDirectory()) return [resolve(wanted)];
  const inFolder = stats ? scriptsUnder(resolve(wanted)) : [];
  if (inFolder.length > 0) return inFolder;

  const files = libraryFiles(userFolders);
  const key = wanted.replaceAll('\\', '/').replace(/\/$/, '').toLowerCase();
  const named = files.filter((file) => namesOf(file).includes(key));
  const nearest = named.filter((file) => file.root === named[0].root);
  if (nearest.length > 1) {
    const choices = nearest.map((file) => relative(file.root, file.path).replaceAll(sep, '/'));
    throw new ScriptNotFoundError(`"${wanted}" could be ${choices.join(' or ')}.`);
  }
  const grouped = files.filter((file) => `${file.group.toLowerCase()}/`.startsWith(`${key}/`) && key !== '');
  const found = nearest.length > 0 ? nearest : grouped;
  if (found.length > 0) return found.map((file) => file.path);
  if (stats) throw new ScriptNotFoundError(`The folder ${wanted} holds no .pevs or .vse script.`);
  throw new ScriptNotFoundError(`There is no script file, folder or library script called "${wanted}".`);
}

type LibraryFile = Omit<ScriptEntry, 'description'>;

function namesOf({ name, group, path }: LibraryFile): string[] {
  return [name, basename(path)].flatMap((last) => [last, `${group}/${last}`]).map((one) => one.toLowerCase());
}

function libraryFiles(userFolders: string[]): LibraryFile[] {
  const seen = new Set<string>();
  return [...userFolders.map((folder) => resolve(folder)), stockFolder()].flatMap((root) =>
    scriptsUnder(root, seen).map((path) => {
      const group = relative(root, join(path, '..')).replaceAll(sep, '/');
      return { name: scriptName(path), path, group, root };
    }),
  );
}

/** `seen` holds real paths, so that a link back to a parent folder ends the walk. */
function scriptsUnder(folder: string, seen = new Set<string>()): string[] {
  if (!statsOf(folder)?.isDirectory() || seen.has(realpathSync(folder))) return [];
  seen.add(realpathSync(folder));
  const paths = readdirSync(folder)
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .sort((left, right) => left.localeCompare(right, 'en', { numeric: true }))
    .map((name) => join(folder, name));
  const files = paths.filter((path) => isScriptFile(path) && statsOf(path)?.isFile());
  return [...files, ...paths.flatMap((path) => scriptsUnder(path, seen))];
}
