import type { ReactNode } from 'react';
import { type Command, useCommands } from '../commands/registry.ts';
import { invoke } from '../ipc.ts';
import { editScripts } from '../library/editing.ts';
import { addScriptFolder } from '../library/store.ts';
import {
  answerPrompt,
  idsOf,
  isPaused,
  isUnfinished,
  runScripts,
  stopRuns,
  useActiveRuns,
  useRuns,
} from '../runs/store.ts';
import { type Part, setShown, useLayout, useShown } from '../shell/layout.ts';
import { useActiveTrace } from '../traces/store.ts';
import { showToast } from '../ui/toasts.tsx';
import { saveOutput } from '../output/save-output.ts';
import { openRunDialog } from './RunDialog.tsx';
import { useSelectedScripts } from './selection.ts';

/** The commands of the dialog and the output window. They work while those are closed, too. */
export function RunCommands(): ReactNode {
  useCommands([...useReportMenu(), ...useViewMenu()]);
  return null;
}

function useReportMenu(): Command[] {
  const trace = useActiveTrace();
  const runs = useActiveRuns();
  const selected = useSelectedScripts().map(({ path }) => path);
  const lastStarted = useRuns((state) => state.lastStarted);
  const again = lastStarted.length > 0 ? lastStarted : selected;
  const canRun = trace !== undefined && trace.status !== 'failed';
  const isBusy = runs.some(isUnfinished);

  const groups: Command[][] = [
    [{ id: 'run.dialog', label: 'Run Verification Scripts…', shortcut: 'Mod+Shift+R', run: openRunDialog }],
    [
      {
        id: 'run.selected',
        label: 'Run Scripts',
        shortcut: 'Mod+R',
        enabled: canRun && selected.length > 0,
        run: () => runScripts(selected),
      },
      {
        id: 'run.again',
        label: 'Run Again',
        shortcut: 'F5',
        enabled: canRun && again.length > 0,
        run: () => runScripts(again),
      },
      {
        id: 'run.resume',
        label: 'Resume',
        shortcut: 'F8',
        enabled: runs.some(isPaused),
        run: () => runs.filter(isPaused).forEach((run) => answerPrompt(run, true)),
      },
      { id: 'run.stop', label: 'Stop', shortcut: 'Shift+F5', enabled: isBusy, run: () => stopRuns(runs) },
    ],
    [
      {
        id: 'scripts.edit',
        label: 'Edit Script',
        enabled: selected.length > 0,
        run: () => editScripts(selected.map((file) => ({ file }))),
      },
      { id: 'scripts.addFolder', label: 'Add Script Folder…', run: () => addScriptFolder() },
    ],
    [
      {
        id: 'run.report',
        label: 'Save HTML Report…',
        enabled: runs.length > 0 && !isBusy,
        run: () => saveReport(runs[0].traceId),
      },
      { id: 'output.saveAll', label: 'Save All Output…', enabled: runs.length > 0, run: () => saveOutput(runs) },
      {
        id: 'run.clear',
        label: 'Clear Results',
        enabled: runs.length > 0 && !isBusy,
        run: () => invoke('runs.close', idsOf(runs)),
      },
    ],
  ];
  return groups.flatMap((commands, group) => commands.map((command) => ({ ...command, menu: 'Report', group })));
}

function useViewMenu(): Command[] {
  const hasRuns = useActiveRuns().length > 0;
  const isOutputExpanded = useLayout((layout) => layout.isOutputExpanded);
  const output = useToggle('output', 'Show Output');
  const commands: Command[] = [
    { ...output, shortcut: 'Mod+J', enabled: hasRuns, checked: hasRuns && output.checked },
    {
      id: 'output.expand',
      label: 'Expand Output',
      shortcut: 'F11',
      enabled: hasRuns,
      checked: isOutputExpanded,
      run: () => {
        setShown('output', true);
        useLayout.setState({ isOutputExpanded: !isOutputExpanded });
      },
    },
    { ...useToggle('description', 'Show Description'), submenu: 'Script List' },
    { ...useToggle('grid', 'Show Grid'), submenu: 'Script List' },
  ];
  return commands.map((command) => ({ ...command, menu: 'View', group: 90 }));
}

function useToggle(part: Part, label: string): Command {
  const checked = useShown(part);
  return { id: `${part}.show`, label, checked, run: () => setShown(part, !checked) };
}

async function saveReport(traceId: number): Promise<void> {
  const path = await invoke('runs.saveReport', traceId);
  if (path) showToast(`Saved ${path}`, 'info', { label: 'Open', run: () => invoke('runs.openLastReport') });
}
