import type { LibraryScript } from '../../electron/library/contract.ts';
import { containsWords } from '../text.ts';

interface FolderNode {
  id: string;
  name: string;
  children: TreeNode[];
}

type TreeNode = FolderNode | LibraryScript;

/** A row of the list. */
export interface ScriptLine {
  /** A script's id is its path. */
  id: string;
  name: string;
  depth: number;
  parentId?: string;
  /** Undefined for a script. */
  isOpen?: boolean;
}

export function matching(scripts: LibraryScript[], search: string): LibraryScript[] {
  return scripts.filter(({ folders, name, description }) =>
    containsWords([...folders.map((folder) => folder.name), name, description].join(' '), search),
  );
}

/** The rows from top to bottom, without those in collapsed folders. */
export function linesOf(scripts: LibraryScript[], collapsed: string[]): ScriptLine[] {
  const flatten = (nodes: TreeNode[], depth: number, parentId?: string): ScriptLine[] =>
    nodes.flatMap((node) => {
      const place = { name: node.name, depth, parentId };
      if (!('children' in node)) return { ...place, id: node.path };
      const isOpen = !collapsed.includes(node.id);
      return [{ ...place, id: node.id, isOpen }, ...(isOpen ? flatten(node.children, depth + 1, node.id) : [])];
    });
  return flatten(buildTree(scripts), 0);
}

function buildTree(scripts: LibraryScript[]): TreeNode[] {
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
