/** Keeps a copy of all unsaved text outside the window, and brings it back after a crash. */
import { invoke } from '../ipc.ts';
import { reveal } from '../shell/layout.ts';
import { showError } from '../ui/toasts.tsx';
import { restoreDraft } from './documents.ts';
import { documentAt, draftOf, useEditor } from './store.ts';

/** The most typing that a crash can cost. */
const KEEP_WITHIN_MS = 250;

const timers = new Map<string, number>();

export function keepDrafts(): void {
  useEditor.subscribe(({ documents }, before) => {
    for (const path of Object.keys({ ...before.documents, ...documents })) {
      if (documents[path] === before.documents[path]) continue;
      if (documents[path]?.isUnsaved) keepSoon(path);
      else if (before.documents[path]?.isUnsaved) void dropDraft(path);
    }
  });
}

function keepSoon(path: string): void {
  if (timers.has(path)) return;
  const keep = (): void => {
    timers.delete(path);
    void invoke('editor.keepDraft', draftOf(documentAt(path)!));
  };
  timers.set(path, window.setTimeout(keep, KEEP_WITHIN_MS));
}

export function dropDraft(path: string): Promise<void> {
  clearTimeout(timers.get(path));
  timers.delete(path);
  return invoke('editor.dropDraft', path);
}

export async function recoverDrafts(): Promise<void> {
  const { drafts, problems } = await invoke('editor.recover');
  problems.forEach(showError);
  for (const draft of drafts) await restoreDraft(draft).catch(showError);
  if (drafts.length > 0) reveal('editor');
}
