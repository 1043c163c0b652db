import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { causeOf, codeOf, orUndefined } from '../../engine/common/errors.ts';
import { statsOf } from '../../engine/common/file-identity.ts';
import { describeScript } from '../../engine/vse/script-description.ts';
import { listScripts, type ScriptEntry, scriptName } from '../../engine/vse/script-library.ts';
import { stockFolder } from '../../engine/vse/stock-folder.ts';
import type { Library, LibraryScript } from './contract.ts';

export interface ScanRequest {
  userFolders: string[];
  openedScripts: string[];
}

export interface Scan extends Library {
  /** The user's folders and those below them, where a script may appear. */
  foldersToWatch: string[];
}

const MOST_WATCHED_FOLDERS = 500;
const OPENED_FOLDER = { id: 'opened', name: 'Opened files' };

export function scanLibrary({ userFolders, openedScripts }: ScanRequest): Scan {
  const problems: string[] = [];
  const usable = userFolders.filter((folder) => {
    try {
      return readdirSync(folder) && listScripts([folder]);
    } catch (error) {
      const isMissing = codeOf(error) === 'ENOENT';
      problems.push(`The script folder ${folder} ${isMissing ? 'is missing.' : `cannot be read: ${causeOf(error)}`}`);
      return false;
    }
  });
  const listed = listScripts(usable).map(fromFolder);
  const opened = openedScripts.filter((path) => !listed.some((script) => script.path === path)).flatMap(fromFile);
  return { scripts: [...opened, ...listed], problems, foldersToWatch: withSubfolders(usable) };
}

function fromFolder({ path, name, description, group, root }: ScriptEntry): LibraryScript {
  const parts = group === '' ? [] : group.split('/');
  const isShipped = root === stockFolder();
  // A shipped folder goes by its short name, which holds wherever Busproof is installed.
  const top = isShipped ? 'shipped' : root;
  const below = parts.map((part, depth) => ({ id: [top, ...parts.slice(0, depth + 1)].join('/'), name: part }));
  const folders = isShipped ? below : [{ id: root, name: basename(root) || root }, ...below];
  return { path, name, description, changedAt: changedAt(path), origin: isShipped ? 'shipped' : 'user', folders };
}

function fromFile(path: string): LibraryScript[] {
  if (!statsOf(path)?.isFile()) return [];
  const about = { name: scriptName(path), description: describeScript(path), changedAt: changedAt(path) };
  return [{ path, ...about, origin: 'opened', folders: [OPENED_FOLDER] }];
}

export function changedAt(path: string): number {
  return orUndefined(() => statSync(path).mtimeMs) ?? 0;
}

function withSubfolders(roots: string[]): string[] {
  const folders = [...roots];
  for (let next = 0; next < folders.length && folders.length < MOST_WATCHED_FOLDERS; next++) {
    for (const entry of readdirSync(folders[next], { withFileTypes: true })) {
      const isSearched = entry.isDirectory() && !entry.name.startsWith('.') && entry.name !== 'node_modules';
      if (isSearched) folders.push(join(folders[next], entry.name));
    }
  }
  return folders;
}
