/** Opens what the main process hands over, and keeps the lists of recent and of open traces. */
import { create } from 'zustand';
import type { FileToOpen } from '../../electron/shell/contract.ts';
import { invoke, listen } from '../ipc.ts';
import { openScripts } from '../library/editing.ts';
import { addScriptFolder } from '../library/store.ts';
import { recall, remember } from '../settings/remembered.ts';
import { useSettings } from '../settings/store.ts';
import { openTrace } from '../traces/lifecycle.ts';
import { useTraces } from '../traces/store.ts';
import { reveal, setShown } from './layout.ts';

const OPEN_TRACES = 'traces.open';

export const useRecentTraces = create<string[]>(() => []);

export async function connectFiles(): Promise<void> {
  listen('shell.open', openFiles);
  listen('shell.recentChanged', (paths) => useRecentTraces.setState(paths, true));
  useRecentTraces.setState(await invoke('shell.recentTraces'), true);

  const lastOpen = recall<unknown[]>(OPEN_TRACES, []).filter((path) => typeof path === 'string');
  useTraces.subscribe(({ traces, activeId }, before) => {
    const [ready, wasReady] = [traces, before.traces].map((list) => list.filter(({ status }) => status === 'ready'));
    const arrived = ready.filter(({ id }) => !wasReady.some((one) => one.id === id));
    if (useSettings.getState().reloadLastOutput) for (const { id } of arrived) void invoke('runs.reloadSaved', id);
    // The trace in front is named again at the end, since opening an open trace brings it forward.
    const paths = [...ready, ...ready.filter(({ id }) => id === activeId)].map(({ path }) => path);
    remember(OPEN_TRACES, paths);
  });
  const { startsOnSample } = await invoke('shell.ready', lastOpen);
  // A newcomer then has one button to press.
  if (startsOnSample) setShown('runDialog', true);
}

function openFiles(files: FileToOpen[]): void {
  for (const { path, kind } of files) {
    if (kind === 'folder') void addScriptFolder(path);
    if (kind !== 'trace') continue;
    reveal('trace');
    void openTrace(path);
  }
  const scripts = files.filter(({ kind }) => kind === 'script').map(({ path }) => ({ file: path }));
  if (scripts.length > 0) void openScripts(scripts);
}
