/** Small pieces of view state that are shared by key, and outlive the session while "Remember the layout" is on. */
import { useCallback, useState } from 'react';
import { create } from 'zustand';
import type { ArgumentsOf } from '../../electron/ipc/contracts.ts';
import { invoke } from '../ipc.ts';

const useLayout = create<Record<string, unknown>>(() => ({}));

export function restoreLayout(layout: Record<string, unknown>): void {
  useLayout.setState(layout);
}

export function recall<Value>(key: string, initial: Value): Value {
  return orInitial(useLayout.getState()[key], initial);
}

/** `value` must be plain JSON. */
export function remember(key: string, value: unknown): void {
  if (JSON.stringify(useLayout.getState()[key]) === JSON.stringify(value)) return;
  useLayout.setState({ [key]: value });
  void invoke('settings.remember', { key, value } as ArgumentsOf<'settings.remember'>);
}

export function useRemembered<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [firstInitial] = useState(initial);
  const stored = useLayout((layout) => layout[key]);
  return [orInitial(stored, firstInitial), useCallback((value: Value) => remember(key, value), [key])];
}

function orInitial<Value>(stored: unknown, initial: Value): Value {
  const fits = stored !== null && typeof stored === typeof initial && Array.isArray(stored) === Array.isArray(initial);
  return fits ? (stored as Value) : initial;
}
