import { useMemo } from 'react';
import { create } from 'zustand';
import type { LibraryScript } from '../../electron/library/contract.ts';
import { useLibrary } from '../library/store.ts';
import { remember, useRemembered } from '../settings/remembered.ts';
import { matching, scriptsMeant } from './script-tree.ts';

const SELECTED = 'scripts.selected';
/** So that a newcomer need only press Run Scripts. */
const STANDARD_CHECKS = ['shipped/checks'];

export const useSearch = create<string>(() => '');

/** The ids of folders and the paths of scripts. */
export function useSelectedIds(): string[] {
  return useRemembered(SELECTED, STANDARD_CHECKS)[0];
}

/** Whether the selection is the folder of the standard checks, whole and alone. */
export function useIsStandardSelection(): boolean {
  const [selected, search] = [useSelectedIds(), useSearch()];
  return search === '' && selected.join() === STANDARD_CHECKS.join();
}

export function selectIds(ids: string[]): void {
  remember(SELECTED, ids);
}

/** Selects those of the files that are in the list, and clears the search that might hide them. */
export function selectScripts(paths: string[]): void {
  const listed = paths.filter((path) => useLibrary.getState().scripts.some((script) => script.path === path));
  if (listed.length === 0) return;
  useSearch.setState('', true);
  selectIds(listed);
}

export function useListedScripts(): LibraryScript[] {
  const scripts = useLibrary((library) => library.scripts);
  const search = useSearch();
  return useMemo(() => matching(scripts, search), [scripts, search]);
}

/** What the search hides is not selected. */
export function useSelectedScripts(): LibraryScript[] {
  const [listed, selected] = [useListedScripts(), useSelectedIds()];
  return useMemo(() => scriptsMeant(listed, selected), [listed, selected]);
}
