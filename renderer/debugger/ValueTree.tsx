import { type ReactNode, useState } from 'react';
import type { ShownValue } from '../../engine/runner/debug/debug-types.ts';
import { invoke } from '../ipc.ts';
import { RemoveCross } from './RemoveCross.tsx';
import { Tree, type TreeNode } from '../ui/Tree.tsx';

export function nodesOf(values: ShownValue[], parentKey = ''): TreeNode<ShownValue>[] {
  return values.map((value) => {
    const key = `${parentKey}\n${value.name}`;
    return { key, value, children: value.children && nodesOf(value.children, key) };
  });
}

interface Props {
  label: string;
  nodes: TreeNode<ShownValue>[];
  /** Lets the outermost rows be removed, by their cross or the Delete key. */
  onRemove?(name: string): void;
}

export function ValueTree({ label, nodes, onRemove }: Props): ReactNode {
  const [selected, setSelected] = useState<TreeNode<ShownValue>>();
  const isOutermost = (node: TreeNode<ShownValue>): boolean => nodes.some(({ key }) => key === node.key);
  const current = (among: TreeNode<ShownValue>[]): ShownValue | undefined => {
    const node = among.find(({ key }) => `${selected?.key}\n`.startsWith(`${key}\n`));
    return node && (node.key === selected?.key ? node.value : current(node.children ?? []));
  };
  return (
    <div
      className="column"
      data-own-keys="Delete Mod+C"
      onKeyDown={({ key, ctrlKey, metaKey }) => {
        if (key === 'Delete' && selected && isOutermost(selected)) onRemove?.(selected.value.name);
        if (key === 'c' && (ctrlKey || metaKey)) void invoke('shell.copyText', current(nodes)?.text ?? '');
      }}
    >
      <Tree label={label} nodes={nodes} selectedKey={selected?.key} onSelect={setSelected}>
        {(node) => (
          <>
            <ValueText {...node.value} />
            {onRemove && isOutermost(node) && <RemoveCross onRemove={() => onRemove(node.value.name)} />}
          </>
        )}
      </Tree>
    </div>
  );
}

function ValueText({ name, text, kind }: ShownValue): ReactNode {
  if (text === '') return <span className="value-group">{name}</span>;
  return (
    <span className="value mono" title={`${name} = ${text}`}>
      <span className="truncate value-name">{name}:</span> <span className={`truncate value-${kind}`}>{text}</span>
    </span>
  );
}
