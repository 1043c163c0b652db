/** The place where the built-in editor joins the window. */
import { type ReactElement, useEffect } from 'react';
import { create } from 'zustand';
import type { SourcePlace } from '../../electron/output/contract.ts';
import { invoke, listen } from '../ipc.ts';

export interface BuiltInEditor {
  /** Its tabs and text. Mounted while `hasOpenFiles` holds, though it may be out of sight. */
  pane: ReactElement;
  /** The last place is the one to show. */
  open(places: SourcePlace[]): void | Promise<void>;
  /** By absolute path. Runs use these in place of the files. */
  unsavedTexts(): Record<string, string>;
}

export const useEditorSlot = create<{ editor?: BuiltInEditor; hasOpenFiles: boolean }>(() => ({ hasOpenFiles: false }));

/** While `isNeeded`, the window closes only if `confirm` agrees. */
export function useCloseGuard(isNeeded: boolean, confirm: () => Promise<boolean>): void {
  useEffect(() => void invoke('shell.guardClosing', isNeeded), [isNeeded]);
  useEffect(() => listen('shell.closeRequested', async () => (await confirm()) && invoke('shell.close')), [confirm]);
}
