import type { ReactNode } from 'react';
import { type Command, useCommands } from '../commands/registry.ts';
import { isScriptPath, useEditor } from '../editor/store.ts';
import { runScripts } from '../runs/store.ts';
import { editCondition, toggleBreakpoint } from './breakpoints.ts';
import { ConditionDialog } from './ConditionDialog.tsx';
import { interrupt, startDebugging, step, stopDebugging } from './session.ts';
import { useDebugger } from './store.ts';

const STEPS = [
  { kind: 'continue', label: 'Continue', shortcut: 'F5' },
  { kind: 'over', label: 'Step Over', shortcut: 'F10' },
  { kind: 'into', label: 'Step Into', shortcut: 'F11' },
  { kind: 'out', label: 'Step Out', shortcut: 'Shift+F11' },
  { kind: 'event', label: 'Run to Next Event', shortcut: 'F7' },
] as const;

/** For as long as a debug run lasts, its keys come before those of Run Again and Expand Output. */
export function DebugCommands(): ReactNode {
  const isDebugging = useDebugger(({ run }) => run !== undefined);
  const isHalted = useDebugger((state) => state.isHalted);
  const hasBreakpoints = useDebugger(({ breakpoints }) => breakpoints.length > 0);
  const hasFile = useEditor(({ activePath }) => activePath !== undefined);
  // While an include is in front, it is the script that was looked at last.
  const script = useEditor(({ tabs, lastScript = '' }) =>
    tabs.includes(lastScript) ? lastScript : tabs.find(isScriptPath),
  );
  const canStart = script !== undefined && !isDebugging;
  const atCursor = (act: typeof toggleBreakpoint) => (): unknown => {
    const { activePath, cursor } = useEditor.getState();
    return activePath && act(activePath, cursor.line);
  };

  const groups: Command[][] = [
    [
      { id: 'debug.run', label: 'Run Script', shortcut: 'Mod+F5', enabled: canStart, run: () => runScripts([script!]) },
      {
        id: 'debug.start',
        label: 'Debug Script',
        shortcut: 'Mod+Shift+D',
        enabled: canStart,
        run: () => startDebugging(script!),
      },
      { id: 'debug.interrupt', label: 'Pause', shortcut: 'F8', enabled: isDebugging && !isHalted, run: interrupt },
      { id: 'debug.stop', label: 'Stop Debugging', shortcut: 'Shift+F5', enabled: isDebugging, run: stopDebugging },
    ],
    STEPS.map(({ kind, ...command }) => ({
      ...command,
      id: `debug.${kind}`,
      enabled: isDebugging,
      run: () => step(kind),
    })),
    [
      {
        id: 'debug.toggle',
        label: 'Toggle Breakpoint',
        shortcut: 'F9',
        enabled: hasFile,
        run: atCursor(toggleBreakpoint),
      },
      {
        id: 'debug.condition',
        label: 'Conditional Breakpoint…',
        shortcut: 'Shift+F9',
        enabled: hasFile,
        run: atCursor(editCondition),
      },
      {
        id: 'debug.clear',
        label: 'Remove All Breakpoints',
        enabled: hasBreakpoints,
        run: () => useDebugger.setState({ breakpoints: [] }),
      },
    ],
  ];
  useCommands(groups.flatMap((commands, group) => commands.map((command) => ({ ...command, menu: 'Debug', group }))));
  const editing = useDebugger((state) => state.editing);
  return editing && <ConditionDialog breakpoint={editing} />;
}
