/** The part of the editor that needs Monaco's code. Loading it sets Monaco up. */
import { registerCompletion } from './completion.ts';
import { registerDocumentation } from './documentation.ts';
import { registerGrammar } from './grammar.ts';
import { registerGutter } from './gutter.ts';
import { registerNavigation } from './navigation.ts';
import { registerProblems } from './problems.ts';
import { followActiveTab, serveMenus } from './text-view.ts';
import { followWindowTheme } from './themes.ts';

export { createModel, focusText, mountText, revealPlace, runAction } from './text-view.ts';

registerGrammar();
followWindowTheme();
followActiveTab();
serveMenus();
registerCompletion();
registerDocumentation();
registerNavigation();
registerProblems();
registerGutter();
