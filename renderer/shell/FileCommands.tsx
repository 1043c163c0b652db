import type { ReactNode } from 'react';
import { type Command, useCommands } from '../commands/registry.ts';
import { invoke } from '../ipc.ts';
import { newScript } from '../library/editing.ts';
import { useRecentTraces } from './files.ts';
import { useSamples } from './samples.ts';

export function FileCommands(): ReactNode {
  const recent = useRecentTraces();
  const samples = useSamples();
  const inFileMenu: Command[] = [
    { id: 'file.open', label: 'Open…', shortcut: 'Mod+O', run: () => invoke('shell.chooseFiles') },
    ...recent.map((path) => ({
      id: `file.recent.${recent.indexOf(path)}`,
      label: path,
      submenu: 'Open Recent',
      run: () => invoke('shell.openFiles', [path]),
    })),
    {
      id: 'file.clearRecent',
      label: 'Clear the List',
      submenu: 'Open Recent',
      enabled: recent.length > 0,
      run: () => invoke('shell.clearRecent'),
    },
    ...samples.map(({ fileName, title }) => ({
      id: `file.sample.${fileName}`,
      label: title,
      submenu: 'Open Sample',
      run: () => invoke('shell.openSample', fileName),
    })),
    { id: 'file.newScript', label: 'New Script…', shortcut: 'Mod+N', run: newScript },
  ];
  useCommands(inFileMenu.map((command) => ({ ...command, menu: 'File', group: -1 })));
  return null;
}
