import { type ReactNode, useState } from 'react';
import { openPlaces } from '../editor/documents.ts';
import { fileName } from '../text.ts';
import { Tree } from '../ui/Tree.tsx';
import { removeBreakpoint } from './breakpoints.ts';
import { RemoveCross } from './RemoveCross.tsx';
import { selectFrame } from './session.ts';
import { useDebugger } from './store.ts';

export function CallStack(): ReactNode {
  const frames = useDebugger(({ halt }) => halt?.frames);
  const selected = useDebugger(({ frame }) => frame);
  return (
    <div className="column places">
      <h3 className="panel-heading">Call Stack</h3>
      {frames && (
        <Tree
          label="Call stack"
          nodes={frames.map((value, index) => ({ key: String(index), value }))}
          selectedKey={String(selected)}
          onSelect={({ key }) => selectFrame(Number(key))}
        >
          {({ value: { name, file, line } }) => (
            <span className="truncate" title={`${file}:${line}`}>
              {name} <span className="muted">{`${fileName(file)}:${line}`}</span>
            </span>
          )}
        </Tree>
      )}
    </div>
  );
}

export function BreakpointList(): ReactNode {
  const breakpoints = useDebugger((state) => state.breakpoints);
  const [selectedKey, setSelectedKey] = useState<string>();
  const nodes = breakpoints.map((value) => ({ key: `${value.file}:${value.line}`, value }));
  const selected = nodes.find(({ key }) => key === selectedKey)?.value;
  if (nodes.length === 0) return null;
  return (
    <div
      className="column places"
      data-own-keys="Delete"
      onKeyDown={({ key }) => key === 'Delete' && selected && removeBreakpoint(selected)}
    >
      <h3 className="panel-heading">Breakpoints</h3>
      <Tree
        label="Breakpoints"
        nodes={nodes}
        selectedKey={selectedKey}
        onSelect={({ key, value }) => {
          setSelectedKey(key);
          void openPlaces([value], { takesFocus: false });
        }}
        onAction={({ value }) => {
          useDebugger.setState({ editing: value });
          return true;
        }}
      >
        {({ key, value }) => (
          <>
            <span className="truncate spacer" title={`${key} ${value.condition ?? ''}`}>
              {`${fileName(value.file)}:${value.line}`} <span className="muted mono">{value.condition}</span>
            </span>
            <RemoveCross onRemove={() => removeBreakpoint(value)} />
          </>
        )}
      </Tree>
    </div>
  );
}
