import { useCommandList } from '../commands/registry.ts';
import { invoke } from '../ipc.ts';
import { removeScriptFolder } from '../library/store.ts';
import { useSettings } from '../settings/store.ts';
import type { MenuEntry } from '../ui/Menu.tsx';
import { useSelectedIds, useSelectedScripts } from './selection.ts';

/** The script list's context menu. */
export function useScriptMenu(): MenuEntry[][] {
  const commands = useCommandList();
  const scripts = useSelectedScripts();
  const selectedIds = useSelectedIds();
  const folders = useSettings((settings) => settings.scriptFolders).filter((folder) => selectedIds.includes(folder));
  const opened = scripts.filter(({ origin }) => origin === 'opened').map(({ path }) => path);
  const entries = (...ids: string[]): MenuEntry[] => ids.flatMap((id) => commands.find((one) => one.id === id) ?? []);
  const runLabel = `Run Verification Script${scripts.length > 1 ? 's' : ''}`;

  const remove = async (): Promise<void> => {
    for (const folder of folders) await removeScriptFolder(folder);
    await invoke('library.remove', opened);
  };
  return [
    [
      ...entries('run.selected').map((run) => ({ ...run, label: runLabel })),
      ...entries('scripts.edit', 'file.newScript'),
    ],
    [
      {
        label: 'Show in Folder',
        enabled: scripts.length > 0,
        run: () => invoke('shell.showInFolder', scripts[0].path),
      },
      ...entries('scripts.addFolder'),
      { label: 'Remove from List', enabled: folders.length + opened.length > 0, run: remove },
    ],
    entries('grid.show', 'description.show', 'output.show'),
    entries('settings.open'),
  ];
}
