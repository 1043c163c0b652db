/** Opening, reloading and closing traces. */
import type { Opening } from '../../electron/trace/contract.ts';
import { invoke, listen } from '../ipc.ts';
import { ViewController } from '../trace-view/view-controller.ts';
import { startingFilter } from '../trace-view/noise.ts';
import { activateTrace, type OpenTrace, useTraces } from './store.ts';

const controllers = new Map<number, ViewController>();
let lastId = 0;
/** One at a time, so that tabs keep the order of the files and none is opened twice. */
let lastOpening: Promise<unknown> = Promise.resolve();

listen('trace.progress', ({ id, ...progress }) => {
  const old = useTraces.getState().traces.find((trace) => trace.id === id);
  const controller = controllerOf(id);
  if (!old || !controller) return;
  const { status, error, signalRoles, view } = progress;
  // Not only once it is ready, since a trace may be closed while it still loads.
  if (view && !controller.state.hasReport) void invoke('shell.addRecent', old.path);
  if (status === 'failed') controller.dispose();
  else controller.follow(progress);
  if (status === old.status) return;
  const updated: OpenTrace = { ...old, status, error, signalRoles };
  useTraces.setState(({ traces }) => ({ traces: traces.map((trace) => (trace === old ? updated : trace)) }));
});

// The library changes with the script folders and the files in them, among which are the user's decoders.
listen('library.changed', () => {
  for (const { id, status } of useTraces.getState().traces) {
    // It fails only for a trace that is closed meanwhile.
    if (status === 'ready') invoke('trace.reloadDecoders', { id }).catch(() => {});
  }
});

export function controllerOf(id: number): ViewController | undefined {
  return controllers.get(id);
}

/** A trace that is already open comes forward, and is read again if the file has changed. */
export function openTrace(path: string): Promise<void> {
  const opening = lastOpening.then(async () => {
    const open = useTraces.getState().traces.find((trace) => trace.path === path);
    if (!open) return load({ path, asksForSignals: false });
    if (open.status === 'failed' || (await invoke('trace.hasChangedOnDisk', { id: open.id }))) return reloadTrace(open);
    activateTrace(open.id);
  });
  lastOpening = opening.catch(() => {});
  return opening;
}

export async function reloadTrace({ id, path, signals }: OpenTrace, asksForSignals = false): Promise<void> {
  controllerOf(id)?.dispose();
  // First, so that its markers are on disk.
  await invoke('trace.close', { id });
  await load({ path, signals, asksForSignals }, id);
  controllers.delete(id);
}

export async function closeTrace(id: number): Promise<void> {
  controllerOf(id)?.dispose();
  controllers.delete(id);
  useTraces.setState(({ traces, activeId }) => {
    const position = traces.findIndex((trace) => trace.id === id);
    const rest = traces.filter((trace) => trace.id !== id);
    return { traces: rest, activeId: activeId === id ? (rest[position] ?? rest.at(-1))?.id : activeId };
  });
  await invoke('trace.close', { id });
}

async function load(opening: Omit<Opening, 'id' | 'filter'>, replacedId?: number): Promise<void> {
  const id = ++lastId;
  const filter = startingFilter();
  // Asked first, so that the trace's thread reads while the window draws.
  const asked = invoke('trace.open', { ...opening, id, filter });
  const opened: OpenTrace = { id, path: opening.path, signals: opening.signals, status: 'loading' };
  controllers.set(id, new ViewController(id, filter));
  useTraces.setState(({ traces }) => {
    const replaced = traces.map((trace) => (trace.id === replacedId ? opened : trace));
    return { traces: replaced.includes(opened) ? replaced : [...traces, opened], activeId: id };
  });
  await asked.catch(async (error: unknown) => {
    await closeTrace(id);
    throw error;
  });
}
