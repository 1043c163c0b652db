import { useCommands } from '../commands/registry.ts';

/** The main control of each kind of pane: a list, a tree, or the editor's text. */
const PANE_CONTROLS = 'main :is([role=treegrid], [role=tree], [role=listbox], [role=textbox][aria-multiline])';

export function usePaneCommands(): void {
  const place = { menu: 'Go', group: 20 } as const;
  useCommands([
    { ...place, id: 'pane.next', label: 'Next Pane', shortcut: 'F6', run: () => focusPane(1) },
    { ...place, id: 'pane.previous', label: 'Previous Pane', shortcut: 'Shift+F6', run: () => focusPane(-1) },
  ]);
}

function focusPane(step: 1 | -1): void {
  const focused = document.activeElement ?? document.body;
  const controls = [...document.querySelectorAll<HTMLElement>(PANE_CONTROLS)].filter(
    (control) =>
      !control.contains(focused) && control.offsetParent && getComputedStyle(control).visibility === 'visible',
  );
  if (step === -1) controls.reverse();
  const beyond = step === 1 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  (controls.find((control) => focused.compareDocumentPosition(control) & beyond) ?? controls.at(0))?.focus();
}
