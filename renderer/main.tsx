import '@fontsource-variable/inter/wght.css';
import './ui/theme.css';
import './ui/base.css';
import './ui/controls.css';
import './ui/overlays.css';
import { createRoot } from 'react-dom/client';
import { connectCommands } from './commands/connect.ts';
import { connectEditor } from './editor/connect.tsx';
import { listen, RequestError } from './ipc.ts';
import { connectLibrary } from './library/store.ts';
import { connectRuns } from './runs/store.ts';
import { loadPreferences } from './settings/store.ts';
import { followTheme } from './settings/theme.ts';
import { App } from './shell/App.tsx';
import { connectFiles } from './shell/files.ts';
import { findFixedWidthFont } from './ui/fonts.ts';
import { showError } from './ui/toasts.tsx';

window.addEventListener('unhandledrejection', (event) => {
  showError(event.reason);
  if (event.reason instanceof RequestError) event.preventDefault();
});
listen('shell.problem', showError);

await loadPreferences();
followTheme();
connectCommands();
connectLibrary();
connectRuns();
createRoot(document.getElementById('root')!).render(<App />);
findFixedWidthFont();
await connectEditor();
await connectFiles();
