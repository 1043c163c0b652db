import type { Expression, Statement } from './tree.ts';

export type Node = Expression | Statement;

/** In text order. */
export function children(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case 'list':
      return node.elements;
    case 'call':
      return node.args;
    case 'index':
      return [node.object, node.index];
    case 'unary':
    case 'iteration':
      return [node.operand];
    case 'chain':
      return [node.first, ...node.steps.map((step) => step.operand)];
    case 'assignment':
      return [node.target.root, ...node.target.indexes, node.value];
    case 'select':
    case 'if':
      return node.branches.flatMap((branch) => [branch.condition, branch.body]);
    case 'block':
      return node.statements;
    case 'loop':
      return [node.setup, node.condition, node.advance, node.body];
    case 'expression':
      return [node.expression];
    case 'return':
      return [node.value];
    default:
      return [];
  }
}

/** Visits a node and then everything inside it, in text order. */
export function walk(node: Node | undefined, visit: (node: Node) => void): void {
  if (node === undefined) return;
  visit(node);
  for (const child of children(node)) walk(child, visit);
}

/** The functions of an include are asked about again for each script that includes it. */
const assignedNames = new WeakMap<Node, ReadonlySet<string>>();

/** The variables that are assigned anywhere in a node, in text order. */
export function namesAssignedIn(root: Node): ReadonlySet<string> {
  const known = assignedNames.get(root);
  if (known !== undefined) return known;
  const names = new Set<string>();
  walk(root, (node) => {
    if (node.kind === 'assignment' && node.target.root.kind === 'variable') names.add(node.target.root.name.text);
  });
  assignedNames.set(root, names);
  return names;
}
