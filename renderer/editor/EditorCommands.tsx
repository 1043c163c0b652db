import type { ReactNode } from 'react';
import { type Command, useCommands } from '../commands/registry.ts';
import { useCloseGuard } from '../shell/editor-slot.ts';
import { reveal, useLayout } from '../shell/layout.ts';
import { useTraces } from '../traces/store.ts';
import { loadMonaco, revertDocument, showTab } from './documents.ts';
import { usePanel } from './panels.ts';
import { Questions } from './Questions.tsx';
import { closeTab, confirmQuit, saveAll, saveAs, saveDocument } from './saving.ts';
import { useActiveDocument, useEditor } from './store.ts';

/** Monaco's own actions. It handles their keys itself, so they are shown here only while it is in front. */
const TEXT_ACTIONS: (Pick<Command, 'label' | 'menu' | 'shortcut'> & { action: string })[] = [
  { menu: 'Edit', label: 'Find in Script', shortcut: 'Mod+F', action: 'actions.find' },
  { menu: 'Edit', label: 'Replace in Script', action: 'editor.action.startFindReplaceAction' },
  { menu: 'Edit', label: 'Toggle Comment', action: 'editor.action.commentLine' },
  { menu: 'Edit', label: 'Rename Symbol', shortcut: 'F2', action: 'editor.action.rename' },
  { menu: 'Go', label: 'Go to Line…', shortcut: 'Ctrl+G', action: 'editor.action.gotoLine' },
  { menu: 'Go', label: 'Go to Symbol…', shortcut: 'Mod+Shift+O', action: 'editor.action.quickOutline' },
  { menu: 'Go', label: 'Go to Definition', shortcut: 'F12', action: 'editor.action.revealDefinition' },
  { menu: 'Go', label: 'Find References', shortcut: 'Shift+F12', action: 'editor.action.goToReferences' },
];

/** Of two enabled commands with one shortcut the earlier wins, so this comes before the trace's and the dialog's. */
export function EditorCommands(): ReactNode {
  const hasUnsaved = useEditor(({ documents }) => Object.values(documents).some(({ isUnsaved }) => isUnsaved));
  useCloseGuard(hasUnsaved, confirmQuit);
  const { path = '', isUnsaved = false } = useActiveDocument() ?? {};
  const tabs = useEditor((state) => state.tabs);
  const isInFront = useIsInFront();
  const whenInFront = (shortcut?: string): string | undefined => (isInFront ? shortcut : undefined);
  const step = (by: number): void => {
    reveal('editor');
    showTab(tabs[(tabs.indexOf(path) + by + tabs.length) % tabs.length]);
  };

  const [hasOutline, toggleOutline] = usePanel('outline');
  const [hasProblems, toggleProblems] = usePanel('problems');
  const view = { menu: 'View', group: 85 } as const;
  const file = { menu: 'File', group: 1 } as const;
  const go = { menu: 'Go', group: 21 } as const;
  const commands: Command[] = [
    { ...file, id: 'editor.save', label: 'Save Script', shortcut: 'Mod+S', run: () => saveDocument(path) },
    { ...file, id: 'editor.saveAs', label: 'Save Script As…', shortcut: 'Mod+Shift+S', run: () => saveAs(path) },
    { ...file, id: 'editor.saveAll', label: 'Save All Scripts', enabled: hasUnsaved, run: () => saveAll() },
    { ...file, id: 'editor.revert', label: 'Revert Script', enabled: isUnsaved, run: () => revertDocument(path) },
    { ...file, id: 'editor.close', label: 'Close Script', shortcut: whenInFront('Mod+W'), run: () => closeTab(path) },
    { ...go, id: 'editor.next', label: 'Next Script', shortcut: whenInFront('Mod+PageDown'), run: () => step(1) },
    {
      ...go,
      id: 'editor.previous',
      label: 'Previous Script',
      shortcut: whenInFront('Mod+PageUp'),
      run: () => step(-1),
    },
    { ...view, id: 'editor.outline', label: 'Show Outline', checked: hasOutline, run: toggleOutline },
    { ...view, id: 'editor.problems', label: 'Show Problems', checked: hasProblems, run: toggleProblems },
    ...TEXT_ACTIONS.map(({ action, shortcut, ...command }) => ({
      ...command,
      id: action,
      group: 20,
      shortcut: whenInFront(shortcut),
      run: async () => {
        reveal('editor');
        (await loadMonaco()).runAction(action);
      },
    })),
  ];
  useCommands(tabs.length > 0 ? commands : []);
  return <Questions />;
}

function useIsInFront(): boolean {
  const shown = useLayout((layout) => layout.documents);
  const hasTraces = useTraces(({ traces }) => traces.length > 0);
  const wasUsedLast = useEditor((state) => state.wasUsedLast);
  return !hasTraces || shown === 'editor' || (shown === 'both' && wasUsedLast);
}
