import { ChevronDown, ChevronRight } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import { VirtualList } from './VirtualList.tsx';

const ROW_HEIGHT = 20;
const INDENT = 12;

export interface TreeNode<Value> {
  /** Unique in the tree. What the user opened or closed is remembered under it. */
  key: string;
  value: Value;
  children?: TreeNode<Value>[];
  startsOpen?: boolean;
  /** Makes it a check item, which Space toggles. */
  isChecked?: boolean;
}

interface Props<Value> {
  label: string;
  nodes: TreeNode<Value>[];
  /** The nodes around it are opened. */
  selectedKey: string | undefined;
  onSelect(node: TreeNode<Value>): void;
  /** On Enter or a double click. Unless it returns true, they open or close the node. */
  onAction?(node: TreeNode<Value>): boolean;
  onCheck?(node: TreeNode<Value>): void;
  children(node: TreeNode<Value>): ReactNode;
}

interface Line<Value> {
  node: TreeNode<Value>;
  parent: TreeNode<Value> | undefined;
  depth: number;
  position: number;
  siblingCount: number;
  isOpen: boolean | undefined;
}

export function Tree<Value>({
  label,
  nodes,
  selectedKey,
  onSelect,
  onAction,
  onCheck,
  children,
}: Props<Value>): ReactNode {
  const [opened, setOpened] = useState<Record<string, boolean>>({});
  const lines = useMemo(() => linesOf(nodes, opened, selectedKey), [nodes, opened, selectedKey]);
  const active = lines.findIndex(({ node }) => node.key === selectedKey);

  const toggle = ({ node, isOpen }: Line<Value>): void => {
    onSelect(node);
    if (isOpen !== undefined) setOpened({ ...opened, [node.key]: !isOpen });
  };
  const act = (line: Line<Value>): void => {
    if (!onAction?.(line.node)) toggle(line);
  };
  const select = (row: number): void => {
    // Whatever was opened to show the old selection stays open.
    const open = lines.filter(({ isOpen, node }) => isOpen && !(opened[node.key] ?? node.startsOpen));
    if (open.length > 0) setOpened({ ...opened, ...Object.fromEntries(open.map(({ node }) => [node.key, true])) });
    onSelect(lines[row].node);
  };
  const handleKey = (event: KeyboardEvent): void => {
    const line: Line<Value> | undefined = lines[active];
    if (!line) return;
    if (event.key === 'Enter') act(line);
    else if (event.key === ' ' && line.node.isChecked !== undefined) onCheck?.(line.node);
    else if (event.key === (line.isOpen ? 'ArrowLeft' : 'ArrowRight')) toggle(line);
    else if (event.key === 'ArrowRight') select(active + 1);
    else if (event.key === 'ArrowLeft' && line.parent) onSelect(line.parent);
  };

  return (
    <VirtualList
      role="tree"
      label={label}
      count={lines.length}
      rowHeight={ROW_HEIGHT}
      activeRow={active < 0 ? undefined : active}
      onActivate={select}
      onKeyDown={handleKey}
    >
      {(row, id) => {
        const line = lines[row];
        const { node, depth, isOpen } = line;
        return (
          <div
            key={node.key}
            id={id}
            className="list-row"
            style={{ height: ROW_HEIGHT, paddingLeft: 2 + depth * INDENT }}
            role="treeitem"
            aria-level={depth + 1}
            aria-posinset={line.position + 1}
            aria-setsize={line.siblingCount}
            aria-expanded={isOpen}
            aria-checked={node.isChecked}
            aria-selected={row === active}
            onMouseDown={() => select(row)}
            onDoubleClick={() => act(line)}
          >
            <Twisty isOpen={isOpen} onToggle={() => toggle(line)} />
            {children(node)}
          </div>
        );
      }}
    </VirtualList>
  );
}

/** For the mouse only; the row itself tells whether it is open. */
export function Twisty({ isOpen, onToggle }: { isOpen: boolean | undefined; onToggle(): void }): ReactNode {
  if (isOpen === undefined) return <span className="twisty" />;
  const Icon = isOpen ? ChevronDown : ChevronRight;
  return (
    <span
      className="twisty"
      aria-hidden
      title={isOpen ? 'Collapse' : 'Expand'}
      onClick={(event) => {
        event.stopPropagation();
        onToggle();
      }}
      onDoubleClick={(event) => event.stopPropagation()}
    >
      <Icon size={13} />
    </span>
  );
}

function linesOf<Value>(
  nodes: TreeNode<Value>[],
  opened: Record<string, boolean>,
  selectedKey?: string,
): Line<Value>[] {
  const holdsSelected = ({ children = [] }: TreeNode<Value>): boolean =>
    children.some((child) => child.key === selectedKey || holdsSelected(child));
  const lines: Line<Value>[] = [];
  const add = (siblings: TreeNode<Value>[], parent: TreeNode<Value> | undefined, depth: number): void => {
    siblings.forEach((node, position) => {
      const { children = [] } = node;
      const isOpen = children.length > 0 ? (opened[node.key] ?? node.startsOpen) || holdsSelected(node) : undefined;
      lines.push({ node, parent, depth, position, siblingCount: siblings.length, isOpen });
      if (isOpen) add(children, node, depth + 1);
    });
  };
  add(nodes, undefined, 0);
  return lines;
}
