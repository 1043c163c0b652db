import { type ReactNode, useMemo, useState } from 'react';
import type { Scopes, ShownValue } from '../../engine/runner/debug/debug-types.ts';
import { TextField } from '../ui/TextField.tsx';
import { useDebugger } from './store.ts';
import { nodesOf, ValueTree } from './ValueTree.tsx';

const SCOPE_NAMES: Record<keyof Scopes, string> = {
  locals: 'Locals',
  input: 'in.',
  output: 'out.',
  globals: 'Globals',
};

export function Variables(): ReactNode {
  const scopes = useDebugger((state) => state.scopes);
  const nodes = useMemo(() => {
    const groups = Object.entries(SCOPE_NAMES).flatMap(([scope, name]): ShownValue[] => {
      const children = scopes?.[scope as keyof Scopes] ?? [];
      return children.length > 0 ? [{ name, kind: 'note', text: '', children }] : [];
    });
    return nodesOf(groups).map((node) => ({ ...node, startsOpen: true }));
  }, [scopes]);
  return (
    <div className="column">
      <h3 className="panel-heading">Variables</h3>
      {nodes.length > 0 && <ValueTree label="Variables" nodes={nodes} />}
    </div>
  );
}

export function Watches(): ReactNode {
  const watches = useDebugger((state) => state.watches);
  const values = useDebugger((state) => state.watchValues);
  const [text, setText] = useState('');
  const nodes = useMemo(
    () => nodesOf(watches.map((name) => values.find((one) => one.name === name) ?? { name, kind: 'note', text: '…' })),
    [watches, values],
  );
  const remove = (name: string): void => useDebugger.setState({ watches: watches.filter((one) => one !== name) });
  return (
    <div className="column">
      <h3 className="panel-heading">Watches</h3>
      <form
        className="add-watch"
        onSubmit={(event) => {
          event.preventDefault();
          if (text.trim() !== '') useDebugger.setState({ watches: [...new Set([...watches, text.trim()])] });
          setText('');
        }}
      >
        <TextField
          label="Add a watch"
          hideLabel
          placeholder="Add a watch"
          maxLength={10_000}
          value={text}
          onChange={setText}
        />
      </form>
      {nodes.length > 0 && <ValueTree label="Watches" nodes={nodes} onRemove={remove} />}
    </div>
  );
}
