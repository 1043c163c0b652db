import { Box, FileInput, Hash, Variable } from 'lucide-react';
import type { ReactNode } from 'react';
import { Tree } from '../ui/Tree.tsx';
import { openPlaces } from './documents.ts';
import { useOutline } from './language.ts';
import { useEditor } from './store.ts';

const ICONS = { function: Box, constant: Hash, global: Variable, include: FileInput };

export function Outline(): ReactNode {
  const nodes = useOutline().map((value, index) => ({ key: String(index), value }));
  const line = useEditor(({ cursor }) => cursor.line);
  return (
    <div className="column flat-list">
      <h3 className="panel-heading">Outline</h3>
      {nodes.length === 0 ? (
        <p className="panel-note muted">Nothing is defined yet.</p>
      ) : (
        <Tree
          label="Outline"
          nodes={nodes}
          selectedKey={nodes.find(({ value: { whole } }) => whole.line <= line && line <= whole.endLine)?.key}
          onSelect={({ value }) => openPlaces([value.nameAt], { takesFocus: false })}
          onAction={({ value }) => Boolean(openPlaces([value.nameAt]))}
        >
          {({ value: { kind, name, detail } }) => {
            const Icon = ICONS[kind];
            return (
              <>
                <Icon size={13} className={`outline-${kind}`} aria-hidden />
                <span className="truncate" title={name + detail}>
                  {name}
                  <span className="muted">{detail}</span>
                </span>
              </>
            );
          }}
        </Tree>
      )}
    </div>
  );
}
