import { connectDebugger } from '../debugger/session.ts';
import { invoke, listen } from '../ipc.ts';
import { recall, remember } from '../settings/remembered.ts';
import { useSettings } from '../settings/store.ts';
import { useEditorSlot } from '../shell/editor-slot.ts';
import { compareWithDisk, loadDocument, openPlaces, showTab } from './documents.ts';
import { EditorPane } from './EditorPane.tsx';
import { keepChecking } from './language.ts';
import { keepDrafts, recoverDrafts } from './recovery.ts';
import { unsavedTexts, useEditor } from './store.ts';

const OPEN_TABS = 'editor.tabs';

/** Joins the editor to the window, and brings back the last session's tabs and unsaved text. */
export async function connectEditor(): Promise<void> {
  useEditorSlot.setState({ editor: { pane: <EditorPane />, open: openPlaces, unsavedTexts } });
  listen('editor.changedOnDisk', compareWithDisk);
  keepDrafts();
  keepChecking();
  connectDebugger();
  useEditor.subscribe(({ documents, tabs }, before) => {
    const paths = Object.keys(documents);
    if (paths.length !== Object.keys(before.documents).length) void invoke('editor.watch', paths);
    if (tabs === before.tabs) return;
    useEditorSlot.setState({ hasOpenFiles: tabs.length > 0 });
    remember(OPEN_TABS, tabs);
  });

  const lastOpen = useSettings.getState().editor === 'built-in' ? recall<string[]>(OPEN_TABS, []) : [];
  for (const path of lastOpen) {
    const document = await loadDocument(path).catch(() => undefined);
    if (document) showTab(document.path);
  }
  await recoverDrafts();
}
