import { CircleX, Info, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { PlacedProblem } from '../../electron/editor/language-contract.ts';
import { fileName } from '../text.ts';
import { Tree } from '../ui/Tree.tsx';
import { openPlaces } from './documents.ts';
import { useProblems } from './language.ts';

const ICONS = { error: CircleX, warning: TriangleAlert, info: Info };
const ORDER = Object.keys(ICONS);

export function SeverityIcon({ severity }: Pick<PlacedProblem, 'severity'>): ReactNode {
  const Icon = ICONS[severity];
  return <Icon size={13} className={`severity-${severity}`} role="img" aria-label={severity} />;
}

export function Problems(): ReactNode {
  const problems = useProblems();
  const [selectedKey, setSelectedKey] = useState<string>();
  const nodes = problems
    .toSorted((left, right) => ORDER.indexOf(left.severity) - ORDER.indexOf(right.severity))
    .map((value) => ({ key: `${value.file}:${value.line}:${value.column}: ${value.message}`, value }));
  return (
    <div className="column flat-list">
      <h3 className="panel-heading">Problems</h3>
      {nodes.length === 0 ? (
        <p className="panel-note muted">No problems in the open files.</p>
      ) : (
        <Tree
          label="Problems"
          nodes={nodes}
          selectedKey={selectedKey}
          onSelect={({ key, value }) => {
            setSelectedKey(key);
            void openPlaces([value], { takesFocus: false });
          }}
          onAction={({ value }) => Boolean(openPlaces([value]))}
        >
          {({ key, value: { severity, message, file, line } }) => (
            <>
              <SeverityIcon severity={severity} />
              <span className="truncate" title={key}>
                {message}
              </span>
              <span className="muted problem-place">{`${fileName(file)}:${line}`}</span>
            </>
          )}
        </Tree>
      )}
    </div>
  );
}
