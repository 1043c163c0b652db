import { memo, type ReactNode, useDeferredValue } from 'react';
import { OutputWindow } from '../output/OutputWindow.tsx';
import { RunDialog } from '../run-dialog/RunDialog.tsx';
import { useFromActiveRuns } from '../runs/store.ts';
import { useTraces } from '../traces/store.ts';
import { TraceWorkspace } from '../traces/TraceWorkspace.tsx';
import { Split } from '../ui/Split.tsx';
import { useEditorSlot } from './editor-slot.ts';
import { useLayout, useShown } from './layout.ts';
import { usePaneCommands } from './pane-focus.ts';
import { Welcome } from './Welcome.tsx';

/** The Run Verification Scripts dialog on the left; beside it the documents, above the output. */
export function Workspace(): ReactNode {
  usePaneCommands();
  // Every pane is laid out again for it, which is too much for the task that handles the click.
  const isDialogShown = useDeferredValue(useShown('runDialog'));
  return (
    <Split
      id="workspace"
      orientation="horizontal"
      panes={[
        isDialogShown && { id: 'scripts', size: 320, minSize: 250, content: <RunDialog /> },
        { id: 'documents', minSize: 400, content: <DocumentsAndOutput /> },
      ]}
    />
  );
}

const DocumentsAndOutput = memo(function DocumentsAndOutput(): ReactNode {
  const hasRuns = useFromActiveRuns((runs) => runs.length > 0);
  // Drawn after the script list has taken in the new runs, so that neither task is long.
  const isOutputShown = useDeferredValue(useShown('output') && hasRuns);
  const isOutputExpanded = useLayout((layout) => layout.isOutputExpanded);
  return (
    <Split
      id="results"
      orientation="vertical"
      alone={isOutputExpanded ? 'output' : undefined}
      panes={[
        { id: 'documents', minSize: 160, content: <Documents /> },
        isOutputShown && { id: 'output', size: 220, minSize: 110, content: <OutputWindow /> },
      ]}
    />
  );
});

const Documents = memo(function Documents(): ReactNode {
  const hasTraces = useTraces(({ traces }) => traces.length > 0);
  const editorPane = useEditorSlot(({ editor, hasOpenFiles }) => (hasOpenFiles ? editor?.pane : undefined));
  const documents = useLayout((layout) => layout.documents);
  if (!hasTraces && !editorPane) return <Welcome />;
  return (
    <Split
      id="documents"
      orientation="horizontal"
      alone={documents}
      panes={[
        hasTraces && { id: 'trace', minSize: 200, content: <TraceWorkspace /> },
        editorPane !== undefined && { id: 'editor', minSize: 200, content: editorPane },
      ]}
    />
  );
});
