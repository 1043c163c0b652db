import './traces.css';
import { CircleAlert, LoaderCircle } from 'lucide-react';
import { type ReactNode, useDeferredValue } from 'react';
import { useCommands } from '../commands/registry.ts';
import { invoke } from '../ipc.ts';
import { fileName } from '../text.ts';
import { ViewContext } from '../trace-view/view-context.ts';
import { Tabs } from '../ui/Tabs.tsx';
import { closeTrace, controllerOf, reloadTrace } from './lifecycle.ts';
import { LoadFailure } from './LoadFailure.tsx';
import { activateTrace, type OpenTrace, useActiveTrace, useTraces } from './store.ts';
import { TraceDocument } from './TraceDocument.tsx';

const ICONS: Record<OpenTrace['status'], ReactNode> = {
  loading: <LoaderCircle size={13} aria-hidden />,
  failed: <CircleAlert size={13} aria-hidden className="problem" />,
  ready: null,
};

/** The open traces, a tab each. */
export function TraceWorkspace(): ReactNode {
  const traces = useTraces((state) => state.traces);
  const active = useActiveTrace();
  useTraceCommands(traces, active);
  if (!active) return null;
  return (
    <Tabs
      label="Traces"
      tabs={traces.map(({ id, path, status }) => ({ id, label: fileName(path), tooltip: path, icon: ICONS[status] }))}
      selected={active.id}
      onSelect={activateTrace}
      onClose={closeTrace}
    >
      <Content key={active.id} trace={active} />
    </Tabs>
  );
}

function Content({ trace }: { trace: OpenTrace }): ReactNode {
  const controller = controllerOf(trace.id);
  // A trace that is just being opened has nothing to show yet, so its document is built in the background.
  const isBuilt = useDeferredValue(true, controller?.state.hasReport);
  if (trace.status === 'failed') return <LoadFailure trace={trace} />;
  return <ViewContext value={controller}>{isBuilt && <TraceDocument />}</ViewContext>;
}

function useTraceCommands(traces: OpenTrace[], active: OpenTrace | undefined): void {
  const step = (by: number): void => {
    if (active) activateTrace(traces[(traces.indexOf(active) + by + traces.length) % traces.length].id);
  };
  const file = { menu: 'File', group: 8, enabled: active !== undefined } as const;
  const go = { menu: 'Go', group: 9, enabled: traces.length > 1 } as const;
  useCommands([
    { ...file, id: 'trace.reload', label: 'Reload Trace', run: () => active && reloadTrace(active) },
    {
      ...file,
      id: 'trace.chooseSignals',
      label: 'Choose VCD Signals…',
      enabled: active?.status === 'ready' && controllerOf(active.id)?.state.view.summary.facts.format === 'PIPE VCD',
      run: () => active && reloadTrace(active, true),
    },
    {
      ...file,
      id: 'trace.showInFolder',
      label: 'Show Trace in Folder',
      run: () => active && invoke('shell.showInFolder', active.path),
    },
    { ...file, id: 'trace.close', label: 'Close Trace', shortcut: 'Mod+W', run: () => active && closeTrace(active.id) },
    { ...go, id: 'trace.next', label: 'Next Trace', shortcut: 'Mod+PageDown', run: () => step(1) },
    { ...go, id: 'trace.previous', label: 'Previous Trace', shortcut: 'Mod+PageUp', run: () => step(-1) },
  ]);
}
