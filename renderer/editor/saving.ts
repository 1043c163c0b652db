/** Saving and closing, with the questions that keep an edit from being lost. */
import type { Draft } from '../../electron/editor/contract.ts';
import { invoke } from '../ipc.ts';
import { openScripts } from '../library/editing.ts';
import { fileName } from '../text.ts';
import { showError } from '../ui/toasts.tsx';
import { discardDocument, inTurn, revertDocument } from './documents.ts';
import { ask } from './Questions.tsx';
import { dropDraft } from './recovery.ts';
import { documentAt, draftOf, type ScriptDocument, unsavedDocuments, updateDocument } from './store.ts';

/** Gives the draft as it now stands on disk, or nothing if the user backed out. */
async function write(draft: Draft, overwrite: boolean): Promise<Draft | undefined> {
  const result = await invoke('editor.save', { ...draft, overwrite });
  if (result.outcome === 'saved') return { ...draft, stamp: result.stamp };
  const name = fileName(draft.path);
  if (result.outcome === 'changedOnDisk') {
    const message = `${name} has changed on disk since you began to edit it. Saving replaces those changes.`;
    const answer = await ask({ title: 'Overwrite the Newer File?', message, choices: ['Overwrite'], isRisky: true });
    return answer && write(draft, true);
  }
  const answer = await ask({ title: `${name} Was Not Saved`, message: result.reason, choices: ['Save as UTF-8'] });
  return answer && write({ ...draft, format: { ...draft.format, encoding: 'utf-8' } }, overwrite);
}

/** False if the file was not saved. */
export function saveDocument(path: string): Promise<boolean> {
  return inTurn(async () => {
    const document = documentAt(path);
    if (!document?.isUnsaved) return true;
    // Typing may go on during the save, and must neither count as saved nor share an undo step with what is.
    document.model.pushStackElement();
    const savedVersion = document.model.getAlternativeVersionId();
    const saved = await write(draftOf(document), false).catch(showError);
    if (saved) updateDocument(path, { format: saved.format, stamp: saved.stamp, savedVersion, notice: undefined });
    return Boolean(saved);
  });
}

export async function saveAll(documents: ScriptDocument[] = unsavedDocuments()): Promise<boolean> {
  const saved = await Promise.all(documents.map(({ path }) => saveDocument(path)));
  return !saved.includes(false);
}

export async function saveAs(path: string): Promise<void> {
  const file = await invoke('editor.choosePath', path);
  const document = documentAt(path);
  if (file === undefined || !document) return;
  if (file === path) return void (await saveDocument(path));
  if (documentAt(file)?.isUnsaved) throw new Error(`${file} is open with unsaved changes. Save or close it first.`);
  const version = document.model.getVersionId();
  if (!(await inTurn(() => write({ ...draftOf(document), path: file }, true)).catch(showError))) return;
  if (documentAt(file)) await revertDocument(file);
  await openScripts([{ file }]);
  if (document.model.getVersionId() === version) discardDocument(path);
}

/** Whether these may be closed now. */
async function settle(documents: ScriptDocument[]): Promise<boolean> {
  if (documents.length === 0) return true;
  const names = documents.map(({ path }) => fileName(path)).join(', ');
  const answer = await ask({
    title: 'Save Your Changes?',
    message: `Your changes to ${names} will be lost unless you save them.`,
    choices: ['Don’t Save', documents.length === 1 ? 'Save' : 'Save All'],
  });
  return answer !== undefined && (answer === 'Don’t Save' || (await saveAll(documents)));
}

export async function closeTab(path: string): Promise<void> {
  if (await settle(unsavedDocuments().filter((document) => document.path === path))) discardDocument(path);
}

let isAskingToQuit = false;

export async function confirmQuit(): Promise<boolean> {
  if (isAskingToQuit) return false;
  isAskingToQuit = true;
  try {
    const unsaved = unsavedDocuments();
    if (!(await settle(unsaved))) return false;
    await Promise.all(unsaved.map(({ path }) => dropDraft(path)));
    return true;
  } finally {
    isAskingToQuit = false;
  }
}
