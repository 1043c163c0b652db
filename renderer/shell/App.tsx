import { type ReactNode, useEffect } from 'react';
import { CommandPalette } from '../commands/CommandPalette.tsx';
import { DebugCommands } from '../debugger/DebugCommands.tsx';
import { EditorCommands } from '../editor/EditorCommands.tsx';
import { CopyOffer } from '../library/CopyOffer.tsx';
import { Prompts } from '../prompts/Prompts.tsx';
import { RunCommands } from '../run-dialog/RunCommands.tsx';
import { SettingsDialog } from '../settings/SettingsDialog.tsx';
import { useSettings } from '../settings/store.ts';
import { fileName } from '../text.ts';
import { useActiveTrace } from '../traces/store.ts';
import { Toasts } from '../ui/toasts.tsx';
import { AboutDialog } from './AboutDialog.tsx';
import { DropZone } from './DropZone.tsx';
import { FileCommands } from './FileCommands.tsx';
import './shell.css';
import { Toolbar } from './Toolbar.tsx';
import { Workspace } from './Workspace.tsx';

/** Features that draw nothing in the layout: they offer commands, and open dialogs. */
const FEATURES = [
  EditorCommands,
  DebugCommands,
  FileCommands,
  RunCommands,
  CommandPalette,
  SettingsDialog,
  AboutDialog,
  CopyOffer,
  Prompts,
  DropZone,
  WindowTitle,
  Toasts,
];

export function App(): ReactNode {
  return (
    <div className="column">
      <Toolbar />
      <main className="column">
        <Workspace />
      </main>
      {FEATURES.map((Feature, position) => (
        <Feature key={position} />
      ))}
    </div>
  );
}

function WindowTitle(): ReactNode {
  const path = useActiveTrace()?.path;
  const showFullTracePath = useSettings((settings) => settings.showFullTracePath);
  useEffect(() => {
    document.title = path === undefined ? 'Busproof' : `${showFullTracePath ? path : fileName(path)} – Busproof`;
  }, [path, showFullTracePath]);
  return null;
}
