import { Activity, Code, Columns2, Command, FolderOpen, ListChecks, PanelBottom, Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useCommands } from '../commands/registry.ts';
import { RunTally } from '../runs/RunTally.tsx';
import { useTraces } from '../traces/store.ts';
import { useEditorSlot } from './editor-slot.ts';
import { type Documents, useLayout } from './layout.ts';

export function Toolbar(): ReactNode {
  const hasTraces = useTraces(({ traces }) => traces.length > 0);
  const hasScripts = useEditorSlot(({ hasOpenFiles }) => hasOpenFiles);
  return (
    <header className="bar">
      <CommandButton id="file.open" icon={FolderOpen} showLabel />
      <CommandButton id="run.dialog" icon={ListChecks} showLabel />
      <RunTally />
      <span className="spacer" />
      {hasTraces && hasScripts && <DocumentSwitch />}
      <CommandButton id="output.show" icon={PanelBottom} />
      <CommandButton id="palette.open" icon={Command} />
      <CommandButton id="settings.open" icon={Settings} />
    </header>
  );
}

const CHOICES = [
  { documents: 'trace', label: 'Trace', icon: Activity, shortcut: 'Mod+Alt+1' },
  { documents: 'editor', label: 'Editor', icon: Code, shortcut: 'Mod+Alt+2' },
  { documents: 'both', label: 'Side by Side', icon: Columns2, shortcut: 'Mod+Alt+3' },
] satisfies ({ documents: Documents } & Record<string, unknown>)[];

function DocumentSwitch(): ReactNode {
  const shown = useLayout((layout) => layout.documents);
  useCommands(
    CHOICES.map(({ documents, label, shortcut }) => ({
      id: `documents.${documents}`,
      label,
      menu: 'View',
      group: 80,
      shortcut,
      checked: documents === shown,
      run: () => useLayout.setState({ documents, isOutputExpanded: false }),
    })),
  );
  return (
    <>
      {CHOICES.map(({ documents, icon }) => (
        <CommandButton key={documents} id={`documents.${documents}`} icon={icon} showLabel />
      ))}
      <span className="bar-divider" />
    </>
  );
}
