/** The one Monaco editor, which shows the model of whichever tab is in front. */
import { useDebugger } from '../../debugger/store.ts';
import { invoke } from '../../ipc.ts';
import { documentAt, documentOf, useEditor } from '../store.ts';
import { editor, Uri } from './api.ts';
import { LANGUAGE } from './grammar.ts';

const MOST_FRAMES_TO_APPEAR = 120;

const element = document.createElement('div');
const viewStates = new WeakMap<editor.ITextModel, editor.ICodeEditorViewState | null>();

export const view: editor.IStandaloneCodeEditor = editor.create(element, {
  model: null,
  ariaLabel: 'Script text',
  automaticLayout: true,
  fixedOverflowWidgets: true,
  // The same input element on every Chromium that we run on.
  editContext: false,
  fontFamily: getComputedStyle(document.documentElement).getPropertyValue('--font-mono'),
  fontSize: 13,
  glyphMargin: true,
  lineNumbersMinChars: 3,
  minimap: { enabled: false },
  padding: { top: 6 },
  scrollBeyondLastLine: false,
  wordBasedSuggestions: 'off',
  unusualLineTerminators: 'off',
  colorDecorators: false,
  renderFinalNewline: 'on',
});

export function createModel(path: string, text: string): editor.ITextModel {
  return editor.createModel(text, LANGUAGE, Uri.file(path));
}

export function followActiveTab(): void {
  useEditor.subscribe(({ activePath = '' }) => {
    const [shown, wanted] = [view.getModel(), documentAt(activePath)?.model ?? null];
    if (shown === wanted) return;
    if (shown) viewStates.set(shown, view.saveViewState());
    view.setModel(wanted);
    if (wanted) view.restoreViewState(viewStates.get(wanted) ?? null);
    publishCursor();
  });
  // Peeking at a reference makes another editor, which must not be a way into a shipped file.
  const lockEachModel = (one: editor.ICodeEditor): unknown => one.onDidChangeModel(() => updateLock(one));
  lockEachModel(view);
  editor.onDidCreateEditor(lockEachModel);
  useDebugger.subscribe(({ run }, before) => run?.id !== before.run?.id && editor.getEditors().forEach(updateLock));
  view.onDidChangeCursorPosition(publishCursor);
}

/** Monaco expects a browser, where a page reads the clipboard by itself and there is no native Edit menu. */
export function serveMenus(): void {
  element.addEventListener('beforeinput', (event) => {
    if (!view.hasTextFocus() || !event.inputType.startsWith('history')) return;
    event.preventDefault();
    view.trigger('menu', event.inputType === 'historyUndo' ? 'undo' : 'redo', undefined);
  });
  editor.registerCommand('editor.action.clipboardPasteAction', () => {
    view.focus();
    void invoke('editor.paste');
  });
}

/** During a debug run, an edit would part the lines on screen from those that run. */
function updateLock(one: editor.ICodeEditor): void {
  const isShipped = documentOf(one.getModel())?.isShipped;
  if (isShipped === undefined) return;
  const value = isShipped ? 'This file ships with Busproof. Edit a copy.' : 'Stop debugging to edit.';
  one.updateOptions({ readOnly: isShipped || useDebugger.getState().run !== undefined, readOnlyMessage: { value } });
}

function publishCursor(): void {
  const position = view.getPosition();
  if (position) useEditor.setState({ cursor: { line: position.lineNumber, column: position.column } });
}

export function mountText(host: HTMLElement): void {
  host.append(element);
  view.layout();
}

/** The pane may be about to appear, and until then has no size and cannot take the focus. */
function whenShown(act: () => void, framesLeft = MOST_FRAMES_TO_APPEAR): void {
  if (element.clientHeight > 0 && getComputedStyle(element).visibility === 'visible') {
    view.layout();
    act();
  } else if (framesLeft > 0) requestAnimationFrame(() => whenShown(act, framesLeft - 1));
}

export function focusText(): void {
  whenShown(() => view.focus());
}

export function revealPlace(lineNumber: number, column: number): void {
  view.setPosition({ lineNumber, column });
  whenShown(() => {
    const position = view.getPosition();
    if (position) view.revealPositionInCenterIfOutsideViewport(position, editor.ScrollType.Immediate);
  });
}

export function runAction(id: string): void {
  whenShown(() => {
    view.focus();
    view.trigger('menu', id, undefined);
  });
}
