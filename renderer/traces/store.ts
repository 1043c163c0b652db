import { create } from 'zustand';
import type { LoadProgress } from '../../electron/trace/contract.ts';

export interface OpenTrace extends Pick<LoadProgress, 'status' | 'error' | 'signalRoles'> {
  id: number;
  path: string;
  /** The user's choice of VCD signals, by role. */
  signals?: Record<string, string>;
}

interface Traces {
  traces: OpenTrace[];
  activeId: number | undefined;
}

export const useTraces = create<Traces>(() => ({ traces: [], activeId: undefined }));

export function useActiveTrace(): OpenTrace | undefined {
  return useTraces(({ traces, activeId }) => traces.find(({ id }) => id === activeId));
}

export function activateTrace(id: number): void {
  if (useTraces.getState().traces.some((trace) => trace.id === id)) useTraces.setState({ activeId: id });
}
