import type { RunSummary } from '../../electron/runs/contract.ts';
import { invoke } from '../ipc.ts';
import { idsOf } from '../runs/store.ts';
import { showToast } from '../ui/toasts.tsx';

export async function saveOutput(runs: RunSummary[]): Promise<void> {
  const path = await invoke('output.save', idsOf(runs));
  if (path)
    showToast(`Saved the output in ${path}`, 'info', { label: 'Show', run: () => invoke('shell.showInFolder', path) });
}
