/** Takes scripts to the editor that the settings name. Shipped scripts are only ever read, or copied. */
import { create } from 'zustand';
import type { SourcePlace } from '../../electron/output/contract.ts';
import { invoke } from '../ipc.ts';
import { selectScripts } from '../run-dialog/selection.ts';
import { useSettings } from '../settings/store.ts';
import { type BuiltInEditor, useEditorSlot } from '../shell/editor-slot.ts';
import { reveal } from '../shell/layout.ts';

/** The shipped files that the user asked to edit, and has yet to decide about. */
export const useCopyOffers = create<SourcePlace[]>(() => []);

export function builtInEditor(): BuiltInEditor | undefined {
  return useSettings.getState().editor === 'built-in' ? useEditorSlot.getState().editor : undefined;
}

export async function editScripts(places: SourcePlace[]): Promise<void> {
  const shipped = await invoke('library.shippedAmong', filesOf(places));
  offerCopies(places.filter(({ file }) => shipped.includes(file)));
  const own = places.filter(({ file }) => !shipped.includes(file));
  if (own.length === 0) return;
  const includes = useSettings.getState().openIncludes ? await invoke('library.includesOf', filesOf(own)) : [];
  await openInEditor([...includes.map((file) => ({ file })), ...own]);
}

/** For a link to a line. The built-in editor can show a shipped file, so no copy need be offered. */
export function showSource(place: SourcePlace): Promise<void> {
  return builtInEditor() ? openInEditor([place]) : editScripts([place]);
}

export function offerCopies(places: SourcePlace[]): void {
  useCopyOffers.setState(places, true);
}

/** Lists scripts from anywhere, selects them so that they are ready to run, and opens them. */
export async function openScripts(places: SourcePlace[]): Promise<void> {
  await invoke('library.add', filesOf(places));
  selectScripts(filesOf(places));
  await editScripts(places);
}

export async function newScript(): Promise<void> {
  const file = await invoke('library.create', {});
  if (file !== undefined) await openScripts([{ file }]);
}

export async function editCopy(original: SourcePlace): Promise<void> {
  const file = await invoke('library.create', { copyOf: original.file });
  if (file !== undefined) await openScripts([{ ...original, file }]);
}

async function openInEditor(places: SourcePlace[]): Promise<void> {
  const editor = builtInEditor();
  if (!editor) return invoke('library.editExternally', places);
  reveal('editor');
  await editor.open(places);
}

function filesOf(places: SourcePlace[]): string[] {
  return places.map(({ file }) => file);
}
