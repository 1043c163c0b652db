/** Brings files into memory and onto the screen, and keeps them in step with the disk. */
import type { Draft, SourceText } from '../../electron/editor/contract.ts';
import type { SourcePlace } from '../../electron/output/contract.ts';
import { invoke } from '../ipc.ts';
import { fileName } from '../text.ts';
import { showError, showToast } from '../ui/toasts.tsx';
import { documentAt, isScriptPath, type ScriptDocument, updateDocument, useEditor } from './store.ts';

/** Monaco is most of the app's code, so it is loaded only when a file is first opened. */
export const loadMonaco = (): Promise<typeof import('./monaco/index.ts')> => import('./monaco/index.ts');

let lastDiskAccess: Promise<unknown> = Promise.resolve();

/** Saves and reloads take turns, so that our own save is never mistaken for someone else's change. */
export function inTurn<Result>(access: () => Promise<Result>): Promise<Result> {
  const result = lastDiskAccess.then(access);
  lastDiskAccess = result.catch(() => undefined);
  return result;
}

export async function loadDocument(path: string): Promise<ScriptDocument> {
  const known = documentAt(path);
  if (known) return known;
  const source = await invoke('editor.read', path);
  if (!source) throw new Error(`${path} does not exist.`);
  return addDocument(source);
}

async function addDocument({ text, ...source }: SourceText): Promise<ScriptDocument> {
  const { createModel } = await loadMonaco();
  const { path } = source;
  const known = documentAt(path);
  if (known) return known;
  const model = createModel(path, text);
  model.onDidChangeContent(() => updateDocument(path));
  const document = { ...source, model, savedVersion: model.getAlternativeVersionId(), isUnsaved: false };
  useEditor.setState(({ documents }) => ({ documents: { ...documents, [path]: document } }));
  return document;
}

export function showTab(path: string): void {
  useEditor.setState(({ tabs, lastScript }) => ({
    tabs: tabs.includes(path) ? tabs : [...tabs, path],
    activePath: path,
    lastScript: isScriptPath(path) ? path : lastScript,
  }));
}

/** The last place is the one to show. A file that cannot be read does not keep the others from opening. */
export async function openPlaces(places: SourcePlace[], { takesFocus = true } = {}): Promise<void> {
  const { revealPlace, focusText } = await loadMonaco();
  for (const { file, line, column } of places) {
    try {
      showTab((await loadDocument(file)).path);
      if (line !== undefined) revealPlace(line, column ?? 1);
    } catch (error) {
      showError(error);
    }
  }
  if (takesFocus) focusText();
}

/** Whatever is unsaved in it is lost. */
export function discardDocument(path: string): void {
  const model = documentAt(path)?.model;
  useEditor.setState(({ documents: { [path]: _closed, ...documents }, tabs, activePath }) => {
    const left = tabs.filter((tab) => tab !== path);
    const neighbour = left[Math.min(tabs.indexOf(path), left.length - 1)];
    return { documents, tabs: left, activePath: activePath === path ? neighbour : activePath };
  });
  model?.dispose();
}

/** As one step that Undo takes back. Lines that stay at either end keep their breakpoints, and the cursor. */
function replaceText({ model }: ScriptDocument, text: string): void {
  const [before, after] = [model.getLinesContent(), text.split(/\r\n?|\n/)];
  const most = Math.min(before.length, after.length) - 1;
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const endLineNumber = before.length - tail;
  const range = {
    startLineNumber: head + 1,
    startColumn: 1,
    endLineNumber,
    endColumn: model.getLineMaxColumn(endLineNumber),
  };
  model.pushStackElement();
  model.pushEditOperations(null, [{ range, text: after.slice(head, after.length - tail).join('\n') }], () => null);
  model.pushStackElement();
}

function takeFromDisk(document: ScriptDocument, { text, format, stamp }: SourceText): void {
  const { path, model } = document;
  // For a moment the change counts as an edit, which gives a tab to a file that has none.
  const { tabs } = useEditor.getState();
  replaceText(document, text);
  updateDocument(path, { format, stamp, savedVersion: model.getAlternativeVersionId() });
  useEditor.setState({ tabs });
}

export function revertDocument(path: string): Promise<void> {
  return inTurn(async () => {
    const source = await invoke('editor.read', path);
    if (!source) throw new Error(`${path} does not exist.`);
    const document = documentAt(path);
    if (document) takeFromDisk(document, source);
  });
}

/** Accepts that the next save replaces what is on disk now. */
export function keepOwnText(path: string): Promise<void> {
  return inTurn(async () => {
    const source = await invoke('editor.read', path);
    updateDocument(path, { notice: undefined, ...(source && { stamp: source.stamp }) });
  });
}

export function compareWithDisk(path: string): Promise<void> {
  return inTurn(async () => {
    const source = await invoke('editor.read', path);
    const document = documentAt(path);
    if (!document) return;
    const hasTab = useEditor.getState().tabs.includes(path);
    if (!source) {
      if (hasTab && !document.isShipped) updateDocument(path, { notice: 'deleted', savedVersion: undefined });
      else discardDocument(path);
    } else if (source.text.replace(/\r\n?/g, '\n') === document.model.getLinesContent().join('\n')) {
      const { format, stamp } = source;
      updateDocument(path, {
        format,
        stamp,
        savedVersion: document.model.getAlternativeVersionId(),
      });
    } else if (source.stamp === document.stamp) {
      if (document.notice !== 'recovered') updateDocument(path, { notice: undefined });
    } else if (document.isUnsaved) {
      updateDocument(path, { notice: 'changed', savedVersion: undefined });
    } else {
      takeFromDisk(document, source);
      if (hasTab) showToast(`${fileName(path)} changed on disk and has been reloaded.`);
    }
  });
}

/** Opens the file with the draft's text, from which Undo leads back to the saved one. */
export async function restoreDraft(draft: Draft): Promise<void> {
  const source = await invoke('editor.read', draft.path).catch(() => undefined);
  const document = await addDocument(source ?? { ...draft, isShipped: false });
  replaceText(document, draft.text);
  const { format, stamp } = draft;
  if (source?.stamp === stamp) updateDocument(document.path, { notice: 'recovered' });
  else
    updateDocument(document.path, { format, stamp, savedVersion: undefined, notice: source ? 'changed' : 'deleted' });
  showTab(document.path);
  // The crash may have come just after a save.
  if (source) await compareWithDisk(document.path);
}
