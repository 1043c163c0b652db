import { FolderOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../commands/CommandButton.tsx';
import { CommandPalette } from '../commands/CommandPalette.tsx';
import { useCommands } from '../commands/registry.ts';
import { invoke } from '../ipc.ts';
import { Toasts } from '../ui/toasts.tsx';

export function App(): ReactNode {
  useCommands([
    { id: 'file.open', label: 'Open…', menu: 'File', shortcut: 'Mod+O', run: () => invoke('shell.chooseFiles') },
  ]);
  return (
    <div className="column">
      <header className="bar">
        <CommandButton id="file.open" icon={FolderOpen} showLabel />
      </header>
      <main className="column" />
      <CommandPalette />
      <Toasts />
    </div>
  );
}
