/** Monaco with its editing features, but none of its languages. */
import 'monaco-editor/features/register.all.js';
import 'monaco-editor/editor/browser/coreCommands.js';
import 'monaco-editor/editor/contrib/gotoSymbol/browser/goToCommands.js';
import 'monaco-editor/editor/contrib/suggest/browser/suggestController.js';

export * from 'monaco-editor/editor.js';

self.MonacoEnvironment = { getWorker: () => new Worker('editor-worker.js') };

// Monaco abandons outdated work by rejecting promises that nobody holds. The window would show each as an error.
const ignoreCancellation = (event: PromiseRejectionEvent): void => {
  if (event.reason?.name !== 'Canceled') return;
  event.preventDefault();
  event.stopImmediatePropagation();
};
window.addEventListener('unhandledrejection', ignoreCancellation, { capture: true });
