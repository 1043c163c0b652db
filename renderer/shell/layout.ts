/** Which parts of the window are on show. */
import { create } from 'zustand';
import { remember, useRemembered } from '../settings/remembered.ts';

const SHOWN_AT_FIRST = { runDialog: false, description: true, grid: false, output: true };
export type Part = keyof typeof SHOWN_AT_FIRST;

/** What the middle of the window shows while both a trace and a script are open. */
export type Documents = 'trace' | 'editor' | 'both';

export const useLayout = create<{ documents: Documents; isOutputExpanded: boolean }>(() => ({
  documents: 'trace',
  isOutputExpanded: false,
}));

export function useShown(part: Part): boolean {
  return useRemembered(`shown.${part}`, SHOWN_AT_FIRST[part])[0];
}

export function setShown(part: Part, isShown: boolean): void {
  remember(`shown.${part}`, isShown);
}

/** Brings the trace or the editor into view. If they are side by side, they stay so. */
export function reveal(wanted: Documents): void {
  useLayout.setState(({ documents }) => ({
    documents: documents === 'both' ? 'both' : wanted,
    isOutputExpanded: false,
  }));
}
