/** The part of the editor that needs Monaco's code. Loading it sets Monaco up. */
import { registerGrammar } from './grammar.ts';
import { followActiveTab } from './text-view.ts';
import { followWindowTheme } from './themes.ts';

export { createModel, focusText, keepingView, mountText, revealPlace, runAction } from './text-view.ts';

registerGrammar();
followWindowTheme();
followActiveTab();
