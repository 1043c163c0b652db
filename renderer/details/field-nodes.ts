import type { Field } from '../../engine/usb/field.ts';
import type { TreeNode } from '../ui/Tree.tsx';

export interface ByteRange {
  start: number;
  end: number;
}

/** Keys are made of names, so that what the user opened or chose carries over to the next event of the same kind. */
export function fieldNodes(
  fields: Field[],
  startsOpen: (field: Field, depth: number) => boolean,
  parentKey = '',
  depth = 0,
): TreeNode<Field>[] {
  const seen = new Map<string, number>();
  return fields.map((field) => {
    const occurrence = (seen.get(field.name) ?? 0) + 1;
    seen.set(field.name, occurrence);
    const key = `${parentKey}/${field.name}#${occurrence}`;
    const children = field.children && fieldNodes(field.children, startsOpen, key, depth + 1);
    return { key, value: field, children, startsOpen: startsOpen(field, depth) };
  });
}

export function allNodes<Value>(nodes: TreeNode<Value>[]): TreeNode<Value>[] {
  return nodes.flatMap((node) => [node, ...allNodes(node.children ?? [])]);
}

export function holdsProblem(field: Field): boolean {
  return field.problem !== undefined || (field.children?.some(holdsProblem) ?? false);
}

export function bytesOf({ bitOffset, bitLength }: Field): ByteRange | undefined {
  if (bitOffset === undefined || !bitLength) return undefined;
  return { start: Math.floor(bitOffset / 8), end: Math.ceil((bitOffset + bitLength) / 8) };
}

/** The innermost of the narrowest fields that hold the byte. A field of whole bytes stands for the bits inside it. */
export function nodeAtByte(nodes: TreeNode<Field>[], byte: number): TreeNode<Field> | undefined {
  let best: { node: TreeNode<Field>; size: number } | undefined;
  for (const node of allNodes(nodes)) {
    const range = bytesOf(node.value);
    if (!range || byte < range.start || byte >= range.end) continue;
    const size = range.end - range.start;
    const isWhole = node.value.bitLength === size * 8;
    if (!best || size < best.size || (size === best.size && isWhole)) best = { node, size };
  }
  return best?.node;
}

/** The tree as indented lines, for the clipboard. */
export function fieldsText(fields: Field[], indent = ''): string {
  const linesOf = ({ name, text, problem, children = [] }: Field): string =>
    `${indent}${name}${text && `: ${text}`}${problem ? ` [${problem}]` : ''}\n${fieldsText(children, `${indent}  `)}`;
  return fields.map(linesOf).join('');
}
