import type { editor } from 'monaco-editor';
import { create } from 'zustand';
import type { Draft, SourceText } from '../../electron/editor/contract.ts';

/** A file in memory. One without a tab was loaded only to be peeked at. */
export interface ScriptDocument extends Omit<SourceText, 'text'> {
  model: editor.ITextModel;
  /** The model's version that equals the file, if any does. */
  savedVersion: number | undefined;
  isUnsaved: boolean;
  notice?: 'changed' | 'deleted' | 'recovered';
}

interface Editor {
  documents: Record<string, ScriptDocument>;
  tabs: string[];
  activePath?: string;
  /** The script, as against an include or a decoder, that was last in front. */
  lastScript?: string;
  cursor: { line: number; column: number };
  /** Whether the editor, rather than the trace beside it, was the last to be used. */
  wasUsedLast: boolean;
}

export const useEditor = create<Editor>(() => ({
  documents: {},
  tabs: [],
  cursor: { line: 1, column: 1 },
  wasUsedLast: false,
}));

export function useActiveDocument(): ScriptDocument | undefined {
  return useEditor(({ documents, activePath = '' }) => documents[activePath]);
}

export function documentAt(path: string): ScriptDocument | undefined {
  return useEditor.getState().documents[path];
}

export function allDocuments(): ScriptDocument[] {
  return Object.values(useEditor.getState().documents);
}

export function documentOf(model: editor.ITextModel | null): ScriptDocument | undefined {
  return allDocuments().find((document) => document.model === model);
}

export function updateDocument(path: string, changes: Partial<ScriptDocument> = {}): void {
  const before = documentAt(path);
  if (!before) return;
  const changed = { ...before, ...changes };
  changed.isUnsaved = changed.model.getAlternativeVersionId() !== changed.savedVersion;
  if (!changed.isUnsaved) changed.notice = undefined;
  useEditor.setState(({ documents, tabs }) => ({
    documents: { ...documents, [path]: changed },
    // A rename also edits files that were not open, and no edit may stay out of sight.
    tabs: changed.isUnsaved && !tabs.includes(path) ? [...tabs, path] : tabs,
  }));
}

export function unsavedDocuments(): ScriptDocument[] {
  return allDocuments().filter(({ isUnsaved }) => isUnsaved);
}

export function unsavedTexts(): Record<string, string> {
  return Object.fromEntries(unsavedDocuments().map(({ path, model }) => [path, model.getValue()]));
}

export function draftOf({ path, model, format, stamp }: ScriptDocument): Draft {
  return { path, text: model.getValue(), format, stamp };
}

export function isScriptPath(path: string): boolean {
  return /\.(pevs|vse)$/i.test(path);
}
