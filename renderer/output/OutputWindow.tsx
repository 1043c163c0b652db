import { Maximize2, Minimize2, X } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { CommandButton } from '../commands/CommandButton.tsx';
import { invoke } from '../ipc.ts';
import { RunIcon } from '../runs/RunStatus.tsx';
import { showOutputOf, useActiveRuns, useRuns, worstFirst } from '../runs/store.ts';
import { setShown, useLayout } from '../shell/layout.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { Tabs } from '../ui/Tabs.tsx';
import './output.css';
import { RunOutput } from './RunOutput.tsx';

const ShownOutput = memo(RunOutput);

/** A tab for each script that has run on the trace in front, the worst result first. */
export function OutputWindow(): ReactNode {
  const runs = worstFirst(useActiveRuns());
  const shownScript = useRuns((state) => state.shownScript);
  const isExpanded = useLayout((layout) => layout.isOutputExpanded);
  const shown = runs.find(({ scriptPath }) => scriptPath === shownScript) ?? runs.at(0);
  if (!shown) return null;
  return (
    <section className="column" aria-label="Output">
      <Tabs
        label="Script output"
        tabs={runs.map((run) => ({
          id: run.scriptPath,
          label: run.name,
          tooltip: run.scriptPath,
          icon: <RunIcon run={run} />,
        }))}
        selected={shown.scriptPath}
        onSelect={showOutputOf}
        onClose={(path) => invoke('runs.close', [runs.find(({ scriptPath }) => scriptPath === path)!.id])}
        actions={
          <>
            <CommandButton id="output.expand" icon={isExpanded ? Minimize2 : Maximize2} />
            <IconButton icon={X} label="Hide Output" onPress={() => setShown('output', false)} />
          </>
        }
      >
        <ShownOutput key={shown.id} run={shown} />
      </Tabs>
    </section>
  );
}
