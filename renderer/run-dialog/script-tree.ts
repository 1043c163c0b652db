import type { LibraryScript } from '../../electron/library/contract.ts';
import { containsWords } from '../text.ts';

export interface FolderNode {
  id: string;
  name: string;
  children: TreeNode[];
}

/** A script's id is its path. */
export type TreeNode = FolderNode | LibraryScript;

export function matching(scripts: LibraryScript[], search: string): LibraryScript[] {
  return scripts.filter(({ folders, name, description }) =>
    containsWords([...folders.map((folder) => folder.name), name, description].join(' '), search),
  );
}

export function buildTree(scripts: LibraryScript[]): TreeNode[] {
  const top: TreeNode[] = [];
  const byId = new Map<string, FolderNode>();
  for (const script of scripts) {
    let siblings = top;
    for (const { id, name } of script.folders) {
      if (!byId.has(id)) {
        byId.set(id, { id, name, children: [] });
        siblings.push(byId.get(id)!);
      }
      siblings = byId.get(id)!.children;
    }
    siblings.push(script);
  }
  return top;
}

/** A selected folder stands for all the scripts below it. */
export function scriptsMeant(scripts: LibraryScript[], selected: string[]): LibraryScript[] {
  const ids = new Set(selected);
  return scripts.filter(({ path, folders }) => ids.has(path) || folders.some(({ id }) => ids.has(id)));
}
