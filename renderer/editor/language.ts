/** Keeps the problems and the outline up to date with what is typed. */
import { create } from 'zustand';
import type { LanguageQuestion, PlacedProblem } from '../../electron/editor/language-contract.ts';
import type { OutlineItem } from '../../engine/csl/service/structure.ts';
import { invoke } from '../ipc.ts';
import { useSettings } from '../settings/store.ts';
import { useEditor } from './store.ts';

/** The pause in typing after which the text is checked. */
const SETTLE_MS = 300;

export const useProblems = create<PlacedProblem[]>(() => []);
export const useOutline = create<OutlineItem[]>(() => []);

let timer: number | undefined;
let lastCheck = 0;

/** What every question to the language service starts from. */
export function workspace(): LanguageQuestion<'language.problems'> {
  const { documents, tabs, lastScript = '' } = useEditor.getState();
  // An include takes its names from the first of these that uses it.
  const openPaths = tabs.includes(lastScript) ? [...new Set([lastScript, ...tabs])] : tabs;
  return { openTexts: Object.fromEntries(openPaths.map((path) => [path, documents[path].model.getValue()])) };
}

export function keepChecking(): void {
  useEditor.subscribe(({ documents, tabs, activePath }, before) => {
    if (activePath !== before.activePath) checkIn(0);
    else if (documents !== before.documents || tabs !== before.tabs) checkIn(SETTLE_MS);
  });
  useSettings.subscribe(({ scriptFolders }, before) => scriptFolders !== before.scriptFolders && checkIn(0));
  // Another program may have changed an include that is not open here.
  window.addEventListener('focus', () => checkIn(0));
}

function checkIn(milliseconds: number): void {
  const thisCheck = ++lastCheck;
  clearTimeout(timer);
  timer = window.setTimeout(async () => {
    const file = useEditor.getState().activePath;
    const [problems, outline] =
      file === undefined
        ? [[], []]
        : await Promise.all([
            invoke('language.problems', workspace()),
            invoke('language.outline', { ...workspace(), file }),
          ]);
    if (thisCheck !== lastCheck) return;
    useProblems.setState(problems, true);
    useOutline.setState(outline, true);
  }, milliseconds);
}
